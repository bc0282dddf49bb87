"""The figures of a calibration, against plain refits with scikit-learn."""

import numpy as np
import pytest
from scipy import stats
from sklearn.decomposition import PCA
from sklearn.linear_model import LinearRegression
from sklearn.pipeline import make_pipeline

from tests.studies.models.simulated import (
    BANDS,
    FOREIGN,
    calibration,
    chi_square_limit,
    distances,
    left_out,
    pls,
    rmse,
    validated_distances,
)
from tests.studies.running import assert_close, cells, headline, refused


@pytest.fixture(scope="module")
def table():
    return calibration(30, 8, 2)


@pytest.fixture(scope="module")
def outcome(table):
    return table.run(Components=3)


@pytest.fixture(scope="module")
def validated(table):
    X, y = table.X, table.y
    return left_out(30, lambda kept, row: pls(X[kept], y[kept]).predict(X[row])[0])


@pytest.fixture(scope="module")
def predicted(table):
    return pls(table.X[:30], table.y[:30]).predict(table.X)


def test_the_headlines(table, outcome, validated, predicted):
    y = table.y
    errors = validated - y[:30]
    test_errors = (predicted - y)[30:38]
    expected = {
        "Suggested": 3,
        "RMSECV": rmse(errors),
        "Q2": 1 - np.mean(errors**2) / y[:30].var(),
        "RMSEP": rmse(test_errors),
        "Outliers": 0,
        "RPD": y[:30].std(ddof=1) / rmse(np.r_[errors, test_errors]),
        "Excluded": 0,
        "RMSEP with the excluded": np.nan,
    }
    assert [line.label for line in outcome.tables.all_headlines] == list(expected)
    assert_close([line.value for line in outcome.tables.all_headlines], list(expected.values()))
    assert [line.label for line in outcome.tables.all_headlines if line.is_alarm] == ["Outliers"]
    assert [line.label for line in outcome.tables.all_headlines if not line.is_on_card] == ["Suggested"]


def test_the_samples_have_the_predictions_and_distances_of_new_rows(table, outcome, validated, predicted):
    X, y = table.X, table.y
    t2, q = np.hstack([validated_distances(X[:30], Y=y[:30]), distances(X[:30], X[30:], Y=y[:30])])
    noise = rmse((validated - y[:30]) / np.sqrt(1 + 1 / 29 + t2[:30] / 28))
    half_widths = stats.t.isf(0.025, 26) * noise * np.sqrt(1 + 1 / 30 + t2[30:] / 29)
    samples = cells(outcome.tables.samples)
    assert_close(samples["Measured y"], [*y[:38], np.nan, np.nan])
    assert_close(samples["Predicted y"], [*validated, *predicted[30:]])
    assert_close(samples["Fitted y"], [*predicted[:30], *[np.nan] * 10])
    assert_close(samples["Lower y"], [*[np.nan] * 30, *predicted[30:] - half_widths])
    assert_close(samples["Upper y"], [*[np.nan] * 30, *predicted[30:] + half_widths])
    assert_close([samples["T2"], samples["Q"]], [t2, q])
    assert_close(np.abs(samples["PC2"]), np.abs(pls(X[:30], y[:30]).transform(X)[:, 1]))
    assert_close(samples["PC4"], [np.nan] * 40)

    limits = [chi_square_limit(t2[:30]), chi_square_limit(q[:30])]
    assert_close(cells(outcome.tables.sections[0])["Limit"], limits)
    by_response = cells(outcome.tables.sections[-1])
    assert_close([column[0] for column in [*by_response.values()][1:]], [y[:30].min(), y[:30].max(), *limits])
    sizes = np.abs(np.r_[validated, predicted[30:]] - y) / np.sqrt(
        1 + np.r_[1 / 29 + t2[:30] / 28, 1 / 30 + t2[30:] / 29]
    )
    is_missed = (sizes > stats.t.isf(0.025, 26) * noise) & (table.roles != "predict")
    is_unusual = (t2 > limits[0]) | (q > limits[1]) | is_missed
    assert is_missed.any()
    assert samples["Flag"] == ["unusual" if one else "" for one in is_unusual]
    assert ["reference" in reason for reason in samples["Reason"]] == list(is_missed)
    assert samples["Verdict"][:30] == [""] * 30


