"""The parts of an ``Analysis``. Each computes its own results, and says what they mean."""

from stcore._moved import as_attributes

__getattr__ = as_attributes(__name__)
