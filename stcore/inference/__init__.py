"""Tests, confidence bands and power."""

from stcore._moved import as_attributes

__getattr__ = as_attributes(__name__)
