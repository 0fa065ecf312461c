"""What the site's and the students' editions of an executed chapter have in common."""

import copy
import re
from collections import Counter
from dataclasses import dataclass

from nbformat import NotebookNode

from tools.code import without_checks
from tools.notebooks import tags

CAPTION = re.compile(r'<p class="caption-text"[^>]*>')
#: The Pages workflow keeps the students' notebooks here, since Colab and Binder read from GitHub.
BRANCH = "student-notebooks"


@dataclass(frozen=True)
class Repository:
    """Where the book is published, given as GitHub's ``owner/name``."""

    name: str

    def __post_init__(self) -> None:
        if not re.fullmatch(r"[\w-]+/[\w.-]+", self.name):
            raise ValueError("give the repository as owner/name")

    @property
    def site(self) -> str:
        owner, name = self.name.split("/")
        host = f"{owner.lower()}.github.io"
        return f"https://{host}/" + (f"{name}/" if name.lower() != host else "")

    def links(self, chapter: str) -> dict[str, str]:
        return {
            "Source": f"https://github.com/{self.name}/blob/HEAD/notebooks/{chapter}.py",
            "Open in Colab": (
                f"https://colab.research.google.com/github/{self.name}/blob/{BRANCH}/{chapter}.ipynb"
            ),
            "Open in Binder": f"https://mybinder.org/v2/gh/{self.name}/{BRANCH}?labpath={chapter}.ipynb",
        }


def for_readers(executed: NotebookNode, chapter: int) -> NotebookNode:
    """A copy without asserts, whose figures and tables are numbered."""
    notebook, counts = copy.deepcopy(executed), Counter[str]()
    notebook.metadata.pop("jupytext", None)
    for cell in notebook.cells:
        if cell.cell_type == "code" and "remove-cell" not in tags(cell):
            cell.source = without_checks(cell.source)
            for output in cell.outputs:
                if match := CAPTION.search(html := output.get("data", {}).get("text/html", "")):
                    kind = "Table" if "<table" in html else "Figure"
                    counts[kind] += 1
                    number = f"<b>{kind} {chapter}.{counts[kind]}.</b> "
                    output.data["text/html"] = html[: match.end()] + number + html[match.end() :]
    return notebook
