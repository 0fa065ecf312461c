"""Findings and warnings as one text, for a terminal or a notebook."""

from html import escape


class Summary(str):
    """Sentences under headings. It is a string, which shows itself without quotation marks.

    >>> Summary({"Rates": ["They differ."]})
    Rates
    - They differ.
    """

    topics: dict[str, list[str]]

    def __new__(cls, topics: dict[str, list[str]]) -> "Summary":
        blocks = (
            "\n".join([title, *(f"- {one}" for one in lines)]) for title, lines in topics.items()
        )
        text = super().__new__(cls, "\n\n".join(blocks))
        text.topics = topics
        return text

    def __getnewargs__(self) -> tuple[dict[str, list[str]]]:  # type: ignore[override]
        return (self.topics,)

    def __repr__(self) -> str:
        return str(self)

    def _repr_html_(self) -> str:
        return "".join(
            f"<h4>{escape(title)}</h4>{as_list(lines)}" for title, lines in self.topics.items()
        )


def as_list(sentences: list[str]) -> str:
    """An HTML list, in which users' text stays text."""
    return "<ul>" + "".join(f"<li>{escape(one)}</li>" for one in sentences) + "</ul>"
