"""From a table to a study of indifference points."""