def test_the_tables_by_variable_and_by_component(table, outcome):
    X, y = table.X[:30], table.y[:30]
    model = pls(X, y)
    variables = cells(outcome.tables.variables)
    assert_close(variables["Coefficient y"], model.coef_[0])
    assert_close(cells(outcome.tables.sections[1])["Intercept"], model.predict(np.zeros((1, 12))))
    explained = (model.x_scores_**2).sum(axis=0) * model.y_loadings_[0] ** 2
    assert_close(variables["VIP"], np.sqrt(12 * model.x_weights_**2 @ explained / explained.sum()))
    components = cells(outcome.tables.components)
    with_two = pls(X, y, 2)
    assert components["PC"] == list(range(13))
    assert_close(components["RMSEC y"][2], rmse(with_two.predict(X) - y))
    assert_close(components["RMSEP y"][2], rmse(with_two.predict(table.X[30:38]) - table.y[30:38]))
    assert_close(components["Y explained, %"][:3:2], [0, 100 * with_two.score(X, y)])
    left_of_X = distances(X, X, 2, y)[1].sum()
    assert_close(components["X explained, %"][:3:2], [0, 100 - 100 * left_of_X / X.var(axis=0).sum() / 30])


def test_the_plots_draw_each_role_apart(table, outcome, validated, predicted):
    plots = cells(outcome.tables.plots)
    gaps = [np.nan]
    assert_close(plots["Agreement 1: Calibration"], [*validated, *gaps * 10])
    assert_close(plots["Agreement 1: Test"], [*gaps * 30, *predicted[30:38], *gaps * 2])
    assert_close(plots["Agreement 1: line x"], [table.y[:38].min(), table.y[:38].max()])
    samples = cells(outcome.tables.samples)
    assert_close(plots["Scores: x"], samples["PC1"])
    assert_close(plots["Scores: To predict"], [*gaps * 38, *samples["PC2"][38:]])
    t2_limit, q_limit = cells(outcome.tables.sections[0])["Limit"]
    assert_close(plots["Distances: line x"], [0, t2_limit, t2_limit])
    assert_close(plots["Distances: line y"], [q_limit, q_limit, 0])
    assert_close([plots["Spectra: Raw 1"], plots["Spectra: Raw 12"]], table.X[[0, 29]])
    assert_close(outcome.tables.data["Xnew"], table.X[38:])
    assert_close(outcome.tables.data["Folds"], range(1, 31))


def test_the_tests_allow_for_the_calibration_and_share_half_of_alpha():
    table = calibration(30, 5)
    X, y = table.X, table.y
    validated = left_out(30, lambda kept, row: pls(X[kept], y[kept]).predict(X[row])[0])
    predicted = pls(X[:30], y[:30]).predict(X[30:])
    errors, old_errors = predicted - y[30:], validated - y[:30]
    risk = 0.1 / 2 / 3
    welch = stats.ttest_ind(errors, old_errors - old_errors.mean(), equal_var=False)
    line = stats.linregress(predicted, y[30:])
    variances = np.array([line.stderr**2, old_errors.var(ddof=1) / validated.var() / 30])
    freedom = variances.sum() ** 2 / (variances**2 / [3, 29]).sum()
    slope_error = np.sqrt(variances.sum())
    secv = old_errors.std(ddof=1)

    tests = cells(table.run(Components=3, Alpha=0.1).tables.sections[2])
    assert_close(tests["Value"], [errors.mean(), line.slope, errors.std(ddof=1)])
    bias_limit = np.ptp(welch.confidence_interval(1 - risk)) / 2
    slope_limit = stats.t.isf(risk / 2, freedom) * slope_error
    assert_close(tests["Limit"], [bias_limit, slope_limit, secv * np.sqrt(stats.f.isf(risk, 4, 26))])
    slope_p = 2 * stats.t.sf(abs(line.slope - 1) / slope_error, freedom)
    assert_close(tests["p"], [welch.pvalue, slope_p, stats.f.sf(errors.var(ddof=1) / secv**2, 4, 26)])
    assert tests["Verdict"] == ["passes"] * 3


