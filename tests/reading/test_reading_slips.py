"""An odd delay, repeated rows and files, and labels in two spellings."""

import shutil

import numpy as np
import pandas as pd
import pytest
from choice_samples import OFFERS, PLAIN, assert_trials, chosen, csv, staircases, warned
from reading_samples import LONG, WIDE, save, with_column

import stcore
from stcore import InputError, read
from stcore.synthetic.choices import choosers
from stcore.synthetic.points import cohort


def with_slip(table, column, row, days):
    table = table.copy()
    table.loc[row, column] = days
    return table


@pytest.mark.parametrize("design", ["grid", "staircase"])
def test_one_long_delay_is_named_and_moves_nobody_else(design):
    table = chosen(people=20) if design == "grid" else staircases(20)
    longest, row = table["later_delay"].max(), table["later_delay"].idxmax()
    slipped = read(with_slip(table, "later_delay", row, 10 * longest))
    assert f'{10 * longest:g} in row {row + 2} of "later_delay"' in warned(slipped)
    before, after = (stcore.analyse(study, starts=2) for study in (read(table), slipped))
    assert after.everybody.grid[-1] == longest
    assert np.median(after.everybody.k) == pytest.approx(np.median(before.everybody.k), rel=0.05)
    np.testing.assert_allclose(after.areas[1:], before.areas[1:], atol=0.02)
    np.testing.assert_array_equal(after.rates[1:], before.rates[1:])


@pytest.mark.parametrize("method", ["paper", "anchored"])
def test_the_same_for_indifference_points(method):
    study = cohort(20).study
    table = pd.DataFrame(study.values, columns=study.delays).rename_axis(
        index="id", columns="delay"
    )
    table = table.stack().rename("value").reset_index()
    slipped = read(with_slip(table, "delay", 12, 18250))
    assert '18250 in row 14 of "delay" (person "0")' in warned(slipped)
    before, after = (stcore.reconstruct(one, method) for one in (read(table), slipped))
    np.testing.assert_array_equal(after.grid, before.grid)
    np.testing.assert_allclose(after.k[1:], before.k[1:], rtol=0.02)


def test_a_slip_within_the_range_is_named_where_the_design_is_fixed():
    assert '18 in row 7 of "later_delay"' in warned(read(with_slip(PLAIN, "later_delay", 5, 18)))
    assert not choosers(12, design="scatter").study.doubts
    assert not read(choosers(12, design="scatter").study.trial_table()).doubts


def test_a_long_delay_that_several_people_had_sets_the_range():
    longer = chosen([(50, 0, 100, 1825)] * 3)[:6]
    study = read(pd.concat([PLAIN, longer]))
    assert study.delays[-1] == 1825 and not study.doubts


@pytest.mark.parametrize("numbered", [False, True])
@pytest.mark.parametrize("again", [slice(None), slice(24, 48)], ids=["everybody", "one person"])
def test_rows_that_were_pasted_twice_count_once(load, again, numbered):
    table = PLAIN.assign(trial=PLAIN.groupby("id").cumcount()) if numbered else PLAIN
    study = load(pd.concat([table, table[again]], ignore_index=True).to_csv())
    assert_trials(study)
    assert f"copies of other rows: {len(table[again])} rows" in warned(study)


def test_a_few_copies_are_found_by_the_trials_numbers(load):
    table = PLAIN.assign(trial=PLAIN.groupby("id").cumcount())
    study = load(csv(pd.concat([table, table[3:5]])))
    assert_trials(study)
    assert "rows 5 and 146" in warned(study)


def test_a_few_copies_in_a_fixed_order_are_kept_and_named(load):
    table = chosen(shuffled=False)
    table = table.assign(trial=table.groupby("id").cumcount())
    study = load(csv(pd.concat([table, table[3:5]])))
    assert len(study.trial_table()) == len(table) + 2
    assert "2 rows" in warned(study) and "rows 5 and 146" in warned(study)


def test_an_item_that_everybody_meets_again_is_no_copy(load):
    table = chosen(shuffled=False)
    table = table.assign(item=table.groupby("id").cumcount())
    study = load(csv(pd.concat([table, table.query("item == 0")])))
    assert len(study.trial_table()) == len(table) + 6 and not study.doubts


@pytest.mark.parametrize("seed", range(10))
def test_a_task_that_repeats_its_offers_is_read_whole(seed):
    table = chosen(OFFERS * 2, seed=seed)
    table.loc[table["id"] == "p01", "chose_later"] = 1  # so each of their rows recurs exactly
    study = read(table)
    assert_trials(study, table)
    assert not study.doubts


def test_a_tiny_file_of_doubled_rows_is_read_whole_with_a_warning():
    table = pd.concat([PLAIN[:24]] * 2)
    assert_trials(study := read(table), table)
    assert "Every row occurs more than once" in warned(study)


