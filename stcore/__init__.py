"""Rebuild subjective clocks from delay-discounting answers, and study their shapes.

``read`` gives a ``Study``, ``reconstruct`` gives ``Curves``, and ``analyse`` gives an ``Analysis``.
``stcore.steps`` has the single steps, ``stcore.figures`` the figures, and ``stcore.theory`` the
formulas. Each is loaded when it is first used.

The method
    ``smoothing``, ``clocks`` and ``shapes``, which build on ``core``.
The researcher's tool
    ``reading``, ``discounting``, ``inference``, ``checks``, ``results``, ``figures``, ``output``
    and ``cli``. ``synthetic`` simulates people to try them on.
For the book alone
    ``book``, which nothing else imports.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from stcore._moved import as_attributes
from stcore._version import __version__

if TYPE_CHECKING:
    from stcore import datasets
    from stcore.analysis import Analysis, analyse
    from stcore.clocks.curves import Curves, reconstruct
    from stcore.core.study import Study
    from stcore.errors import InputError
    from stcore.reading import read
    from stcore.settings import Settings

__all__ = [
    "Analysis", "Curves", "InputError", "Settings", "Study", "__version__", "analyse", "datasets",
    "read", "reconstruct",
]  # fmt: skip

_HOMES = {
    "Analysis": "analysis", "analyse": "analysis", "Curves": "clocks.curves",
    "reconstruct": "clocks.curves", "Study": "core.study", "InputError": "errors",
    "read": "reading", "Settings": "settings",
}  # fmt: skip


def __getattr__(name: str) -> object:
    if name in _HOMES:
        return getattr(import_module(f"stcore.{_HOMES[name]}"), name)
    return as_attributes(__name__)(name)


def __dir__() -> list[str]:
    return [*__all__, "figures", "steps", "theory"]