def test_many_samples_do_not_fail_a_fault_too_small_to_matter():
    table = calibration(300, 300)
    response = table.run(Components=3).result.responses[0]
    secv = np.std(response.validation.predicted - table.y[:300], ddof=1)
    limits = [test.limit for test in response.tests.by_name.values()]
    assert_close(limits, [0.6 * secv, 0.6 * secv / response.test.predicted.std(), 1.3 * secv])


def test_scans_of_a_test_sample_count_as_one():
    table = calibration(30, 6)
    once, thrice = (one.run(Components=3).result.responses[0].tests for one in (table, table.scanned(3)))
    # Only the divisors of the standard deviations differ.
    for name, test in once.by_name.items():
        assert thrice.by_name[name].limit == pytest.approx(test.limit, rel=0.07)
    assert not calibration(30, 2).scanned(3).run().result.responses[0].tests.were_made
    assert calibration(30, 3).run().result.responses[0].tests.were_made


def msc(reference, rows):
    slopes, offsets = np.polyfit(reference, rows.T, 1)
    return (rows - offsets[:, None]) / slopes[:, None]


def by_msc(X, y, new):
    return msc(X.mean(axis=0), X), msc(X.mean(axis=0), new)


def by_osc(X, y, new):
    """Wold's filter: the first principal score, less its regression on y, is fitted from X and removed."""
    E, new = X - X.mean(axis=0), new - X.mean(axis=0)
    t = PCA(1).fit_transform(E)[:, 0]
    within_X = E @ np.linalg.lstsq(E, y - y.mean())[0]
    t -= within_X * (within_X @ t) / (within_X @ within_X)
    removal = np.outer(np.linalg.lstsq(E, t)[0], E.T @ t / (t @ t))
    return E - E @ removal, new - new @ removal


@pytest.mark.parametrize(("steps", "correct"), [("msc", by_msc), ("osc", by_osc)])
def test_a_step_that_learns_is_learnt_again_in_each_fold(steps, correct):
    table = calibration(20)
    X, y = table.X, table.y

    def judge(kept, row):
        corrected, new = correct(X[kept], y[kept], X[row])
        return pls(corrected, y[kept], 2).predict(new)[0]

    samples = cells(table.run(Components=2, Preprocessing=steps).tables.samples)
    assert_close(samples["Predicted y"], left_out(20, judge))


def test_the_method_pcr(table):
    X, y = table.X, table.y
    model = make_pipeline(PCA(2), LinearRegression())
    validated = left_out(30, lambda kept, row: model.fit(X[kept], y[kept]).predict(X[row])[0])
    samples = cells(table.run(Components=2, Method="PCR").tables.samples)
    assert_close(samples["Predicted y"], [*validated, *model.fit(X[:30], y[:30]).predict(X[30:])])


def test_the_method_simpls_differs_from_pls_for_two_responses():
    table = calibration(30, 0, 3)
    table.responses["z"] = table.amounts[:, 1] - table.amounts[:, 0] / 2
    Y = np.column_stack(list(table.responses.values()))[:30]
    E = table.X[:30] - table.X[:30].mean(axis=0)
    # De Jong's two weights: the second is orthogonal to the first loading.
    covariances = E.T @ stats.zscore(Y)
    first = np.linalg.svd(covariances)[0][:, 0]
    loading = E.T @ E @ first
    second = np.linalg.svd(covariances - np.outer(loading, loading @ covariances) / (loading @ loading))[0][
        :, 0
    ]
    scores = table.X @ np.c_[first, second]
    expected = LinearRegression().fit(scores[:30], Y).predict(scores[30:])[:, 1]
    by_simpls, by_pls = (
        cells(table.run(Components=2, Method=name).tables.samples) for name in ("simpls", "pls")
    )
    assert_close(by_simpls["Predicted z"][30:], expected)
    assert np.abs(by_pls["Predicted z"][30:] - expected).max() > 1e-6


def test_opls_predicts_as_pls_with_as_many_components(table, validated):
    outcome = table.run("opls", Components=2)
    assert_close(headline(outcome, "RMSECV").value, rmse(validated - table.y[:30]))
    variance = cells(outcome.tables.sections[3])
    assert variance["Variance"] == ["predictive", "orthogonal", "orthogonal", *[""] * 4]
    assert_close(
        variance["Y, % in all"][2], 100 * pls(table.X[:30], table.y[:30]).score(table.X[:30], table.y[:30])
    )
    predictive = cells(outcome.tables.samples)["Predictive"][:30]
    correlations = [np.corrcoef(predictive, column)[0, 1] for column in table.X[:30].T]
    assert_close(cells(outcome.tables.variables)["Correlation"], correlations)


