"""The report: one page, with its figures."""

from stcore._moved import as_attributes

__getattr__ = as_attributes(__name__)
