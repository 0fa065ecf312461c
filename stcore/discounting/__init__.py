"""The usual measures of delay discounting: screening, areas and parametric models."""

from stcore._moved import as_attributes

__getattr__ = as_attributes(__name__)
