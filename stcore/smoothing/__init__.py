"""Monotone smoothing: arrays in, arrays out."""

from stcore._moved import as_attributes

__getattr__ = as_attributes(__name__)
