"""The report's figures as bytes: a PNG for the page, and a vector file to keep."""

import io
import warnings
from contextlib import AbstractContextManager
from functools import partial
from typing import Any

import matplotlib.backends.backend_pdf  # noqa: F401  (once here, not in every fork)
import matplotlib.pyplot as plt
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from stcore.figures.style import STYLE
from stcore.output.forks import Team, spare_cores, started
from stcore.output.items import Picture

DPI = 110
#: Half the time of the usual level 6, for 4% more bytes.
PNG_EFFORT = 3
#: Embedding TrueType takes as long as drawing, and a search for each title's place is slow too.
QUICK: dict[Any, Any] = {"pdf.fonttype": 3, "axes.titley": 1.0, "figure.dpi": DPI}

Drawn = tuple[bytes, bytes]


def _lay_out(figure: Figure, simulated: bool) -> None:
    """Place everything once. Left alone, matplotlib measures all text again for each file."""
    strip = 0.18 / figure.get_figheight() * simulated
    if simulated:
        figure.text(0.995, 0.005, "Simulated data", ha="right", va="bottom", color="grey", size=8)
    ConstrainedLayoutEngine(rect=(0, strip, 1, 1 - strip), h_pad=0.06, w_pad=0.06).execute(figure)
    plt.rcParams["figure.constrained_layout.use"] = False  # or saving would bring the engine back
    figure.set_layout_engine(None)


def _draw(picture: Picture, simulated: bool, kind: str) -> Drawn:
    with plt.rc_context(STYLE | QUICK), warnings.catch_warnings():
        # A label in a script that the font lacks still stands in full in the report's text.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        drawn = picture.draw()
        figure = drawn if isinstance(drawn, Figure) else drawn.get_figure(root=True)
        assert figure is not None
        try:
            _lay_out(figure, simulated)
            png, vector = io.BytesIO(), io.BytesIO()
            figure.savefig(png, format="png", dpi=DPI, pil_kwargs={"compress_level": PNG_EFFORT})
            undated = {"CreationDate" if kind == "pdf" else "Date": None}
            figure.savefig(vector, format=kind, metadata=undated)
        finally:
            plt.close(figure)
    return png.getvalue(), vector.getvalue()


def drawing(
    pictures: list[Picture], simulated: bool, kind: str, jobs: int | None
) -> AbstractContextManager[Team[Drawn]]:
    """Start on the pictures, if there are spare cores; ``finish`` draws the rest and gives all."""
    return started([partial(_draw, one, simulated, kind) for one in pictures], spare_cores(jobs))
