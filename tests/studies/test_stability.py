"""The decision of a control study: its findings, its p-values, and the charts that a finding offers."""

import numpy as np
import pytest
import statsmodels.api as sm
from scipy import stats
from scipy.signal import lfilter

from chemometrics.core.labels import AS_REPORTED
from chemometrics.functions import ChartLaneyP, ChartLaneyU
from chemometrics.quality import changes
from chemometrics.quality.series import Counted, Measured, Variances
from chemometrics.studies.control.charting import Statistic
from chemometrics.studies.findings import Weight
from tests.studies.running import assert_close, cells, headline, refused, run, text_of, weights

random = np.random.default_rng(4)
NOISE = random.normal(size=60)
GROUPS = random.normal(size=(30, 5))
SLOW = lfilter([0.6], [1, -0.8], random.normal(size=400))[100:]
SIZES = random.integers(800, 1200, 30)
STEADY = np.c_[random.binomial(SIZES, 0.1), SIZES]
WANDERING = np.c_[random.binomial(SIZES, random.normal(0.1, 0.03, 30)), SIZES]
POINTS = np.arange(60)


def charted(readings, later=0, **settings):
    roles = ["study"] * (len(readings) - later) + ["monitor"] * later
    rows = [[role, *np.atleast_1d(row)] for role, row in zip(roles, readings, strict=True)]
    cells = {label.replace("_", " "): value for label, value in settings.items()}
    return run("control", ["Role", *(f"x{number}" for number in range(1, len(rows[0])))], rows, cells)


def obstacles(outcome):
    return {finding.code for finding in outcome.findings if finding.weight >= Weight.DOUBT}


