import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.api import OLS

from chemometrics import sheet
from tests.support import assert_refused, data_matrix, table, values


def test_published_effects_and_coefficients():
    data = data_matrix("designs/bhh_process_2x4.csv")
    found = dict(row[:2] for row in sheet.Effects(data[:, :4], data[:, 4]))
    assert_allclose([found[term] for term in ("A", "B", "C", "D", "AB", "BD")], [-8, 24, -2.25, -5.5, 1, 4.5])
    data = data_matrix("designs/cornell_yarn.csv")
    assert_allclose(
        table(sheet.FitSurface(data[:, :3], data[:, 3], "mixture quadratic"))["Coef"],
        [11.7, 9.4, 16.4, 19, 11.4, -9.6],
    )


def test_aliased_terms_are_named():
    half = sheet.DesignFractional(4, 8)
    assert table(sheet.Effects(half, range(8)))["Term"][4:] == ["AB + CD", "AC + BD", "AD + BC"]
    assert_refused(sheet.FitSurface(half * 2, range(16), "interactions"), "#NUM!", "BC is aliased with AD")


@pytest.mark.parametrize(
    ("test", "model"),
    [("hoie", "interactions"), ("replicates", "linear"), ("lenth", "full"), ("coscind", "full")],
)
def test_error_rates(test, model):
    design = sheet.DesignFactorial([2] * 3) * 2 if test == "replicates" else sheet.DesignFactorial([2] * 4)
    alarms = []
    for y in np.random.default_rng(0).normal(size=(1000, 16)):
        found = table(sheet.Effects(design, y, model, test))
        p = found["p"][np.abs(found["Effect"]).argmax()] if test == "coscind" else found["p"]
        alarms.append(np.mean(np.less(p, 0.05)))
    # Lenth's t approximation is known to be conservative: about 3% with 15 effects.
    assert (0.02 if test == "lenth" else 0.035) < np.mean(alarms) < 0.065


def test_a_surface_agrees_with_statsmodels():
    x = values(sheet.DesignCCD(2))
    y, M = np.random.default_rng(0).normal(size=12), np.column_stack([np.ones(12), x, x.prod(axis=1), x**2])
    expected, anova = OLS(y, M).fit(), table(sheet.AnovaSurface(x, y))
    assert_allclose(table(sheet.FitSurface(x, y))["p"], expected.pvalues)
    assert_allclose(
        table(sheet.PredictSurface(x, y))["Upper"], expected.get_prediction().conf_int(obs=True)[:, 1]
    )
    assert_allclose([anova["p"][0], anova["AdjR2"][0]], [expected.f_pvalue, expected.rsquared_adj])
    pure = y[8:].var() * 4
    assert_allclose(anova["F"][2], (expected.ssr - pure) / pure)


def test_optima():
    x = values(sheet.DesignCCD(2, "face"))
    y = 9 - (x[:, 0] - 2) ** 2 - (x[:, 1] + 0.5) ** 2
    found = table(sheet.OptimumSurface(x, y))["Value"]
    assert found == [pytest.approx(2), pytest.approx(-0.5), pytest.approx(9), "maximum", False]
    assert_allclose(table(sheet.OptimumSurface(x, y, None, "maximum"))["Value"][:3], [1, -0.5, 8], atol=1e-6)
    blends = values(sheet.DesignLattice(3, 3))
    y = ((blends - [0.2, 0.3, 0.5]) ** 2).sum(axis=1)
    for goal in ("stationary", "minimum"):
        assert_allclose(
            table(sheet.OptimumSurface(blends, y, "mixture quadratic", goal))["Value"][:3],
            [0.2, 0.3, 0.5],
            atol=1e-5,
        )


def test_signal_to_noise():
    found = [sheet.SignalToNoise([1, 3], goal)[0][0] for goal in ("nominal", "larger", "smaller")]
    assert_allclose(found, 10 * np.log10([2, 1.8, 0.2]))


@pytest.mark.parametrize("dropped", [[], [0, 1, 5, 13]], ids=["balanced", "unbalanced"])
def test_variance_components_solve_the_expected_mean_squares(dropped):
    levels = np.delete(values(sheet.DesignNested([3, 3, 2]))[:, :2], dropped, axis=0)
    y = np.random.default_rng(0).normal(size=len(levels))
    same = [(levels[:, None, :depth] == levels[:, :depth]).all(axis=2) * 1.0 for depth in range(3)] + [
        np.eye(len(y))
    ]
    forms = np.diff([each / each.sum(axis=1) for each in same], axis=0)
    expected = np.linalg.solve(
        [[np.trace(form @ each) for each in same[1:]] for form in forms], y @ forms @ y
    )
    assert_allclose(table(sheet.VarianceComponents(y, levels))["Estimate"], expected)
