"""Designed experiments, against statsmodels' least squares and on responses made to a known formula."""

from itertools import product

import numpy as np
import pytest
from scipy import stats
from statsmodels.regression.linear_model import OLS

from chemometrics.studies.experiment.fitting import Yardstick
from chemometrics.studies.findings import Weight
from tests.studies.running import assert_close, cells, headline, refused, run, text_of, weights


def cube(factors):
    return np.array(list(product([-1.0, 1.0], repeat=factors)))


def with_products(X, *generators):
    """A fraction: each further factor is the product of some columns."""
    return np.column_stack([X, *(X[:, columns].prod(axis=1) for columns in generators)])


def with_centres(X, count):
    return np.vstack([X, np.zeros((count, X.shape[1]))])


def noise(count, size=0.1):
    return np.random.default_rng(0).normal(0, size, count)


def analysed(X, Y=None, settings=None, factors=None, room=None):
    """The factors are A, B, ... unless named, and the responses y and z. Without Y no run is done."""
    Y = np.full((len(X), 1), np.nan) if Y is None else np.c_[Y]
    responses = list("yz"[: Y.shape[1]])
    factors = factors or [chr(ord("A") + place) for place in range(len(X[0]))]
    rows = [["run", *levels, *values] for levels, values in zip(X, Y, strict=True)]
    return run("design", ["Role", *factors, *responses], rows, settings, responses, room)


def line(outcome, key):
    """A row for each point of a plotted line."""
    plots = cells(outcome.tables.plots)
    points = np.column_stack([plots[f"{key}: line x"], plots[f"{key}: line y"]])
    return points[~np.isnan(points).any(axis=1)]


def plotted(outcome, heading):
    return cells(outcome.tables.plots)[heading]


def quadratic(X):
    a, b = np.transpose(X)
    return np.column_stack([np.ones(len(a)), a, b, a * b, a**2, b**2])


def blending(X):
    a, b, c = np.transpose(X)
    return np.column_stack([a, b, c, a * b, a * c, b * c])


TWICE = np.vstack([cube(2), cube(2)])
COMPOSITE = with_centres(np.vstack([cube(2), np.eye(2), -np.eye(2)]), 4)
YIELDS = quadratic(COMPOSITE) @ [50, 2, -3, 0.02, -4, -5] + noise(12)
SURFACE = OLS(YIELDS, quadratic(COMPOSITE)).fit()
CLEAREST_FIRST = np.argsort(SURFACE.pvalues[1:])
BLENDS = np.vstack([np.eye(3), (1 - np.eye(3)) / 2, np.eye(3) / 2 + 1 / 6, np.full(3, 1 / 3)])
TASTES = blending(BLENDS) @ [10, 20, 14, 0, 2, -6] + noise(10)
BLEND_SURFACE = OLS(TASTES, blending(BLENDS)).fit()
# Paley's construction: the shifts of a row that is high at the squares modulo 11, and a row of lows.
PALEY_ROW = np.where(np.isin(range(11), np.arange(11) ** 2 % 11), 1, -1)
PLACKETT_BURMAN = np.array([*(np.roll(PALEY_ROW, shift) for shift in range(11)), [-1] * 11])
ALONG = np.linspace(-1, 1, 13)


@pytest.fixture(scope="module")
def composite():
    return analysed([70, 20] + COMPOSITE * [10, 5], YIELDS, factors=["Heat (C)", "Time [min]"])


@pytest.fixture(scope="module")
def mixture():
    """Each of the three has at least 10 parts in 100."""
    return analysed(10 + 70 * BLENDS, TASTES, factors=["Oil", "Wax", "Gum"])


def top_of_the_surface():
    _, a, b, ab, aa, bb = SURFACE.params
    return np.linalg.solve([[2 * aa, ab], [ab, 2 * bb]], [-a, -b])