def one_file_each(folder, form="{}.csv", table=PLAIN, ids=True):
    for name, own in table.groupby("id"):
        path = folder / form.format(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        own = own if ids else own.drop(columns="id")
        own.to_excel(path, index=False) if "xlsx" in form else own.to_csv(path, index=False)
    return folder


@pytest.mark.parametrize("ids", [True, False])
@pytest.mark.parametrize(
    "form", ["{}.xlsx", "backup/{}.csv", "{} (1).csv", "{} - Copy.csv", "{}.csv.bak", "all.csv"]
)
def test_a_copy_in_the_folder_is_named_and_not_read(tmp_path, form, ids):
    one_file_each(tmp_path, ids=ids)
    if form == "all.csv":
        save(tmp_path, csv(PLAIN), name=form)
    else:
        one_file_each(tmp_path, form, PLAIN[:48], ids)
    study = read(tmp_path)
    assert_trials(study)
    (doubt,) = study.doubts
    assert form.format("p01") in doubt.text


def test_a_merged_file_with_further_people_is_read_in_place_of_the_rest(tmp_path):
    save(one_file_each(tmp_path, table=PLAIN[:96]), csv(PLAIN), name="all.csv")
    assert_trials(read(tmp_path))


def test_people_and_visits_that_agree_by_chance_are_no_copies(tmp_path):
    table = chosen(shuffled=False).assign(chose_later=1)
    for visit in ("pre", "post"):
        one_file_each(tmp_path, f"{{}}_{visit}.csv", table, ids=False)
    assert len(read(tmp_path, within="visit").trial_table()) == 288


@pytest.mark.parametrize("name", ["p02 (1).csv", "P02.txt"])
def test_namesakes_that_differ_are_refused(tmp_path, name):
    save(one_file_each(tmp_path, ids=False), csv(chosen(seed=1)[:24].drop(columns="id")), name=name)
    with pytest.raises(InputError, match="named like copies of one file, but their rows differ"):
        read(tmp_path)


@pytest.mark.parametrize("form", ["{}.csv", "sub-{}_task-dd_beh.csv"])
def test_one_id_in_two_folders(tmp_path, form):
    one_file_each(tmp_path, f"north/{form}", ids=False)
    one_file_each(tmp_path, f"south/{form}", chosen(seed=1), ids=False)
    shutil.copy(*(tmp_path / site / form.format("p01") for site in ("north", "south")))
    for words in ('"north", "south"', "--within folder", "--id-column folder,id"):
        assert words in warned(read(tmp_path))
    assert read(tmp_path, id_column="folder,id").people == read(tmp_path, names="{id}").people == 12
    assert len(read(tmp_path, within="folder")) == 12


def test_another_bids_task_is_named_and_not_read_even_if_it_has_more_files(tmp_path):
    one_file_each(
        tmp_path,
        "sub-{}_task-dd_events.csv",
        PLAIN.assign(onset=1, duration=2, rt=3, trial_type="x", hand="r", n=1),
        False,
    )
    other = PLAIN[["id"]].assign(
        onset=1, duration=2, rt=3, trial_type="go", hand="r", n=1, word="a"
    )
    for run in (1, 2):
        one_file_each(tmp_path, f"sub-{{}}_task-stroop_run-{run}_events.csv", other, False)
    study = read(tmp_path)
    assert_trials(study)
    assert "task-stroop" in warned(study) and len(study.doubts) == 1


def test_two_bids_tasks_of_discounting_are_not_pooled_in_silence(tmp_path):
    for seed, task in enumerate(("food", "money")):
        one_file_each(tmp_path, f"sub-{{}}_task-{task}_beh.csv", chosen(seed=seed), False)
    assert "--within task" in warned(read(tmp_path))
    assert_trials(read(tmp_path, where="task=food"))


@pytest.mark.parametrize("other", ["P02", "p2", "p_02"])
def test_ids_in_two_spellings_are_named(load, other):
    study = load(csv(with_slip(PLAIN, "id", slice(40, 47), other)))
    assert f'"p02" and "{other}" are read as different people' in warned(study)


def test_groups_and_conditions_in_two_spellings(load):
    assert '"A" and "a" are read as different groups' in warned(
        load(with_column(WIDE, "arm", "AaB"))
    )
    visits = ["1"] * 12 + ["2"] * 8 + ["2.0"] * 4
    text = with_column(LONG + LONG.partition("\n")[2], "visit", visits)
    assert load(text, within="visit").condition_names == ["1", "2"]
    text = text.replace(",1\n", ",pre\n").replace(",2\n", ",post\n").replace(",2.0\n", ",Post\n")
    assert '"post" and "Post" are read as different conditions' in warned(
        load(text.replace("7,pre,", "7,1,"), within="visit")
    )


@pytest.mark.parametrize("levels", [("+", "-"), ("PA", "NA"), ("neutral", "NA")])
def test_conditions_that_look_like_blanks(load, levels):
    text = with_column(LONG + LONG.partition("\n")[2], "mood", np.repeat(levels, 12))
    assert load(text, within="mood").condition_names == list(levels)


def test_groups_that_look_like_blanks_and_blanks_that_are(load, refusal):
    for cells, blanks in ((["+", "-", "-"], 0), (["EU", "NA", "AS"], 0), (["yes", "NA", "-"], 2)):
        assert load(with_column(WIDE, "group", cells)).covariates["group"].isna().sum() == blanks
    text = with_column(
        LONG + LONG.partition("\n")[2], "visit", ["pre"] * 12 + ["post"] * 11 + ["NA"]
    )
    assert "no condition in row 25" in refusal(text, within="visit")


def test_a_running_number_does_not_hide_copies(load):
    table = PLAIN.assign(trial=PLAIN.groupby("id").cumcount())
    study = load(csv(pd.concat([table, table]).assign(X=range(1, 2 * len(table) + 1))))
    assert_trials(study)


def test_one_persons_trials_under_two_ids_are_named(load):
    again = PLAIN.query("id == 'p03'").assign(id="p99")
    text = warned(load(csv(pd.concat([PLAIN, again]))))
    assert '"p03"' in text and '"p99"' in text


@pytest.mark.parametrize("form", ["dd.{}.csv", "subject ({}).csv"])
def test_dots_and_brackets_may_set_off_the_id_in_a_files_name(tmp_path, form):
    for number, (_, own) in enumerate(PLAIN.groupby("id"), start=1):
        (tmp_path / form.format(number)).write_text(csv(own.drop(columns="id")))
    study = read(tmp_path)
    assert study.people == 6 and len(study.trial_table()) == len(PLAIN)
