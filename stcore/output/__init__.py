"""Turns the parts of an analysis into text, a report and files, whatever the kind of data."""

from stcore._moved import as_attributes

__getattr__ = as_attributes(__name__)