def test_the_effects_of_a_composite_design(composite):
    effects = cells(composite.tables.sections[0])
    names = ["Heat", "Time", "Heat*Time", "Heat^2", "Time^2"]
    sizes = SURFACE.params[1:] * [2, 2, 2, 1, 1]
    assert effects["Effects on y"] == names
    assert_close(effects["Coefficient"], SURFACE.params[1:])
    assert_close(effects["Effect"], sizes)
    assert_close(effects["t"], SURFACE.tvalues[1:])
    assert_close(effects["p"], SURFACE.pvalues[1:])
    assert weights(composite.findings) == {"reach": Weight.NOTE, "effects": Weight.GOOD, "best": Weight.NOTE}
    listed = "; ".join(f"{names[place]} {sizes[place]:+.3g}" for place in CLEAREST_FIRST[:4])
    assert text_of(composite, "effects").endswith(f"judged by the residuals: {listed}.")


def test_the_anova_and_the_headlines_of_the_fit(composite):
    pure_error = 3 * YIELDS[8:].var(ddof=1)
    lack = SURFACE.ssr - pure_error
    lack_p = stats.f.sf(lack / pure_error, 3, 3)
    anova = cells(composite.tables.sections[1])
    assert anova["ANOVA of y"] == ["Model", "Residual", "Lack of fit", "Pure error", "Total"]
    assert_close(anova["DF"], [5, 6, 3, 3, 11])
    assert_close(anova["SS"], [SURFACE.ess, SURFACE.ssr, lack, pure_error, SURFACE.centered_tss])
    assert_close(
        [figure.value for figure in composite.tables.headlines[:5]],
        [12, SURFACE.rsquared, SURFACE.rsquared_adj, np.sqrt(SURFACE.scale), lack_p],
    )


def test_the_best_settings_are_in_real_units_with_an_interval_for_a_new_run(composite):
    top = top_of_the_surface()
    best = [headline(composite, "Best A").value, headline(composite, "Best B").value]
    assert best == pytest.approx([70, 20] + top * [10, 5], abs=1e-4)  # found by a search
    assert headline(composite, "Best B").about == "Time [min]: 15 to 25"
    prediction = SURFACE.get_prediction(quadratic([top]))
    ((low, high),) = prediction.conf_int(obs=True, alpha=0.05)
    assert_close(headline(composite, "Predicted").value, prediction.predicted_mean[0])
    assert headline(composite, "Predicted").about.endswith(f"{low:.5g} to {high:.5g} (95%)")


def test_the_residuals_in_the_samples_and_the_plots(composite):
    samples = cells(composite.tables.samples)
    assert_close(samples["Measured y"], YIELDS)
    assert_close(samples["Fitted y"], SURFACE.fittedvalues)
    assert_close(samples["Residual y"], SURFACE.resid)
    assert_close(samples["Studentized y"], SURFACE.get_influence().resid_studentized_external)
    assert_close(plotted(composite, "Fitted: x"), SURFACE.fittedvalues)
    assert_close(plotted(composite, "Fitted: Runs"), SURFACE.resid)
    assert_close(plotted(composite, "Order: x"), range(1, 13))
    blom_scores = stats.norm.ppf((stats.rankdata(SURFACE.resid) - 3 / 8) / (12 + 1 / 4))
    assert_close(plotted(composite, "Normal: x"), blom_scores)


def test_the_pareto_chart_and_the_half_normal_plot(composite):
    sizes = np.sort(np.abs(SURFACE.tvalues[1:]))[::-1]
    scores = stats.halfnorm.ppf([0.9, 0.7, 0.5, 0.3, 0.1])
    assert plotted(composite, "Term") == [["A", "B", "AB", "A^2", "B^2"][place] for place in CLEAREST_FIRST]
    assert_close(plotted(composite, "Significant"), [*sizes[:4], np.nan])
    assert_close(plotted(composite, "Others"), [*[np.nan] * 4, sizes[4]])
    assert_close(plotted(composite, "Half-normal: x"), sizes)
    assert_close(plotted(composite, "Half-normal: Flagged"), [*scores[:4], np.nan])
    assert_close(plotted(composite, "Half-normal: Effects"), [*[np.nan] * 4, scores[4]])
    assert_close(line(composite, "Noise"), [[0, 0], [scores[0], scores[0]]])


