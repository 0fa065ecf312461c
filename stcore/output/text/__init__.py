"""The findings, warnings and methods of an analysis, put together from those of its parts."""
