"""From answers to each person's discount curve and subjective clock."""

from stcore._moved import as_attributes

__getattr__ = as_attributes(__name__)