def test_the_plots_of_main_effects_and_of_the_interaction(composite):
    def expected(a, b):
        return np.c_[ALONG, SURFACE.predict(quadratic(np.column_stack(np.broadcast_arrays(a, b))))]

    assert plotted(composite, "Main names") == ["Time 15 to 25", "Heat 60 to 80"]
    assert_close(line(composite, "Main 1"), expected(0, ALONG))
    assert_close(line(composite, "Main 2"), expected(ALONG, 0))
    names = ["Heat 60 to 80, at Time 15", "Heat 60 to 80, at Time 25"]
    assert plotted(composite, "Interaction names") == names
    assert_close(line(composite, "Interaction 1"), expected(ALONG, -1))
    assert_close(line(composite, "Interaction 2"), expected(ALONG, 1))


def test_the_contours_lie_on_the_surface(composite):
    levels = [float(name) for name in plotted(composite, "Contour names")]
    assert levels == [40, 42.5, 45, 47.5, 50]  # the surface runs from 36 to 50.7
    for number, level in enumerate(levels, 1):
        # The dots are interpolated in steps of 1/30, which misses a bend of 5 by up to 5 / 60**2.
        heights = SURFACE.predict(quadratic(line(composite, f"Contour {number}")))
        assert np.abs(heights - level).max() < 0.0015
    assert_close(line(composite, "Design"), COMPOSITE)
    assert_close(line(composite, "Outline"), [[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]])
    assert_close(line(composite, "Best"), [composite.result.best.point])


def test_the_contour_plots_labels_stand_outside_its_axes(composite):
    places = dict(zip(plotted(composite, "Axis names"), line(composite, "Axes"), strict=True))
    under = np.array([places[text] for text in ("60", "70", "80", "Heat (C)")])
    beside = np.array([places[text] for text in ("15", "20", "25")])
    assert_close(under[:, 0], [-1, 0, 1, 0])
    assert_close(beside[:, 1], [-1, 0, 1])
    assert_close(places["Time [min]"][0], -1)
    margins = np.r_[-under[:, 1], -beside[:, 0], places["Time [min]"][1]]
    assert np.all((margins > 1) & (margins < 1.5))


@pytest.mark.parametrize(
    ("slope", "names"),
    [
        (2.9, ["18", "19", "20", "21", "22"]),
        (3.1, ["18", "19.5", "21", "22.5", " "]),
        (5.9, ["16", "18", "20", "22", "24"]),
        (8.9, ["15", "18", "21", "24", "27"]),
        (10, ["12", "16", "20", "24", "28"]),
        (14, ["10", "15", "20", "25", "30"]),
        (17, ["12", "18", "24", "30", "36"]),
        (21, ["8", "16", "24", "32", "40"]),
        (29, ["0", "10", "20", "30", "40"]),
        (0, [" "] * 5),
    ],
)
def test_the_contours_are_at_round_levels_inside_the_responses_range(slope, names):
    assert plotted(analysed(cube(2), 20 + slope * cube(2)[:, 0]), "Contour names") == names


def test_the_contours_show_the_two_strongest_factors_with_the_others_at_their_best():
    X = cube(3)
    outcome = analysed(X, X @ [2, 1, 3], {"Model": "linear"})
    assert plotted(outcome, "Axis names")[:2] == ["A", "C"]
    assert_close(line(outcome, "Contour 2") @ [2, 3] + 1, float(plotted(outcome, "Contour names")[1]))
    assert plotted(outcome, "Interaction names") == ["The model has no interaction", " "]


def test_the_charts_draw_six_factors_and_twenty_effects():
    X = with_products(cube(6), [0, 1, 2, 3, 4, 5])
    outcome = analysed(X, X @ [1, 2, 3, 4, 5, 6, 7] + 0.9 * X[:, 2] * X[:, 4] + noise(64), {"Alpha": 1e-6})
    assert plotted(outcome, "Main names") == [f"{factor} -1 to 1" for factor in "GFEDCB"]
    assert plotted(outcome, "Interaction names")[0] == "C -1 to 1, at E -1"
    assert len(plotted(outcome, "Term")) == 20
    assert text_of(outcome, "effects").endswith("; and 2 more.")


