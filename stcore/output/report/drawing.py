"""The report's figures as bytes: a PNG for the page, and a vector file to keep."""

import io
import warnings
from typing import Any

import matplotlib.pyplot as plt
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from stcore.core.study import Study
from stcore.figures.style import STYLE
from stcore.figures.units import in_unit
from stcore.results.part import Picture

DPI = 110
#: Half the time of the usual level 6, for 4% more bytes.
PNG_EFFORT = 3
#: A search for each title's place is slow.
QUICK: dict[Any, Any] = {"axes.titley": 1.0, "figure.dpi": DPI}


def _lay_out(figure: Figure, simulated: bool) -> None:
    """Place everything once. Left alone, matplotlib measures all text again for each file."""
    strip = 0.18 / figure.get_figheight() if simulated else 0
    if simulated:
        figure.text(0.995, 0.005, "Simulated data", ha="right", va="bottom", color="grey", size=8)
    ConstrainedLayoutEngine(rect=(0, strip, 1, 1 - strip), h_pad=0.06, w_pad=0.06).execute(figure)
    plt.rcParams["figure.constrained_layout.use"] = False  # or saving would bring the engine back
    figure.set_layout_engine(None)


def draw(picture: Picture, study: Study, kind: str) -> tuple[bytes, bytes]:
    """The picture as a PNG, and as a vector file of the given ``kind``."""
    with plt.rc_context(STYLE | QUICK), warnings.catch_warnings():
        # A label in a script that the font lacks still stands in full in the report's text.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        in_unit(drawn := picture.draw(), study.unit)
        figure = drawn if isinstance(drawn, Figure) else drawn.get_figure(root=True)
        assert figure is not None
        try:
            _lay_out(figure, study.simulated)
            png, vector = io.BytesIO(), io.BytesIO()
            figure.savefig(png, format="png", dpi=DPI, pil_kwargs={"compress_level": PNG_EFFORT})
            undated = {"CreationDate" if kind == "pdf" else "Date": None}
            figure.savefig(vector, format=kind, metadata=undated)
        finally:
            plt.close(figure)
    return png.getvalue(), vector.getvalue()
