"""From clocks to principal components and clusters. ``from_curves`` ties the steps together."""

from stcore._moved import as_attributes

__getattr__ = as_attributes(__name__)
