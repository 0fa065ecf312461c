from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from stcore import InputError, Study
from stcore.synthetic.choices import choosers
from stcore.synthetic.points import visits

DAYS, VALUES = [7, 30, 90], np.array([[0.9, 0.8, 0.7], [0.6, 0.5, 0.4]])


def test_keeping_some_delays_keeps_their_subjective_time_answers():
    study = Study.from_arrays(DAYS, VALUES, stp=100 * VALUES)
    cut = study.at(np.array([True, False, True]))
    assert cut.stp.tolist() == [[90, 70], [60, 40]] and cut.stp_days.tolist() == [7, 90]
    cut = replace(study, stp_delays=np.array([1.0, 30, 365])).at(np.array([True, False, True]))
    assert cut.stp.tolist() == [[90, 70], [60, 40]] and cut.stp_days.tolist() == [1, 365]


@pytest.mark.parametrize(
    ("name", "given"),
    [
        ("covariates", pd.DataFrame({"age": [20, 30, 40]})),
        ("covariates", pd.DataFrame({"age": []})),
        ("conditions", pd.DataFrame({"visit": ["a"]})),
        ("persons", np.array(["a"], dtype=object)),
        ("stp", np.ones((3, 3))),
        ("stp", np.ones((2, 2))),
        ("trials", choosers(3).study.trials),
    ],
)
def test_a_field_of_the_wrong_length_is_refused_by_name(name, given):
    with pytest.raises(InputError, match=f"`{name}`"):
        Study.from_arrays(DAYS, VALUES, **{name: given})


def test_people_are_found_by_id_and_numbers_stay_positions():
    study = Study.from_arrays(DAYS, VALUES, ids=["1", "0"])
    assert study.take(["0", "1"]).values.tolist() == VALUES[::-1].tolist()
    assert study.take([0]).ids.tolist() == ["1"] and study.person(0).ids.tolist() == ["0"]
    with pytest.raises(InputError, match="Nobody here has the id 'x'"):
        study.person("x")


def test_a_person_has_all_their_conditions_and_a_row_has_its_own_id():
    study = visits(5).study
    assert study.person("3").keys.to_numpy().tolist() == [["3", "1"], ["3", "2"]]
    assert study.take([study.ids[-1]]).keys.to_numpy().tolist() == [["5", "2"]]