def test_a_components_effect_is_the_change_along_the_line_through_the_average_blend(mixture):
    fit = OLS(TASTES, blending(0.1 + 0.7 * BLENDS)).fit()
    # Each line runs from the middle of the opposite edge to the component's own corner.
    test = BLEND_SURFACE.t_test(blending(BLENDS[:3]) - blending(BLENDS[3:6]))
    effects = cells(mixture.tables.sections[0])
    assert_close(effects["Coefficient"], fit.params)
    assert_close(effects["Effect"], [*test.effect, *fit.params[3:] * (0.45**2 - 0.1**2)])
    assert_close(effects["t"], [*test.tvalue, *fit.tvalues[3:]])
    assert_close(effects["p"], [*test.pvalue, *fit.pvalues[3:]])
    assert weights(mixture.verdicts[2]) == {"best": Weight.NOTE}
    assert [headline(mixture, f"Best {letter}").value for letter in "ABC"] == pytest.approx([10, 80, 10])


def test_the_plots_of_a_mixture(mixture):
    corners = np.array([[-1, -1], [1, -1], [0, 1]])
    assert_close(line(mixture, "Outline"), corners[[0, 1, 2, 0, 0]])
    assert_close(line(mixture, "Design"), BLENDS @ corners)
    assert plotted(mixture, "Axis names")[:4] == ["Oil 80", "Wax 80", "Gum 80", " "]
    assert_close(line(mixture, "Axes"), corners * [1, 1.14])
    dots = line(mixture, "Contour 3")
    blends = np.c_[dots, np.ones(len(dots))] @ np.linalg.inv(np.c_[corners, np.ones(3)])
    level = float(plotted(mixture, "Contour names")[2])
    assert blends.min() > -1e-9
    assert np.abs(BLEND_SURFACE.predict(blending(blends)) - level).max() < 0.0015
    assert plotted(mixture, "Main names")[0] == "Wax 10 to 80"
    towards_wax = np.linspace([0.5, 0, 0.5], [0, 1, 0], 13)
    assert_close(line(mixture, "Main 1"), np.c_[ALONG, BLEND_SURFACE.predict(blending(towards_wax))])
    assert mixture.tables.drawn.interaction is None


def test_a_mixture_of_two_has_no_contours_and_one_of_four_draws_no_runs_on_them():
    pair = analysed([[0, 1], [0.5, 0.5], [1, 0]])
    assert pair.result.runs.is_mixture
    assert pair.tables.drawn.contours is None
    assert not line(analysed(np.eye(4)), "Design").size


def test_a_blend_whose_total_is_off_is_refused_unless_many_are():
    amounts = 100 * BLENDS
    amounts[9, 0] += 1
    assert analysed(amounts).result.runs.is_mixture
    amounts[8:, 0] += [1.2, 0.2]
    with refused("row 10, column 1 add up to 101.2, and those of the other blends to 100"):
        analysed(amounts)
    amounts[7, 0] += 1.2
    assert not analysed(amounts, settings={"Model": "linear"}).result.runs.is_mixture


def test_narrow_ranges_allow_a_total_to_be_off_by_only_a_tenth_of_the_least():
    amounts = 30 + 5 * BLENDS
    amounts[9, 0] += 0.49
    assert analysed(amounts).result.runs.is_mixture
    amounts[9, 0] += 0.02
    with refused("add up to 95.51"):
        analysed(amounts)


def test_a_steady_total_alone_makes_no_mixture():
    assert not analysed(TWICE + np.array([1000, 2])).result.runs.is_mixture
    with refused("C is aliased with Intercept"):
        analysed(BLENDS - 0.1)


def test_the_blends_of_one_total_must_vary_each_amount_by_a_fifth_of_the_least_range():
    def blends(spread):
        shares = np.linspace(0, spread, 5)
        return [*np.c_[shares, 100 - shares], [100, 200]]

    assert not analysed(blends(19), settings={"Model": "linear"}).result.runs.is_mixture
    with refused("add up to 300"):
        analysed(blends(21))


