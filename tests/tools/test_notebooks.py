"""What nbval cannot see: that pairs agree, and that every chapter has a chapter's parts."""

import re

import jupytext
import nbformat
import pytest
from jupyter_client.launcher import launch_kernel
from jupyter_client.provisioning import local_provisioner

from stcore import datasets
from tools import book, notebooks, own_study, students

each_chapter = pytest.mark.parametrize("source", notebooks.sources(), ids=lambda path: path.stem)
QUICK = notebooks.NOTEBOOKS / "02_time_distortion.py"


def nbval(path):
    """Its exit code. It runs in this process, which has the libraries loaded."""
    plugins = ["--disable-plugin-autoload", "-p", "nbval.plugin"]
    return pytest.main([str(path), "-q", *plugins, "--nbval", "--nbval-current-env"])


def inputs(notebook):
    return [(cell.cell_type, cell.source, notebooks.tags(cell)) for cell in notebook.cells]


def executed(source):
    return nbformat.read(source.with_suffix(".ipynb"), 4)


@each_chapter
def test_the_pair_agrees(source):
    assert inputs(jupytext.read(source)) == inputs(executed(source)), "run `python run.py accept`"


def lists_inside_sentences(text):
    """Lines that Markdown takes for the start of a list, although they continue a sentence."""
    return re.findall(
        r"(?:\A|\n\n)(?!\d+\. |[-+*] |[ $:`|#])(?:.+\n)*?.*[\w,]\n((?:1\.|[-+]) .*)", text
    )


def test_a_sentence_broken_into_a_list_is_noticed():
    assert lists_inside_sentences("Fine.\n\nIt stays close to\n1. Then it falls.")


@each_chapter
def test_no_line_break_turns_a_sentence_into_a_list(source):
    cells = jupytext.read(source).cells
    prose = "\n\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    assert not lists_inside_sentences(prose)


def test_a_quiz_hides_each_verdict_under_its_option():
    text = "".join(source.read_text(encoding="utf-8") for source in notebooks.sources())
    options = re.findall(r":::\{dropdown\} [a-d]\) (.*)\n# (.*)", text)
    assert len(options) > 30
    verdict = re.compile(r"(Yes|No|Not necessarily)[.,]")
    assert not [label for label, answer in options if not verdict.match(answer)]


def test_an_edit_to_the_py_alone_is_noticed():
    edited = jupytext.reads(
        QUICK.read_text(encoding="utf-8").replace("Goals", "Aims"), "py:percent"
    )
    assert inputs(edited) != inputs(executed(QUICK))


@pytest.mark.slow
def test_a_changed_digit_fails_nbval(tmp_path, capsys):
    notebook = executed(QUICK)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    table = next(o for o in outputs if "<td>" in o.get("data", {}).get("text/html", ""))
    glued = next(o for o in outputs if students.GLUED in o.get("data", {}))
    for output, kind in ((table, "text/html"), (glued, students.GLUED)):
        output.data[kind] = re.sub(r"\d(?=\D*$)", lambda d: str(9 - int(d[0])), output.data[kind])
    nbformat.write(notebook, tmp_path / "changed.ipynb")
    assert nbval(tmp_path) == 1 and "2 failed" in capsys.readouterr().out


@pytest.mark.slow
def test_a_changed_result_still_fails_after_a_build_and_passes_once_accepted(tmp_path):
    source, stored, result = (tmp_path / name for name in ("01_a.py", "01_a.ipynb", "result.txt"))
    header = QUICK.read_text(encoding="utf-8").partition("# %%")[0]
    source.write_text(f"{header}# %%\nprint(open({str(result)!r}).read())\n", encoding="utf-8")
    result.write_text("0.25")
    notebooks.execute_all([source], tmp_path)
    accepted = stored.read_bytes()

    result.write_text("0.75")
    (tmp_path / "build").mkdir()
    book.bundled_chapters([source], tmp_path / "build")
    assert "0.75" in (tmp_path / "build" / stored.name).read_text(encoding="utf-8")
    assert stored.read_bytes() == accepted and nbval(stored) == 1
    notebooks.execute_all([source], tmp_path)
    assert nbval(stored) == 0


@pytest.mark.slow
def test_executing_twice_gives_the_same_bytes(monkeypatch):
    first = nbformat.writes(notebooks.execute(jupytext.read(QUICK)))
    # Two forks would share their seeds for hashes and random numbers, so this one starts anew.
    monkeypatch.setattr(local_provisioner, "launch_kernel", launch_kernel)
    second = nbformat.writes(notebooks.execute(jupytext.read(QUICK)))
    assert first == second


@each_chapter
def test_a_chapter_has_its_parts(source):
    text, cells = source.read_text(encoding="utf-8"), executed(source).cells
    assert "**Goals" in text and "## Take-aways" in text
    assert text.count("{exercise}") == text.count("{solution-start}") >= 2
    for cell in cells:
        images = [out for out in cell.get("outputs", []) if "image/png" in out.get("data", {})]
        assert len(images) <= 1
        assert all(image.metadata["image/png"]["alt"] for image in images)
        assert "nbval-ignore-output" not in notebooks.tags(cell) or "slider(" in cell.source


@pytest.mark.parametrize("name", notebooks.CASE_CHAPTERS)
def test_the_case_chapters_store_no_ids(outside, monkeypatch, name):
    stored = (notebooks.NOTEBOOKS / f"{name}.ipynb").read_text(encoding="utf-8")
    monkeypatch.setenv("STCORE_DATA", str(outside / "data" / "original"))
    study = getattr(datasets, notebooks.CASE_CHAPTERS[name])()
    words = set(re.findall(r"\w+", re.sub(r'"image/png": ".*"', "", stored)))
    assert not words & set(study.ids if study.persons is None else study.persons)
    assert not [word for word in words if word.startswith("R_")]


@pytest.mark.slow
def test_a_chapter_on_another_study_drops_what_holds_for_the_bundled_one(tmp_path):
    from stcore.synthetic.points import cohort

    data, source = tmp_path / "a <b> study.csv", notebooks.NOTEBOOKS / "11_explicit_time.py"
    (1000 * cohort(12).study.to_frame()).round().add_suffix("d").to_csv(data)
    own_study.rewrite_chapter(source, tmp_path, data, "--amount 1000")
    cells = nbformat.read(tmp_path / f"{source.stem}.ipynb", 4).cells
    assert "a &lt;b&gt; study.csv" in cells[1].source
    assert "bundled-only" in source.read_text(encoding="utf-8")
    assert not [cell for cell in cells if "bundled-only" in notebooks.tags(cell)]
    assert "Simulated data." not in str([cell.get("outputs") for cell in cells])
