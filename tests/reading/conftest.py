import ast
import re
import shlex

import pytest
from reading_samples import save

from stcore import InputError, read
from stcore.cli.arguments import parse_study_flags
from stcore.errors import with_keywords


@pytest.fixture
def load(tmp_path):
    return lambda text, **options: read(save(tmp_path, text), **options)


@pytest.fixture
def refusal(load):
    def message(text, **options):
        with pytest.raises(InputError) as caught:
            load(text, **options)
        return caught.value.with_flags

    return message


@pytest.fixture
def follow(load, refusal):
    """The study that each piece of advice in a refusal leads to."""

    def studies(text, **options):
        advice = re.findall("`(--.+?)`", refusal(text, **options))
        found = [load(text, **options | parse_study_flags(shlex.split(a))[0]) for a in advice]
        for flags, study in zip(advice, found, strict=True):  # Python is told the same in keywords
            call = ast.parse(f"read({with_keywords(f'`{flags}`').strip('`')})", mode="eval").body
            keywords = {one.arg: ast.literal_eval(one.value) for one in call.keywords}
            assert load(text, **options | keywords).to_frame().equals(study.to_frame())
        return found

    return studies