@pytest.mark.parametrize(
    ("X", "model", "words"),
    [
        (cube(1), "interactions", "estimate each main effect. They cannot show curvature."),
        (cube(3), "interactions", "each main effect and two-factor interaction. They cannot show curvature."),
        (with_centres(cube(2), 2), "interactions", "interaction. Centre points show curvature, but not"),
        (COMPOSITE, "quadratic", "two-factor interaction. They show how each factor"),
        (with_products(cube(2), [0, 1]), "interactions", "certain interactions (A + BC; B + AC; and 1 more)"),
        (with_products(cube(3), [0, 1, 2]), "interactions", "apart: AB + CD; AC + BD; and 1 more."),
        (with_products(cube(3), [0, 1, 2]) * [1, 1, 1, -1], "interactions", "apart: AB - CD; AC - BD;"),
        (cube(3)[1:], "linear", "but not all interactions, which may bias them"),
        (cube(4)[2:], "interactions", "each main effect and two-factor interaction"),
        (cube(4)[[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 15]], "linear", "which may bias them"),
        (np.vstack([2 * np.eye(5) - 1, 1 - 2 * np.eye(5)]), "linear", "which do not bias them"),
        (PLACKETT_BURMAN[:, :5], "linear", "which may bias them"),
        (BLENDS, "mixture quadratic", "each component, and whether two"),
        (np.eye(3), "mixture linear", "each component, but not whether two"),
    ],
)
def test_the_model_is_the_fullest_that_the_runs_allow_and_the_verdict_says_what_that_is(X, model, words):
    outcome = analysed(X)
    assert outcome.result.model == model
    assert words in text_of(outcome, "reach")
    assert weights(outcome.findings) == {"reach": Weight.NOTE, "not-done": Weight.DOUBT}


def test_blocks_take_up_their_own_shift_and_may_hide_an_interaction():
    blocks = TWICE.prod(axis=1)
    y = 3 * TWICE[:, 0] + 7 * blocks + noise(8)
    outcome = analysed(np.c_[TWICE, blocks], y, factors=["A", "B", "Block"], room={"variables": 3})
    fit = OLS(y, np.c_[TWICE, blocks, np.ones(8)]).fit()
    assert "The blocks hide AB." in text_of(outcome, "reach")
    assert_close(outcome.result.charted.fitted.t, fit.tvalues[:2])
    assert cells(outcome.tables.sections[1])["ANOVA of y"][-1] == "Blocks"


def test_a_model_may_be_chosen_by_the_factors_names_and_a_factor_outside_it_may_be_anything():
    X = cube(3)
    outcome = analysed(X, X @ [1, 0, -2] + noise(8), {"Model": "Heat+Flow"}, ["Heat", "Time", "Flow"])
    assert outcome.result.model == "A+C"
    assert [headline(outcome, f"Best {letter}").value for letter in "ABC"] == [1, "any", -1]
    assert outcome.tables.room.classes == 6 + 3  # the fullest model's terms, and some to spare
    assert analysed(BLENDS, settings={"Model": " Linear"}).result.model == "mixture linear"


def test_only_short_names_that_differ_stand_for_themselves():
    assert analysed(cube(2), factors=["pH", "T (K)"]).result.planned.labels[:2] == ["pH", "T"]
    assert analysed(cube(2), factors=["pH", "Tmp"]).result.planned.labels[:2] == ["A", "B"]


def test_an_aliased_effect_keeps_its_letters():
    X = with_products(cube(3), [0, 1, 2])
    outcome = analysed(X, 5 * X[:, 0] * X[:, 1] + noise(8), factors=["Heat", "Time", "Flow", "Salt"])
    assert "Heat*Time (AB + CD)" in cells(outcome.tables.sections[0])["Effects on y"]
    assert plotted(outcome, "Interaction names")[1].endswith("at Time 1 (mixed: AB + CD)")


