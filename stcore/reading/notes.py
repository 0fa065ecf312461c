"""What the reader says as it goes: how it read, what it assumed, and what it doubts."""

from typing import Any

from stcore.core.study import Doubt


class Notes(list[str]):
    """Sentences in order. ``assumed`` holds the options that would have said the same."""

    def __init__(self) -> None:
        super().__init__()
        self.assumed: dict[str, Any] = {}
        self.decimal: str | None = None  # the answers' mark, for columns that do not settle theirs
        self.doubts: list[Doubt] = []

    def warn(self, text: str, *, grave: bool = True, **remedy: Any) -> None:
        """A note that the terminal and the report raise as a warning, with options to fix it."""
        self.append(text)
        self.doubts.append(Doubt(text, remedy, grave))
