"""From a table to a study of trial-level choices."""

from stcore._moved import as_attributes

__getattr__ = as_attributes(__name__)