def test_folds_by_number_and_by_a_column(table):
    X, y = table.X[:30], table.y[:30]

    def validated_in(folds):
        return [pls(X[folds != fold], y[folds != fold]).predict(X)[row] for row, fold in enumerate(folds)]

    assert_close(
        table.run(Components=3, Folds=4).result.responses[0].validation.predicted,
        validated_in(np.arange(30) % 4),
    )
    labelled = calibration(30, 8, 2)
    labelled.labels["Fold"] = np.arange(40) // 10
    assert_close(
        labelled.run(Components=3).result.responses[0].validation.predicted, validated_in(np.arange(30) // 10)
    )


def test_new_rows_get_each_verdict():
    table = calibration(30, 0, 6)
    amounts = [[5, 5, 5], [5, 5, 5], [5, 14, 5], [5, 14, 5], [8.6, 5, 5], [-4, 5, 5]]
    table.X[30:] = np.array(amounts) @ BANDS + 1 + np.outer([0, 1, 0, 1, 0, 0], 0.2 * FOREIGN)
    outcome = table.run(Components=3)
    samples = cells(outcome.tables.samples)
    assert samples["Verdict"][30:] == [
        "within the limits",
        "unlike the calibration: Q",
        "unlike the calibration: T2",
        "unlike the calibration: T2 and Q",
        "outside the calibrated range",
        "unlike the calibration: T2; outside the calibrated range",
    ]
    assert samples["Reason"][34] == "y is outside the calibrated range"
    assert samples["Flag"][30:35:4] == ["", "unusual"]
    names = {finding.code: finding.names for finding in outcome.findings if finding.code.startswith("new")}
    assert names == {"new-unlike": ["s31", "s32", "s33", "s35"], "new-out-of-range": ["s34", "s35"]}


@pytest.mark.parametrize(("end", "outward"), [(np.max, 1), (np.min, -1)])
def test_a_result_is_out_of_range_only_beyond_the_reach_of_its_interval(end, outward):
    table = calibration(30, 0, 40)
    first = end(table.y[:30]) + outward * np.linspace(0, 0.6, 40)
    table.X[30:] = np.c_[first, np.full((40, 2), 5)] @ BANDS + 1
    samples = cells(table.run(Components=3).tables.samples)
    nearer = np.array(samples["Lower y" if outward > 0 else "Upper y"][30:])
    is_beyond = outward * (nearer - end(table.y[:30])) > 0
    assert 5 < is_beyond.sum() < 35
    assert ["range" in verdict for verdict in samples["Verdict"][30:]] == list(is_beyond)


def test_each_response_is_judged_by_the_limits_of_its_own_samples():
    table = calibration(50, 0, 2)
    is_other_product = np.arange(52) % 2 == 1
    table.X[is_other_product] += FOREIGN
    table.responses["z"] = np.where(
        is_other_product, np.nan, table.amounts[:, 1] + table.y - table.amounts[:, 0]
    )
    outcome = table.run(Components=4)
    samples = cells(outcome.tables.samples)
    assert [verdict[:6] for verdict in samples["Verdict y"][50:]] == ["within", "within"]
    assert [verdict[:6] for verdict in samples["Verdict z"][50:]] == ["within", "unlike"]
    assert [verdict[:6] for verdict in samples["Verdict"][50:]] == ["within", "unlike"]
    assert "the model of z" in samples["Reason"][51]
    assert headline(outcome, "Outliers").value == 0
    q = validated_distances(
        table.X[:50:2], 4, np.c_[stats.zscore(table.y[:50:2]), stats.zscore(table.responses["z"][:50:2])]
    )[1]
    # Y is autoscaled again in each fold there, and once here.
    assert cells(outcome.tables.sections[-1])["Q limit"][1] == pytest.approx(chi_square_limit(q), rel=0.02)


def test_the_limits_come_from_the_ordinary_samples():
    table = calibration(30)
    table.X[4] += 3 * FOREIGN
    t2, q = np.delete(validated_distances(table.X, Y=table.y), 4, axis=1)
    assert_close(
        cells(table.run(Components=3).tables.sections[0])["Limit"],
        [chi_square_limit(t2), chi_square_limit(q)],
    )


def test_a_wrong_reference_lends_the_model_no_range():
    table = calibration(30)
    table.y[4] = 14
    assert_close(
        table.run(Components=3).result.responses[0].ends, [table.y.min(), np.delete(table.y, 4).max()]
    )


@pytest.mark.parametrize("unit", [1, 1e-9])
@pytest.mark.parametrize(
    ("decimals", "passes", "fails"), [(1, 0.14, 0.16), (2, 0.014, 0.016), (12, 1e-5, 1e-3)]
)
def test_amounts_that_sum_to_100_have_a_limit_at_their_rounding(unit, decimals, passes, fails):
    table = calibration(30, 0, 3)
    two = (5 * table.amounts[:, :2]).round(decimals)
    table.X = np.c_[two, 100 - two.sum(axis=1)]
    # Half a last digit in each of the three puts the sum off by 1.5 digits.
    table.X[30:] = [[25, 25, 50 + passes], [25, 25, 50 + fails], [0, 0, 0]]
    table.X *= unit
    verdicts = cells(table.run(Components=2, Scaling=1).tables.samples)["Verdict"][30:]
    assert [verdict[:6] for verdict in verdicts] == ["within", "unlike", "unlike"]


def test_with_a_component_for_each_variable_q_has_no_limit():
    table = calibration(30)
    table.X = table.X[:, [2, 5, 8]]
    assert np.isnan(cells(table.run(Components=3).tables.sections[0])["Limit"][1])


def test_another_value_in_a_constant_column_is_unlike_the_calibration():
    table = calibration(30, 0, 2)
    table.X[30:] = table.X[:30].mean(axis=0)
    table.X[:, 0] = [*[7.0] * 31, 7.1]
    verdicts = cells(table.run(Components=3, Scaling=3).tables.samples)["Verdict"][30:]
    assert verdicts == ["within the limits", "unlike the calibration: Q"]


def test_a_row_to_predict_may_fail_but_one_to_test_may_not():
    table = calibration(30, 1, 2)
    table.X[31, 3] = np.nan
    table.X[32, 5] = -1
    outcome = table.run(Preprocessing="log")
    samples = cells(outcome.tables.samples)
    assert samples["Flag"][31:] == ["no result"] * 2
    assert samples["Reason"][31] == "Table, row 33, column 7 is blank"
    assert "0 or less" in samples["Reason"][32]
    assert outcome.remarks[0].text.startswith("No result for 2 samples to predict; in s31,")
    for row in (30, 3):
        table.X[row, 0] = -1
        with refused(f"From Table, row {row + 2}, column 4, the row .*0 or less"):
            table.run(Preprocessing="log")


@pytest.mark.parametrize(
    ("size", "settings", "words"),
    [
        (4, {}, "at least 5 calibration samples, and there are 4"),
        (6, {"Components": 4}, "support only 3 components; Components is 4"),
        (30, {"Components": 6, "room": {"components": 5}}, "made for 5: press Refresh"),
        (30, {"room": {"variables": 11}}, "12 variables"),
        (30, {"room": {"responses": 2}}, "1 response,"),
        (30, {"room": {"samples": 29}}, "30 samples"),
        (30, {"Ranges": "5:6"}, "names no variable"),
        (30, {"Priors": "equal"}, 'no setting "Priors"'),
    ],
)
def test_refusals(size, settings, words):
    with refused(words):
        calibration(size).run(**settings)


def test_unusable_references_are_refused():
    table = calibration(30)
    table.responses["z"] = np.r_[1, 2, 3, 4, [np.nan] * 26]
    with refused("z needs values for at least 5 calibration samples; it has 4"):
        table.run()
    table.responses["z"] = np.ones(30)
    with refused("z is the same in every"):
        table.run()
    table.responses = {"y": np.r_[np.nan, table.y[1:]]}
    with refused("row 2, column 3 is blank. Type its reference"):
        table.run()
    table.roles[5] = None
    with refused("row 7, column 1 is blank. Choose"):
        table.run()
