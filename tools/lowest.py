"""``python run.py lowest``: run the command on the oldest packages that the project allows."""

import os
import subprocess
import tempfile
import tomllib
import venv
from pathlib import Path

import pandas as pd

from stcore.synthetic.choices import choosers

ROOT = Path(__file__).resolve().parent.parent


def lowest_versions() -> list[str]:
    """Each dependency, pinned to its lower bound."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    if unbounded := [name for name in project["dependencies"] if ">=" not in name]:
        raise SystemExit(f"Give {', '.join(unbounded)} a lower bound in pyproject.toml.")
    return [name.replace(">=", "==") for name in project["dependencies"]]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        venv.create(folder, with_pip=True)
        python = str(Path(folder) / ("Scripts" if os.name == "nt" else "bin") / "python")
        table = str(ROOT / "data" / "questionnaire.csv")
        tests = ["--by=gender", "--covariates=age", "--null-draws=2", "--person-draws=5"]
        visits = (choosers(20, seed).study.trial_table().assign(visit=seed) for seed in (1, 2))
        pd.concat(visits).to_csv(Path(folder) / "choices.csv", index=False)
        samples = sorted((ROOT / "tests" / "reading" / "formats").iterdir())
        for arguments in (
            ["pip", "install", "--quiet", "--only-binary=:all:", str(ROOT), *lowest_versions()],
            ["stcore", "demo"],
            ["stcore", "demo", "--method", "anchored", "--figure-format", "svg", *tests],
            ["stcore", "compare", table],
            ["stcore", "analyse", "choices.csv", "--within", "visit", "--out", "choices"],
            *(["stcore", "check", str(path)] for path in samples),
        ):
            subprocess.run(
                [python, "-m", *arguments], cwd=folder, check=True, stdout=subprocess.PIPE
            )
    print("The command runs on", ", ".join(lowest_versions()))


if __name__ == "__main__":
    main()
