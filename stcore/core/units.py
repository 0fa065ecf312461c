"""Delays are kept in days. A study that ends within a day is shown in a shorter unit."""

import re
from typing import NamedTuple


class Unit(NamedTuple):
    """A unit of time, by its name in the singular."""

    name: str
    per_day: float

    def span(self, days: float) -> str:
        """
        >>> fitting_unit(24 / 86400).span(2 / 86400), DAY.span(1825), DAY.span(1)
        ('2 seconds', '1,825 days', '1 day')
        """
        count = f"{days * self.per_day:,g}"
        return f"{count} {self.name}{'s' if count != '1' else ''}"

    def worded(self, text: str) -> str:
        """One of our own labels, with this unit in place of days.

        >>> fitting_unit(0.5).worded("subjective days a day")
        'subjective hours an hour'
        """
        return re.sub(r"\ba hour", "an hour", re.sub(r"(?<![a-z])day", self.name, text))


DAY, HOUR = Unit("day", 1), Unit("hour", 24)
MINUTE, SECOND = Unit("minute", 1440), Unit("second", 86400)


def fitting_unit(longest: float) -> Unit:
    """The unit for a study whose longest delay is so many days."""
    least = {DAY: 1, HOUR: 3, MINUTE: 5}
    return next((u for u, count in least.items() if longest * u.per_day > count - 1e-6), SECOND)
