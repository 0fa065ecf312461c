"""Seven parametric discount functions.

Each is written in u = delay / longest delay with two numbers: ``a``, how much is discounted by
the longest delay, and a shape ``b``. In that form one search suits them all.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from stcore.core.arrays import Floats

LOG2 = np.log(2)


@dataclass(frozen=True)
class Model:
    """A family of discount functions.

    Attributes:
        title: Its name in tables.
        formula: In the usual parameters, with D the delay in days.
        curve: f(u, a, b).
        half: The u at which f(u, a, b) is 1/2.
        usual: The usual parameters, given a, b and the longest delay.
        shape_bounds: The range of b; (1, 1) for a model without a shape.
    """

    title: str
    formula: str
    curve: Callable[[Floats, Floats, Floats], Floats]
    half: Callable[[Floats, Floats], Floats]
    usual: Callable[[Floats, Floats, float], dict[str, Floats]]
    shape_bounds: tuple[float, float] = (1, 1)

    @property
    def parameter_count(self) -> int:
        return len(set(self.shape_bounds))


def _rate_and_power(a: Floats, b: Floats, longest: float) -> dict[str, Floats]:
    return {"k": a ** (1 / b) / longest, "s": b}


#: The simplest come first, and win ties.
MODELS = {
    "constant": Model(
        "Constant",
        "c",
        lambda u, a, b: np.exp(-a * (u > 0)),
        lambda a, b: np.full_like(a, np.nan),
        lambda a, b, longest: {"c": np.exp(-a)},
    ),
    "exponential": Model(
        "Exponential",
        "exp(−kD)",
        lambda u, a, b: np.exp(-a * u),
        lambda a, b: LOG2 / a,
        lambda a, b, longest: {"k": a / longest},
    ),
    "mazur": Model(
        "Mazur",
        "1 / (1 + kD)",
        lambda u, a, b: 1 / (1 + a * u),
        lambda a, b: 1 / a,
        lambda a, b, longest: {"k": a / longest},
    ),
    "green_myerson": Model(
        "Green–Myerson (Weber–Fechner)",
        "(1 + kD)^−s",
        lambda u, a, b: np.exp(-a / np.log1p(b) * np.log1p(b * u)),
        lambda a, b: np.expm1(LOG2 * np.log1p(b) / a) / b,
        lambda a, b, longest: {"k": b / longest, "s": a / np.log1p(b)},
        (1e-3, 1e6),
    ),
    "rachlin": Model(
        "Rachlin",
        "1 / (1 + kD^s)",
        lambda u, a, b: 1 / (1 + a * u**b),
        lambda a, b: a ** (-1 / b),
        lambda a, b, longest: {"k": a / longest**b, "s": b},
        (0.01, 5),
    ),
    "ebert_prelec": Model(
        "Ebert–Prelec (Stevens)",
        "exp(−(kD)^s)",
        lambda u, a, b: np.exp(-a * u**b),
        lambda a, b: (LOG2 / a) ** (1 / b),
        _rate_and_power,
        (0.01, 5),
    ),
    "quasi_hyperbolic": Model(
        "Quasi-hyperbolic",
        "β δ^D",
        lambda u, a, b: b ** (u > 0) * np.exp(-a * u),
        lambda a, b: np.maximum(np.log(2 * b), 0) / a,
        lambda a, b, longest: {"beta": b, "delta": np.exp(-a / longest)},
        (1e-3, 1),
    ),
}