def test_named_levels():
    X = list(product([10, 20], ["tin", "zinc", "iron"])) * 2
    means = np.array([[1, 5, 3], [2, 9, 4]])
    outcome = analysed(X, np.r_[means.ravel() - 0.1, means.ravel() + 0.1], factors=["Time", "Metal"])
    assert [headline(outcome, "Best A").value, headline(outcome, "Best B").value] == [20, "zinc"]
    assert text_of(outcome, "best-at-edge").endswith("the range of Time, so better ones may lie beyond.")
    assert plotted(outcome, "Interaction names")[0] == "Metal tin, zinc, iron, at Time 10"
    assert_close(line(outcome, "Interaction 2"), np.c_[[-1, 0, 1], means[1]])
    assert outcome.tables.drawn.contours is None
    assert not outcome.remarks


def test_a_level_that_one_run_has_is_a_doubt():
    outcome = analysed([["old"], ["new"], ["nwe"], ["OLD"], ["new"], ["odl"]], noise(6))
    assert weights(outcome.remarks) == {"lone-level": Weight.DOUBT}
    assert "row 4, column 2" in text_of(outcome, "lone-level")
    assert "curvature" not in text_of(outcome, "reach")
    assert outcome.tables.drawn.interaction is None


def test_an_effect_is_significant_only_under_alpha():
    y = 0.15 * TWICE[:, 0] + noise(8)
    fit = OLS(y, quadratic(TWICE)[:, :4]).fit()
    least_p = fit.pvalues[1:].min()
    under = analysed(TWICE, y, {"Alpha": least_p * 1.01})
    assert weights(under.verdicts[1] + under.verdicts[2]) == {
        "effects": Weight.GOOD,
        "best-at-edge": Weight.NOTE,
    }
    assert text_of(under, "effects").endswith(f"judged by the replicates: A {2 * fit.params[1]:+.3g}.")
    over = analysed(TWICE, y, {"Alpha": least_p * 0.99})
    assert weights(over.verdicts[1] + over.verdicts[2]) == {
        "no-effect": Weight.DOUBT,
        "best-by-chance": Weight.NOTE,
    }


def test_without_spare_runs_the_effects_are_judged_by_lenths_method():
    X = with_products(cube(3), [0, 1], [0, 2], [1, 2], [0, 1, 2])
    effects = np.array([20, 1, -2, 0.5, 1.5, -0.8, 1.2])
    outcome = analysed(X, X @ effects / 2, {"Model": "linear"})
    fitted = outcome.result.charted.fitted
    pseudo_error = 1.5 * np.median(np.abs(effects[1:]))
    assert fitted.judged_by is Yardstick.LENTH
    assert_close(fitted.p, 2 * stats.t.sf(np.abs(effects) / pseudo_error, 7 / 3))
    assert text_of(outcome, "effects").endswith("Lenth's method: A +20.")
    assert not plotted(outcome, "Fitted: x")
    assert headline(outcome, "Predicted").about == "y"
    one_spare_run = analysed(
        with_centres(X, 2), with_centres(X, 2) @ effects + noise(10), {"Model": "linear"}
    )
    assert not one_spare_run.verdicts[3]


def test_runs_that_leave_no_error_are_a_doubt():
    outcome = analysed(np.eye(3), [1, 2, 4])
    assert weights(outcome.verdicts[1] + outcome.verdicts[3]) == {"no-error": Weight.DOUBT}


def test_curvature_at_the_centre_points_puts_the_best_settings_in_question():
    X = with_centres(cube(2), 4)
    flat = X[:, 0] + noise(8)
    assert weights(analysed(X, flat).verdicts[2]) == {"best-at-edge": Weight.NOTE}
    bent = flat + np.repeat([0, 5], 4)
    outcome = analysed(X, bent)
    assert weights(outcome.verdicts[2]) == {"best-ignores-curvature": Weight.NOTE}
    effects = cells(outcome.tables.sections[0])
    assert effects["Effects on y"] == ["A", "B", "AB", "Curvature"]
    assert_close(effects["Effect"][-1], bent[4:].mean() - bent[:4].mean())


def test_best_settings_at_either_end_of_a_range_are_at_the_edge():
    outcome = analysed(TWICE, TWICE @ [1, -2] + noise(8))
    assert "the end of the range of A, B," in text_of(outcome, "best-at-edge")


