"""The sheets of a PLS calibration, for any data with one response. Each piece adds one sheet."""

from collections.abc import Sequence
from dataclasses import dataclass

from chemometrics.reports import style
from chemometrics.reports.block import Block
from chemometrics.reports.book import Book
from chemometrics.reports.charts import Chart, Series

_MODEL = "Xcal,Ycal,Components,Scaling,1"


@dataclass(frozen=True)
class Calibration:
    """Describes data that the book already has under the names Xcal, Ycal and Xnew."""

    samples: Sequence[str]
    new_samples: Sequence[str]
    variables: Block
    response: str
    variable_title: str = "Variable"


def add_model(book: Book, data: Calibration, components: int, most: int) -> None:
    page = book.page(
        "Model",
        "How many components?",
        "Each sample is left out in turn and predicted by the others. Choose where RMSECV stops falling; "
        "every sheet follows the yellow cells.",
    )
    page.setting("Components", components, "Components", f"From 1 to {most}.", between=(1, most))
    page.setting("Scaling of X", 1, "Scaling", "1 centre, 3 autoscale, 4 Pareto.", choices=(1, 3, 4))
    page.setting("Alpha", 0.05, "Alpha", "0.05 gives 95% limits and intervals.")
    page.result("Suggested", f"SelectPLS(Xcal,Ycal,{most},Scaling,1)", "By the one-sigma rule.")
    page.room_for_charts(2)
    header = ["Response", "PC", "RMSEC", "RMSECV", "R2", "Q2"]
    errors = page.table("Errors", f"CrossValPLS(Xcal,Ycal,{most},Scaling,1)", most + 1, header, padded=True)
    rows = len(data.samples)
    measured = page.array("Predicted against measured", "Ycal", rows, ["Measured"], data.samples, caption="")
    fitted = page.array("", f"PredictPLS({_MODEL})", rows, ["Fitted"], caption="")
    validated = page.array("", f"CVPredictPLS({_MODEL})", rows, ["Validated"], caption="")
    curves = [Series(name, errors["PC"], errors[name], "linepoints") for name in ("RMSEC", "RMSECV")]
    page.chart(Chart("Error against components", "Components", data.response, curves))
    points = [
        Series("Fitted", measured, fitted),
        Series("Cross-validated", measured, validated),
        Series(None, measured, measured, "thin", style.GREY),
    ]
    page.chart(Chart("Predicted against measured", f"Measured {data.response}", "Predicted", points))


def add_samples(book: Book, data: Calibration) -> None:
    page = book.page(
        "Samples",
        "Is any sample unusual?",
        "T2 is the distance within the model and Q the distance from it. Some ordinary samples pass "
        "each limit; look into those far beyond.",
    )
    rows = len(data.samples)
    t2_limit = page.result("T2 limit", 'T2Limit(ROWS(Xcal),Components,Alpha,"calibration")', name="LimitT")
    q_limit = page.result("Q limit", f"QLimitPLS({_MODEL},Alpha)", name="LimitQ")
    page.room_for_charts(2)
    T = page.array(
        "Scores and distances", "ScoresPLS(Xcal,Ycal,2,Scaling,1)", rows, ["PC1", "PC2"], data.samples
    )
    t2 = page.array("", f"T2PLS({_MODEL})", rows, ["T2"], caption="")
    q = page.array("", f"QResPLS({_MODEL})", rows, ["Q"], caption="")
    page.flag(t2, "{cell}>LimitT")
    page.flag(q, "{cell}>LimitQ")
    ellipse = page.array("T2 ellipse", f"T2Ellipse({T},Alpha,37)", 37, ["x", "y"])
    box = page.array("Limit lines", f"{{0,0;1,0;1,0}}*{t2_limit}+{{0,1;0,1;0,0}}*{q_limit}", 3, ["T2", "Q"])
    scores = [
        Series(None, T["PC1"], T["PC2"], labels=data.samples),
        Series(None, ellipse["x"], ellipse["y"], "dashed"),
    ]
    page.chart(Chart("Scores with the T2 ellipse", "PC1", "PC2", scores))
    distances = [Series(None, t2, q, labels=data.samples), Series(None, box["T2"], box["Q"], "dashed")]
    page.chart(Chart("Q against T2, with their limits", "T2", "Q", distances))


def add_variables(book: Book, data: Calibration) -> None:
    page = book.page(
        "Variables",
        "Which variables matter?",
        "A prediction is the intercept plus each raw value times its coefficient. A VIP above 1 marks "
        "a variable of more than average importance.",
    )
    page.result("Intercept", f"INDEX(CoefPLS({_MODEL}),1,1)")
    page.room_for_charts(2)
    rows = data.variables.rows * data.variables.columns
    slopes = f"MCutRows(CoefPLS({_MODEL}),1,1)"
    coefficients = page.array("Coefficients and VIP", slopes, rows, ["Coefficient"], data.variables)
    vip = page.array("", f"VipPLS({_MODEL})", rows, ["VIP"], caption="")
    for title, block in (("Coefficient", coefficients), ("VIP", vip)):
        page.chart(Chart(title, data.variable_title, title, [Series(None, data.variables, block, "line")]))


def add_predictions(book: Book, data: Calibration) -> None:
    page = book.page(
        "Predict",
        "Predict new samples",
        "Each prediction has its own interval. A red Q or T2 means that the sample is unlike the "
        "calibration, and then the interval cannot be trusted.",
    )
    page.result("T2 limit", "T2Limit(ROWS(Xcal),Components,Alpha)", "For new samples.", name="LimitNew")
    page.result("Q limit", f"QLimitPLS({_MODEL},Alpha)", name="LimitNewQ")
    rows, header = len(data.new_samples), ["Predicted", "SE", "Lower", "Upper", "DF"]
    page.below()
    found = page.table(data.response, f"IntervalPLS({_MODEL},Xnew,Alpha)", rows, header, data.new_samples)
    page.flag(page.array("", f"T2PLS({_MODEL},Xnew)", rows, ["T2"], caption=""), "{cell}>LimitNew")
    page.flag(page.array("", f"QResPLS({_MODEL},Xnew)", rows, ["Q"], caption=""), "{cell}>LimitNewQ")
    order = page.data("", [[row + 1] for row in range(rows)], ["Number"])
    dash = {
        "marker": {"type": "long_dash", "size": 9, "fill": {"color": style.GREY}, "border": {"none": True}}
    }
    series = [Series(None, order, found["Predicted"], labels=data.new_samples)]
    series += [Series(None, order, found[end], options=dash) for end in ("Lower", "Upper")]
    page.chart(
        Chart("Predictions with their intervals", "New sample", data.response, series, {"major_unit": 1})
    )