@pytest.mark.parametrize(
    ("readings", "settings"),
    [
        (NOISE, {}),
        (1e-9 * NOISE + 1e-3, {}),
        (NOISE, {"later": 30}),
        (NOISE, {"Known_centre": 0, "Known_sigma": 1}),
        (GROUPS, {}),
        (GROUPS[:10], {}),
        (STEADY, {"Chart": "p"}),
        (STEADY, {"Chart": "np"}),
        (STEADY[:, 0] // 50, {"Chart": "readings"}),
        (WANDERING, {"Chart": "laney-p"}),
        (WANDERING, {"Chart": "laney-u"}),
        (SLOW, {"Chart": "autocorrelated"}),
    ],
)
def test_a_stable_process(readings, settings):
    outcome = charted(readings, **settings)
    assert (obstacles(outcome), outcome.decision.answer.value) == (set(), "Yes")


def with_point(readings, place, value):
    readings = readings.copy()
    readings[place] = value
    return readings


@pytest.mark.parametrize(
    ("readings", "settings", "answer", "code", "words"),
    [
        (NOISE + 4 * (POINTS >= 35), {}, "No", "step", "at about point 36"),
        (GROUPS - 3 * (np.arange(30) >= 20)[:, None], {}, "No", "step", "fell"),
        (NOISE + POINTS / 8, {}, "No", "drift", "drifts"),
        (NOISE + 4 * (POINTS // 12 == 2), {}, "No", "stretch", "from about point 25 to 36"),
        (with_point(NOISE, [9, 40], 7), {}, "No", "far-points", "10"),
        (with_point(GROUPS, 7, [-6, 6, 0, 4, -4]), {}, "No", "wide-subgroups", "(8)"),
        (GROUPS * (1 + 0.9 * (np.arange(30) >= 15))[:, None], {}, "No", "spread", "more"),
        (NOISE / (1 + 4 * (POINTS >= 20)), {}, None, "spread", "less"),
        (GROUPS + NOISE[:30, None], {}, "No", "subgroups-differ", "scatter"),
        (GROUPS + 3 * np.arange(5), {}, "Unsure", "under-dispersed", "too wide"),
        (with_point(NOISE, 45, 7), {"later": 30}, "No", "new-points-far", "(46)"),
        (with_point(NOISE, 59, 3.3), {"later": 5}, "Unsure", "new-points-beyond", "(60)"),
        (with_point(SLOW, 290, 8), {"later": 30}, "No", "new-points-far", "(291)"),
        (with_point(STEADY, 29, [190, 1000]), {"later": 5, "Chart": "p"}, "No", "new-points-far", "(30)"),
        (NOISE + 1, {"Known_centre": 0}, "No", "step", "from 0 to"),
        (NOISE, {"Known_sigma": 0.6}, "No", "spread", "more"),
        (STEADY, {"Chart": "p", "Known_centre": 0.09}, "No", "step", "rose"),
        (SLOW, {}, "Unsure", "autocorrelated", "follows"),
        (NOISE[1:] - 0.9 * NOISE[:-1] + (-1) ** POINTS[1:], {}, "Unsure", "autocorrelated", "swings"),
        (SLOW[:30].cumsum(), {"Chart": "autocorrelated"}, None, "wandering", "slowly"),
        (WANDERING, {"Chart": "p"}, "Unsure", "over-dispersed", "laney-p"),
        (NOISE + 2 * (POINTS % 5), {}, "No", "cycle", "every 5 points"),
        (NOISE + 12 * (GROUPS.ravel()[:60] > 0), {}, "Unsure", "mixed", "two groups"),
        (np.exp(NOISE), {}, "Unsure", "skewed", "logarithms"),
        (NOISE[:19], {}, "Unsure", "too-few", "19 points"),
        (1.0 * (POINTS % 9 == 0), {"Chart": "c"}, "Unsure", "too-few", "only 7"),
    ],
)
def test_each_finding(readings, settings, answer, code, words):
    outcome = charted(readings, **settings)
    assert words in text_of(outcome, code)
    assert outcome.decision.answer.value in ([answer] if answer else ["Unsure", "No"])
    assert not {"stable", "chance-signals"} & set(weights(outcome.findings)) or code in (
        "too-few",
        "wandering",
    )


def test_a_change_grows_from_nothing_through_possible_to_sure():
    answers = [charted(NOISE + size * (POINTS >= 30)).decision.answer.value for size in np.arange(0, 2, 0.02)]
    assert list(dict.fromkeys(answers)) == ["Yes", "Unsure", "No"]


def test_signals_that_chance_gives_are_marked_and_excused():
    outcome = charted(np.random.default_rng(0).normal(size=250))
    assert outcome.result.signals.sum() > 2
    assert weights(outcome.findings) == {"stable": Weight.GOOD, "chance-signals": Weight.NOTE}
    marked = ~np.isnan(cells(outcome.tables.plots)["Individual readings: Run rule"])
    causes = np.array(cells(outcome.tables.samples)["Signal"])[marked]
    assert marked.any()
    assert all("sigma" in cause or "side" in cause for cause in causes)


@pytest.mark.parametrize(("count", "code"), [(5, "excluded"), (6, "many-excluded")])
def test_exclusions_stay_in_view(count, code):
    rows = [["exclude" if row < count else "study", value] for row, value in enumerate(NOISE)]
    outcome = run("control", ["Role", "x"], rows)
    assert (code in weights(outcome.findings), headline(outcome, "Excluded").value) == (True, count)


@pytest.mark.parametrize(
    ("last_rows", "codes"),
    [
        ([["monitor", "z", None, ">105"]], {"off-the-scale", "unjudged"}),
        ([["monitor", "y", 0], ["monitor", "z", None, ">1"]], set()),
        ([["exclude", "z", 9]], {"unjudged"}),
        ([["exclude", "y", 9], ["monitor", "z", 0]], set()),
    ],
)
def test_latest_rows_that_have_no_point(last_rows, codes):
    rows = [*(["study", f"d{row}", value] for row, value in enumerate(NOISE)), *last_rows]
    rows[0].append("")
    assert obstacles(run("control", ["Role", "Sample", "x", f"x{AS_REPORTED}"], rows)) == codes


@pytest.mark.parametrize(("way", "codes"), [(1, set()), (-1, {"backwards"})])
def test_dates_that_run_backwards(way, codes):
    rows = [["study", f"2026-03-{row + 1:02}", NOISE[row]] for row in range(30)]
    assert obstacles(run("control", ["Role", "Sample", "x"], rows[::way])) == codes


def test_stages_are_judged_apart_and_named_and_an_earlier_one_is_past():
    def staged(readings):
        rows = [["study", f"d{row}", "old" if row < 30 else "new", readings[row]] for row in range(60)]
        return run("control", ["Role", "Sample", "Stage", "x"], rows)

    outcome = staged(NOISE + 9 * (POINTS >= 30))
    plots = cells(outcome.tables.plots)
    assert outcome.decision.answer.value == "Yes"
    assert plots["Individual readings: stage text"][:3] == ["old", "new", " "]
    assert plots["Individual readings: axis text"] == [
        f"d{x - 1:.0f}" for x in plots["Individual readings: axis x"]
    ]
    assert_close(headline(outcome, "Centre").value, NOISE[30:].mean() + 9)
    assert staged(with_point(NOISE, 5, 9)).decision.answer.value == "Unsure"
    assert "in the stage new" in text_of(staged(with_point(NOISE, 45, 9)), "far-points")


def test_a_known_centre_and_sigma_give_the_limits():
    outcome = charted(GROUPS, Known_centre=0.5, Known_sigma=2)
    figures = [headline(outcome, label).value for label in ("Centre", "LCL", "UCL", "Sigma")]
    assert_close(figures, [0.5, 0.5 - 6 / np.sqrt(5), 0.5 + 6 / np.sqrt(5), 2])
    with refused("between 0 and 1"):
        charted(STEADY, Chart="p", Known_centre=10)
    with refused("leave Known sigma empty"):
        charted(STEADY, Chart="p", Known_sigma=1)


@pytest.mark.parametrize(("function", "kind"), [(ChartLaneyP, "p"), (ChartLaneyU, "u")])
def test_laneys_limits(function, kind):
    counts, sizes = WANDERING.T
    rate = counts.sum() / sizes.sum()
    errors = np.sqrt(rate * (1 - rate if kind == "p" else 1) / sizes)
    sigma_z = np.abs(np.diff((counts / sizes - rate) / errors)).mean() * np.sqrt(np.pi) / 2
    assert_close(function(counts, sizes)["UCL"], rate + 3 * sigma_z * errors)
    assert_close(
        charted(WANDERING, Chart=f"laney-{kind}").result.first_chart.upper, rate + 3 * sigma_z * errors
    )


def test_the_limits_of_an_autocorrelated_process():
    charts = charted(SLOW, Chart="autocorrelated").result.charts
    assert_close(charts[Statistic.INDIVIDUALS].upper, SLOW.mean() + 3 * SLOW.std(ddof=1))
    lags = np.arange(200)
    memory = 0.2 * 0.8**lags
    correlations = sm.tsa.acf(SLOW, nlags=1)[1] ** np.abs(lags - lags[:, None])
    assert_close(
        charts[Statistic.EWMA].upper,
        SLOW.mean() + 3 * SLOW.std(ddof=1) * np.sqrt(memory @ correlations @ memory),
    )


def test_a_stretchs_score_is_that_of_a_regression_or_of_a_likelihood_ratio():
    ends, inside = (np.array([10]), np.array([18])), (POINTS[:30] >= 10) & (POINTS[:30] < 18)
    given = {"places": POINTS[:30], "weights": SIZES.astype(float)}
    fit = sm.WLS(NOISE[:30], np.c_[np.ones(30), NOISE[30:], inside], SIZES).fit()
    assert_close(Measured(values=NOISE[:30], previous=NOISE[30:], **given).scores(*ends), fit.tvalues[2:])
    table = [[STEADY[rows, 0].sum(), np.ptp(STEADY[rows].sum(axis=0))] for rows in (inside, ~inside)]
    ratio = stats.chi2_contingency(table, correction=False, lambda_="log-likelihood").statistic
    assert_close(Counted(values=STEADY[:, 0] / SIZES, is_fraction=True, **given).scores(*ends) ** 2, [ratio])
    variances = Variances(places=POINTS[:2], values=GROUPS[:2].var(axis=1, ddof=1), weights=np.full(2, 4.0))
    score = variances.scores(np.array([0]), np.array([1]))
    assert score**2 == pytest.approx(stats.bartlett(*GROUPS[:2]).statistic, rel=0.05)


@pytest.mark.parametrize("search", [changes.step, changes.drift, changes.stretch])
def test_a_search_keeps_its_risk(search):
    rows = np.random.default_rng(1).normal(size=(1000, 30))
    found = sum(search(Measured(places=POINTS[:30], values=row, weights=np.ones(30))).p < 0.1 for row in rows)
    assert 50 <= found <= stats.binom.ppf(0.999, 1000, 0.1)
