"""A cell's code as a reader sees it, and the values in it that are marked for changing."""

import ast
import re
from collections.abc import Iterator

#: ``name = value  # try: other``, with any remark after a semicolon.
MARK = re.compile(r"^(\w+ = ).+?  # try: ([^;\n]+).*$", re.MULTILINE)


def _checks_only(node: ast.stmt) -> bool:
    """Whether a statement does nothing but guard the prose or feed it."""
    if isinstance(node, ast.For | ast.If):
        return all(map(_checks_only, node.body + node.orelse))
    feeds = isinstance(node, ast.Expr) and ast.unparse(node).startswith(
        ("page.glue(", "page.solution(")
    )
    return feeds or isinstance(node, ast.Assert)


def _cuts(body: list[ast.stmt], nested: bool = False) -> Iterator[tuple[ast.stmt, bool]]:
    """Each statement to cut, and whether its block then needs a ``pass``."""
    for node in body:
        if _checks_only(node):
            yield node, nested and node is body[0] and all(map(_checks_only, body))
        else:
            for block in ("body", "orelse"):
                yield from _cuts(getattr(node, block, []), nested=True)


def without_checks(source: str) -> str:
    r"""The code without its asserts. They hold the book to its prose, and would stop a student.

    >>> without_checks("x = 1\n\nfor y in (1, 2):\n    assert x\nprint(x)")
    'x = 1\n\nprint(x)'
    """
    lines = source.split("\n")
    for node, needs_pass in reversed(list(_cuts(ast.parse(source).body))):
        lines[node.lineno - 1 : node.end_lineno] = (
            [" " * node.col_offset + "pass"] if needs_pass else []
        )
    return re.sub(r"\n{4,}", "\n\n\n", "\n".join(lines)).strip("\n")


def with_marks_changed(source: str) -> str:
    """The code with each marked value replaced by its suggestion.

    >>> with_marks_changed("offer = 80  # try: 60; in euros")
    'offer = 60'
    """
    return MARK.sub(r"\1\2", source)
