"""From cells to columns: headers, numbers, delays, people and covariates."""
