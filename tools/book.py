"""``python run.py book``: execute the chapters, then build the site."""

import argparse
import shlex
import shutil
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import nbformat

import stcore
from stcore.book import load_study
from tools import (
    example_report,
    front_page,
    notebooks,
    own_clock,
    own_study,
    paths,
    site_pages,
    slides,
    students,
)
from tools.editions import Repository
from tools.notebooks import ROOT

BUILD = ROOT / "_build"
STUDENTS = ".students"  # hidden, so that Sphinx passes it by
STORED = (
    "The results on this page were saved from an earlier run. To download the study's "
    "data and compute them again, run <code>python run.py book --download</code>."
)


def copy_pages(source: Path) -> None:
    """Everything of the book but its chapters."""
    shutil.copytree(ROOT / "book", source / "book")
    (source / "notebooks").mkdir()
    for name in ("_config.yml", "_toc.yml"):
        shutil.copy(ROOT / name, source)
    paths.fill_pages(source / "book")


def bundled_chapters(chapters: list[Path], folder: Path, *, download: bool = False) -> None:
    """Execute the chapters into ``folder``. Their stored notebooks are only ever read."""
    missing = {path: notebooks.missing_data(path.stem, download=download) for path in chapters}
    notebooks.execute_all([path for path in chapters if not missing[path]], folder)
    for path in filter(missing.get, chapters):
        print(f"{path.stem}: using the stored output. {missing[path]}")
        notebook = nbformat.read(path.with_suffix(".ipynb"), 4)
        notebooks.add_banner(notebook, STORED)
        notebooks.write(notebook, folder / f"{path.stem}.ipynb")


def own_chapters(source: Path, data_file: Path, flags: list[str]) -> None:
    """Execute the empirical chapters on a user's study, outside the tracked files."""
    options = shlex.join(flags)
    study, keywords = load_study(str(data_file), options)
    print(stcore.analyse(study, **keywords))  # bad input stops here, with one message
    rewrite = partial(
        own_study.rewrite_chapter,
        folder=source / "notebooks",
        data_file=data_file,
        data_options=options,
    )
    with notebooks.workers() as pool:
        list(pool.map(rewrite, notebooks.sources()))
    own_study.rewrite_welcome(source / "book" / "welcome.md", data_file)


def editions(source: Path, repository: Repository | None) -> None:
    """From the executed chapters: the students' notebooks, the slides, the site's pages."""
    static = source / "book" / "_static"
    students.hand_out(source / STUDENTS, source / "notebooks", repository)
    shutil.make_archive(str(static / "notebooks"), "zip", source / STUDENTS)
    slides.write(source / "notebooks", static / "slides.html")
    for path in (source / "notebooks").glob("*.ipynb"):
        site_pages.rewrite(path, static, repository)
    front_page.draw(static / "figures")
    example_report.write(static / "example")
    (static / "own_clock" / "study.js").write_text(own_clock.script(), encoding="utf-8")


def build_site(source: Path, site: Path) -> None:
    """Build with warnings as errors; only a finished site replaces the earlier one."""
    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build"]
    strict = ["-W", "-n", "--keep-going", "--all", "-q"]
    run = subprocess.run([*command, str(source), *strict], stdout=subprocess.DEVNULL)
    if run.returncode:
        raise SystemExit("The book did not build; any earlier site is unchanged.")
    # The download button serves what lies in _sources.
    downloads = source / "_build" / "html" / "_sources" / "notebooks"
    shutil.copytree(source / STUDENTS, downloads, dirs_exist_ok=True)
    site.parent.mkdir(exist_ok=True)
    if site.exists():
        site.rename(source / "earlier")
    (source / "_build" / "html").rename(site)
    print(f"Open {site / 'index.html'}")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python run.py book", allow_abbrev=False)
    parser.add_argument(
        "--data", type=Path, help="your study; flags of `stcore analyse` may follow"
    )
    parser.add_argument("--download", action="store_true", help="fetch the real studies")
    parser.add_argument(
        "--repository", type=Repository, metavar="OWNER/NAME", help="on GitHub, to link to"
    )
    arguments, flags = parser.parse_known_args()
    if flags and not arguments.data:
        parser.error(f"{flags[0]} needs --data FILE")
    BUILD.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="source-", dir=BUILD) as folder:
        source = Path(folder)
        copy_pages(source)
        if arguments.data:
            own_chapters(source, notebooks.as_called(arguments.data), flags)
        else:
            bundled_chapters(notebooks.sources(), source / "notebooks", download=arguments.download)
        editions(source, arguments.repository)
        build_site(source, BUILD / "study" / "html" if arguments.data else BUILD / "html")


if __name__ == "__main__":
    try:
        main()
    except stcore.InputError as error:
        print(f"stcore: {error.with_flags}", file=sys.stderr)
        raise SystemExit(2) from None
