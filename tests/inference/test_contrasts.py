"""The linear mixed model against SciPy and statsmodels."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from scipy import stats
from statsmodels.stats.anova import AnovaRM
from statsmodels.stats.multitest import multipletests
from statsmodels.stats.multivariate import test_mvmean as hotelling

from stcore.inference.contrasts import scalar_effects
from stcore.inference.design import Design, Repeats
from stcore.inference.linear import Contrast


def fitted(table, columns, interactions=(), within=(), correction="none", y="y"):
    terms = table[columns].apply(lambda one: one if one.dtype == float else one.astype("category"))
    repeats = Repeats(table["id"].to_numpy(), within) if within else None
    return scalar_effects(table[y].to_numpy(), Design.of(terms, repeats, interactions), correction)


def between(seed=0, people=90):
    rng = np.random.default_rng(seed)
    table = pd.DataFrame({"a": rng.choice(list("xyz"), people, p=[0.5, 0.3, 0.2])})
    table = table.assign(b=rng.choice(list("uv"), people), age=rng.normal(40, 10, people))
    noise = rng.standard_normal(people) * np.where(table["a"] == "z", 2, 1)
    return table.assign(y=0.6 * (table["b"] == "v") + 0.02 * table["age"] + noise)


def repeated(seed=0, **levels):
    rng = np.random.default_rng(seed)
    table = pd.MultiIndex.from_product([range(25), *levels.values()], names=["id", *levels])
    table = table.to_frame(index=False)
    return table.assign(y=2 * rng.standard_normal(25)[table["id"]] + rng.normal(size=len(table)))


def test_two_groups_get_welchs_standard_error_and_equal_ones_the_t_test():
    table = between()
    u, v = (table["y"][table["b"] == level] for level in "uv")
    row = fitted(table, ["b"]).contrasts.iloc[0]
    assert row.Estimate / row.SE == pytest.approx(stats.ttest_ind(v, u, equal_var=False).statistic)
    even = table.groupby("b").head(30)
    test = stats.ttest_ind(*(even["y"][even["b"] == level] for level in "vu"))
    row = fitted(even, ["b"]).contrasts.iloc[0]
    assert [row.p, row.df, row.Lower, row.Upper] == pytest.approx(
        [test.pvalue, 58, *test.confidence_interval()]
    )


def test_means_contrasts_and_simple_effects_equal_statsmodels_with_hc2_errors():
    table = between()
    ours = fitted(table, ["a", "b", "age"], [("a", "b"), ("age", "b")])
    fit = smf.ols("y ~ a * b + age * b", table).fit(cov_type="HC2")

    def mean(a="xyz", b="uv", age=None):
        """The weights of statsmodels' coefficients in the mean over these levels."""
        cells = pd.MultiIndex.from_product([list(a), list(b)], names=["a", "b"]).to_frame(
            index=False
        )
        cells = cells.assign(age=table["age"].mean() if age is None else age, y=0)
        model = smf.ols("y ~ a * b + age * b", pd.concat([cells, table], ignore_index=True))
        return model.exog[: len(cells)].mean(axis=0)

    young = float(next(one for one in ours.contrasts["Where"] if "age" in one).partition("=")[2])
    assert young == pytest.approx(table["age"].mean() - table["age"].std(), abs=0.1)
    rows = ours.contrasts.set_index(["Term", "Level", "Reference", "Where"])
    for key, weights in {
        ("a", "z", "y", ""): mean(a="z") - mean(a="y"),
        ("b", "v", "u", ""): mean(b="v") - mean(b="u"),
        ("b", "v", "u", "a=z"): mean(a="z", b="v") - mean(a="z", b="u"),
        ("a", "y", "x", "b=u"): mean(a="y", b="u") - mean(a="x", b="u"),
        ("age", "one unit more", "", "b=v"): mean(b="v", age=1) - mean(b="v", age=0),
        ("b", "v", "u", f"age={young}"): mean(b="v", age=young) - mean(b="u", age=young),
    }.items():
        test = fit.t_test(weights)
        assert rows.loc[key, ["Estimate", "SE"]].tolist() == pytest.approx(
            [test.effect.item(), test.sd.item()]
        ), key
    means = ours.marginal_means.set_index("Where")["Estimate"]
    assert means["a=y"] == pytest.approx(mean(a="y") @ fit.params)
    assert means["a=z, b=v"] == pytest.approx(mean(a="z", b="v") @ fit.params)