def test_a_flat_response_has_no_best_settings_and_one_without_a_goal_needs_none():
    assert weights(analysed(TWICE, np.repeat([1, 2], 4)).verdicts[2]) == {"no-best": Weight.NOTE}
    without_goal = analysed(COMPOSITE, YIELDS, {"Goal": "none"})
    assert not without_goal.verdicts[2]
    assert np.isnan(headline(without_goal, "Best A").value)


def test_a_run_is_wild_only_under_alpha_shared_among_the_runs():
    y = YIELDS + 0.8 * np.eye(12)[9]
    shared_p = OLS(y, quadratic(COMPOSITE)).fit().outlier_test("bonferroni")[9, 2]
    assert not analysed(COMPOSITE, y, {"Alpha": shared_p * 0.99}).verdicts[3]
    outcome = analysed(COMPOSITE, y, {"Alpha": shared_p * 1.01})
    assert weights(outcome.verdicts[3]) == {"wild-run": Weight.DOUBT}
    assert text_of(outcome, "wild-run").startswith("Run Row 11 is")
    assert cells(outcome.tables.samples)["Flag"] == [*[""] * 9, "outlier", "", ""]
    assert plotted(outcome, "Order: names")[0] == "Row 11"


@pytest.mark.parametrize(
    ("count", "expected"),
    [(3, {"little-error": Weight.NOTE}), (4, {"little-error": Weight.NOTE}), (5, {"wild-run": Weight.DOUBT})],
)
def test_it_takes_three_spare_runs_to_estimate_the_error_and_to_find_a_wild_one(count, expected):
    x = np.array([0, 1, 3, 7, 15])[:count]
    y = x + noise(count) + 1000 * (x == 1)
    assert weights(analysed(np.c_[x], y, {"Model": "linear"}).verdicts[3]) == expected


def test_a_model_lacks_fit_only_under_alpha():
    y = TWICE[:, 0] + 0.1 * TWICE.prod(axis=1) + noise(8)
    p = OLS(y, quadratic(TWICE)[:, :4]).fit().pvalues[3]  # of all that the linear model misses
    assert not analysed(TWICE, y, {"Model": "linear", "Alpha": p * 0.99}).verdicts[3]
    outcome = analysed(TWICE, y, {"Model": "linear", "Alpha": p * 1.01})
    assert weights(outcome.verdicts[3]) == {"lack-of-fit": Weight.DOUBT}


@pytest.mark.parametrize(
    ("done", "ending"),
    [
        (0, "No run has its y yet."),
        (1, "and the others are too few to analyse."),
        (6, "y: 2 runs not yet done (Row 8, Row 9), left out, with 1 term of the model."),
        (7, "y: 1 run not yet done (Row 9), left out."),
    ],
)
def test_runs_not_yet_done_are_a_doubt_and_leave_the_tables_their_shape(done, ending):
    X = cube(2).repeat(2, axis=0)
    y = X @ [1, 2] + noise(8)
    finished = analysed(X, y)
    y[done:] = np.nan
    outcome = analysed(X, y)
    assert weights(outcome.remarks) == {"not-done": Weight.DOUBT}
    assert text_of(outcome, "not-done").endswith(ending)
    assert headline(outcome, "Runs done").value == done
    assert list(cells(outcome.tables.plots)) == list(cells(finished.tables.plots))
    assert [len(column.values) for column in outcome.tables.sections[0]] == [3] * 5


def test_a_plan_draws_its_runs_and_nothing_else():
    plan = analysed(COMPOSITE)
    assert plotted(plan, "Contour names") == [" "] * 5
    assert plotted(plan, "Interaction names") == [" "] * 2
    assert_close(plotted(plan, "Noise: line x"), [np.nan] * 2)
    assert_close(line(plan, "Design"), COMPOSITE)
    assert not line(plan, "Best").size


