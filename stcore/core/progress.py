"""A progress bar on standard error, shown only on request."""

from typing import Any


def bar(total: int, text: str, shown: bool) -> Any:
    """A tqdm bar that leaves no trace when it closes."""
    from tqdm import tqdm

    layout = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}"
    return tqdm(total=total, desc=text, disable=not shown, leave=False, bar_format=layout)
