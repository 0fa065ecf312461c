"""What every other part builds on: the study, its trials, units, and seeded random streams."""
