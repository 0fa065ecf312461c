"""The output folder, and the CSV files in it."""
