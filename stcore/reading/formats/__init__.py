"""From bytes to cells: text files, workbooks, statistical packages, folders and archives."""

from stcore._moved import as_attributes

__getattr__ = as_attributes(__name__)