def test_two_conditions_get_the_paired_t_test_and_three_get_hotellings():
    table = repeated(visit=["1", "2"])
    test = stats.ttest_rel(*table["y"].to_numpy().reshape(-1, 2).T[::-1])
    row = fitted(table, ["visit"], within=["visit"]).contrasts.iloc[0]
    assert [row.p, row.Lower, row.Upper] == pytest.approx(
        [test.pvalue, *test.confidence_interval()]
    )
    table = repeated(visit=["1", "2", "3"])
    test = hotelling(np.diff(table["y"].to_numpy().reshape(-1, 3)))
    ours = fitted(table, ["visit"], within=["visit"])
    assert [ours.tests["visit"].f[0], ours.tests["visit"].p] == pytest.approx(
        [test.statistic, test.pvalue]
    )


def test_crossed_conditions_equal_a_repeated_measures_anova():
    table = repeated(a=["x", "y"], b=["u", "v"])
    anova = AnovaRM(table, "y", "id", ["a", "b"]).fit().anova_table
    ours = fitted(table, ["a", "b"], [("a", "b")], ["a", "b"])
    assert [one.p for one in ours.tests.values()] == pytest.approx(anova["Pr > F"].tolist())


def test_with_missed_visits_the_estimates_are_those_of_a_mixed_model():
    table = repeated(visit=["1", "2", "3"]).sample(frac=0.75, random_state=1)
    fit = smf.mixedlm("y ~ visit", table, groups="id").fit()
    ours = fitted(table, ["visit"], within=["visit"]).contrasts
    assert ours["Estimate"][:2].tolist() == pytest.approx(fit.fe_params[1:].tolist(), rel=1e-3)
    assert ours["SE"][:2].tolist() == pytest.approx(fit.bse_fe[1:].tolist(), rel=0.25)


@pytest.mark.parametrize("correction", ["holm", "bonferroni"])
def test_the_corrections_equal_statsmodels(correction):
    ours = fitted(between(), ["a", "b", "age"], correction=correction)
    expected = multipletests(list(ours.p_alone.values()), method=correction)[1]
    assert [one.p for one in ours.tests.values()] == pytest.approx(expected.tolist())


@pytest.mark.parametrize("correction", ["holm", "none"])
def test_an_effect_has_one_p_and_an_interval_that_agrees_with_it(correction):
    verdicts = set()
    for seed in range(12):
        table = between(seed).eval("rival = y + 0.01 * (age - 40) * (age > 50)")
        y = ["y", "rival"] if seed % 2 else "y"
        ours = fitted(table, ["a", "b", "age"], [("a", "b")], correction=correction, y=y)
        rows = ours.contrasts
        assert (((rows["Lower"] > 0) | (rows["Upper"] < 0)) == (rows["p"] < 0.05)).all()
        for term in ("b", "age"):
            (row,) = rows.loc[[term]].itertuples()
            assert ours.tests[term].p == pytest.approx(row.p)
            assert list(ours.largest(term)[2]) == [row.Estimate, row.Lower, row.Upper]
            verdicts.add(row.p < 0.05)
    assert verdicts == {True, False}


def test_a_rival_explanation_that_points_the_other_way_leaves_no_evidence():
    assert Contrast(np.array([5.0]), np.ones(1), 50).p < 0.001
    assert Contrast(np.array([5.0, -5]), np.ones(2), 50).p > 0.99


def test_identical_conditions_differ_by_nothing():
    table = repeated(visit=["1", "2"])
    table["y"] = table.groupby("id")["y"].transform("first")
    row = fitted(table, ["visit"], within=["visit"]).contrasts.iloc[0]
    assert (row.Estimate, row.p) == (0, 1) and -1e-6 < row.Lower <= 0 <= row.Upper < 1e-6
