"""Short reprs, for results that hold large arrays."""

from dataclasses import fields, is_dataclass
from typing import Any, TypeVar

import numpy as np
import pandas as pd

Class = TypeVar("Class", bound=type)
MOST_SHOWN, WIDEST = 6, 80


def _short(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.4g}"
    if isinstance(value, np.ndarray) and value.ndim == 1 and value.size <= MOST_SHOWN:
        return f"[{', '.join(map(_short, value.tolist()))}]"
    if isinstance(value, np.ndarray | pd.DataFrame | pd.Series):
        kind = "array" if isinstance(value, np.ndarray) else type(value).__name__
        return f"<{kind} {' × '.join(map(str, value.shape))}>"
    if isinstance(value, dict):
        names = [str(name) for name in list(value)[:MOST_SHOWN]]
        return f"<dict: {', '.join(names + ['…'] if len(value) > MOST_SHOWN else names)}>"
    return text if len(text := repr(value)) <= WIDEST else f"<{type(value).__name__}>"


def brief(cls: Class) -> Class:
    """Make a dataclass or a named tuple show the shapes of its arrays, and not their contents.

    >>> from typing import NamedTuple
    >>> @brief
    ... class Found(NamedTuple):
    ...     p: float
    ...     draws: np.ndarray
    >>> Found(1 / 3, np.zeros((500, 20)))
    Found(p=0.3333, draws=<array 500 × 20>)
    """

    def show(self: Any) -> str:
        names = [one.name for one in fields(self)] if is_dataclass(self) else self._fields
        shown = ", ".join(f"{name}={_short(getattr(self, name))}" for name in names)
        return f"{type(self).__name__}({shown})"

    cls.__repr__ = show  # type: ignore[assignment,method-assign]
    return cls
