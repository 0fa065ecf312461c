"""Diagnostics: reliability, robustness, held-out prediction and parameter recovery."""

from stcore._moved import as_attributes

__getattr__ = as_attributes(__name__)