def test_the_samples_keep_the_rows_of_the_table():
    rows = [["exclude", "spilt", 1, 99], [], ["run", "r1", -1, 1], [None, None, 1, 4], ["run", "r3", 1, 6]]
    rows += [["run", "r4", -1], ["run", "unplanned"]]
    outcome = run("design", ["Role", "Run", "A", "y"], rows, responses=["y"])
    samples = cells(outcome.tables.samples)
    assert samples["Run"] == ["spilt", "", "r1", "Row 5", "r3", "r4", "unplanned"]
    assert samples["Role"] == ["exclude", "", "run", "run", "run", "not done", "exclude"]
    assert_close(samples["Fitted y"], [np.nan, np.nan, 1, 5, 5, np.nan, np.nan])
    assert_close(plotted(outcome, "Order: x"), [3, 4, 5])
    assert outcome.tables.room.variables == 2


def test_a_single_effect_stands_at_the_half_normal_median():
    outcome = analysed([[-1], [-1], [1], [1]], [1, 3, 2, 4])
    assert_close(plotted(outcome, "Half-normal: Effects"), [stats.halfnorm.median()])


def test_two_responses_are_weighed_by_their_desirabilities():
    x = np.array([-1, -1, 1, 1])
    Y = np.c_[10 + 2 * x, 5 + x] + np.c_[[-0.1, 0.1, -0.1, 0.1]]
    goals = {"Low 1": 8, "High 1": 12, "Goal 2": "minimum", "Low 2": 3, "High 2": 7, "Charts of": 2}
    outcome = analysed(np.c_[x], Y, goals)
    # The desirabilities are (1 + x) / 2 and (2 - x) / 4, whose product is greatest at 1/2.
    figures = [
        headline(outcome, label).value for label in ("Best A", "Predicted 1", "Predicted 2", "Desirability")
    ]
    assert figures == pytest.approx([0.5, 11, 5.5, np.sqrt(3 / 4 * 3 / 8)], abs=1e-4)  # found by a search
    assert text_of(outcome, "effects").startswith("Significant effects on z")
    assert [finding.text[:7] for finding in outcome.verdicts[3]] == ["y: Very", "z: Very"]


def test_the_best_settings_wait_for_every_response_with_a_goal():
    Y = np.c_[YIELDS, np.full(12, np.nan)]
    waiting = analysed(COMPOSITE, Y)
    assert weights(waiting.verdicts[2]) == {"best-waits": Weight.NOTE}
    assert cells(waiting.tables.samples)["Role"] == ["run"] * 12
    assert weights(analysed(COMPOSITE, Y, {"Goal 2": "none"}).verdicts[2]) == {"best": Weight.NOTE}


@pytest.mark.parametrize(
    ("X", "settings", "words"),
    [
        ([[1]], {}, "2 to 1,000 runs; this has 1 and 1"),
        ([[], []], {}, "1 to 30 factors .* this has 0 and 2"),
        ([[1, 5], [2, 5]], {}, "B is the same in every run"),
        ([[1], [2], ["x"]], {}, "row 4, column 2 is text"),
        ([[1], [2], [None]], {}, "row 4, column 2 is blank. Type a number"),
        ([[1], [2], ["x"], [None]], {}, "row 5, column 2 is blank. Fill it in"),
        (TWICE, {"Charts of": 2}, "from 1 to 1; it is 2"),
        (with_centres(cube(2), 2), {"Model": "quadratic"}, "cannot tell the factors' squares apart"),
        (BLENDS, {"Model": "A+B"}, "must be a mixture model"),
    ],
)
def test_unusable_runs_and_settings_are_refused(X, settings, words):
    with refused(words):
        analysed(X, noise(len(X)), settings)


def test_unusable_responses_are_refused():
    header = ["Role", "A", *"stuvwxyz"]
    rows = [["run", -1], ["run", 1]]
    assert len(run("design", header, rows, responses=header[2:]).result.responses) == 8
    with refused("up to 8 responses"):
        run("design", header, rows, responses=header[1:])
    with refused("needs the headings of its Responses"):
        run("design", header, rows)
    with refused("row 3, column 3 is text"):
        run("design", header[:3], [["run", -1, 1], ["run", 1, "n.d."]], responses=["s"])


@pytest.mark.parametrize("room", [{"variables": 3}, {"responses": 2}, {"classes": 2}])
def test_a_table_that_no_longer_fits_its_sheets_is_refused(room):
    with refused("press Refresh"):
        analysed(TWICE, room=room)
