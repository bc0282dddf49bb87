import math
import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.optimize import curve_fit

from chemometrics import ChemometricsError, sheet
from chemometrics.regression.expression import FUNCTIONS, parse
from tests.files.tables import SEEDED
from tests.support import assert_refused, table

# Rates after Treloar's puromycin data. The expected values are scipy's.
SUBSTRATE = np.repeat([0.02, 0.06, 0.11, 0.22, 0.56, 1.10], 2)
RATE = np.array([76, 47, 97, 107, 123, 139, 159, 152, 191, 201, 207, 200.0])
CURVE = ("b1*x/(b2+x)", SUBSTRATE, RATE, [205, 0.08])


def value(text, x=3.0):
    return parse(text, 1, 0).evaluate(np.array([[x]]), np.zeros(0))[0][0]


def test_puromycin():
    found = table(sheet.RegressNonlinear(*CURVE))
    b, covariance = curve_fit(lambda x, b1, b2: b1 * x / (b2 + x), *CURVE[1:], xtol=1e-14, ftol=1e-14)
    assert_allclose([found["Coef"], found["SE"]], [b, np.sqrt(covariance.diagonal())], rtol=1e-6)
    squares = ((RATE - b[0] * SUBSTRATE / (b[1] + SUBSTRATE)) ** 2).sum()
    summary = dict(sheet.RegressNonlinearStats(*CURVE))
    assert_allclose([summary["SSError"], summary["SE"] ** 2, summary["DFError"]], [squares, squares / 10, 10])
    tiny = table(sheet.RegressNonlinear(CURVE[0], SUBSTRATE * 1e-9, RATE * 1e-9, [205e-9, 0.08e-9]))
    assert_allclose(tiny["Coef"], found["Coef"] * 1e-9, rtol=1e-10)


def test_a_linear_model_gives_linear_regression():
    X, w = np.column_stack([SUBSTRATE, np.arange(12.0)]), np.linspace(1, 3, 12)
    curve = ("y = B1 + b2*x1 + b3*X2", X, RATE, [0, 0, 0])
    assert_allclose(
        [row[1:7] for row in sheet.RegressNonlinear(*curve, w)[1:]],
        [row[1:7] for row in sheet.Regress(X, RATE, w)[1:]],
    )
    assert_allclose(
        sheet.PredictNonlinear(*curve, X[:2], w, 0.1, 2)[1:],
        sheet.PredictMLR(X, RATE, X[:2], w, None, 0.1, 2)[1:],
    )
    ours, linear = dict(sheet.RegressNonlinearStats(*curve, w)), dict(sheet.RegressStats(X, RATE, w))
    for name in ("R2", "AdjR2", "SE", "DurbinWatson", "MAPE"):
        assert_allclose(ours[name], linear[name])


def test_an_exact_curve_through_zero():
    x = np.arange(8.0)
    found = table(
        sheet.RegressNonlinear("b1*(1-EXP(-((x/b2)^b3)))", x, 9 * (1 - np.exp(-((x / 3) ** 0.7))), [5, 2, 1])
    )
    assert_allclose(found["Coef"], [9, 3, 0.7], rtol=1e-10)
    assert "exact" in found["t"][0].message


def test_no_answer_is_an_error():
    x = np.arange(1.0, 7)
    assert_refused(
        sheet.RegressNonlinear("b1*b2*x", x, x + np.sin(x), [1, 2]), "#NUM!", "determine b1 and b2"
    )
    assert_refused(sheet.RegressNonlinear("b1*(1-EXP(-b2*x))", x, 2 * x, [9, 0.3]), "#NUM!", "Start")
    assert_refused(sheet.RegressNonlinear("EXP(b1)*x", x, -x, 0), "#NUM!", "Start")
    assert_refused(sheet.RegressNonlinear("LN(x-b1)", x, x, 2.5), "#NUM!", "row 1")
    assert_refused(sheet.RegressNonlinear("b1+b2*x", x[:2], x[:2], [1, 1]), "#NUM!", "2 rows")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-x^2", 9),
        ("1-x^2", -8),
        ("2^x^2", 64),
        ("2^-x", 0.125),
        ("2*-x", -6),
        ("--x", 3),
        ("12/x/2", 2),
        ("10-x-2", 5),
        ("1+2*x", 7),
        ("4^50%", 2),
        ("=1.5e1 + .5", 15.5),
        ("log(1000)+LOG(8;2)+Ln(1)", 6),
        ("POWER(x,2)*PI()", 9 * math.pi),
        ("+".join("x" * 400), 1200),
    ],
)
def test_excels_precedence(text, expected):
    assert value(text) == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize("name", sorted(set(FUNCTIONS) - {"PI"}))
def test_each_function_and_its_slopes(name):
    two = {"LOG": math.log, "MAX": max, "MIN": min, "POWER": pow}
    plain = two.get(name) or {"LN": math.log, "ABS": abs}.get(name) or getattr(math, name.lower())
    b = np.array([0.3, 0.8] if name in two else [0.3])
    formula = f"{name}(b1,b2)" if name in two else f"{name}(b1)"
    found, slopes = parse(formula, 1, len(b)).evaluate(np.zeros((1, 1)), b)
    assert_allclose(found, plain(*b))
    differences = [(plain(*b + step) - plain(*b - step)) / 2e-6 for step in 1e-6 * np.eye(len(b))]
    assert_allclose(slopes[0], differences, rtol=1e-8)
    assert name in sheet.RegressNonlinear.remarks


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("b1*x**2", "powers ^"),
        ("0,5*b1", "point"),
        ("2b1", "character 2"),
        ("b1*(x", "closing bracket"),
        ("b1*x2", "only 1 column"),
        ("b1+b2", "only 1 value"),
        ("x", "no b1"),
        ("b1*EXP(1,2)", "EXP does not take 2"),
        ("b1*__import__('os')", "__IMPORT__"),
        ("(" * 41 + "b1" + ")" * 41, "nested"),
        ("b1" + "+1" * 500, "limit"),
    ],
)
def test_what_cannot_be_read_is_explained(text, words):
    assert_refused(sheet.RegressNonlinear(text, SUBSTRATE, RATE, 1), "#VALUE!", words)


def test_junk_is_read_or_refused():
    pieces = [
        *FUNCTIONS,
        *"+-*/^%(((())),;.=x1 \n\0'\"[]{}_²٣ßİé",
        "b1",
        "x1",
        "1e999",
        "1e",
        "9" * 400,
        "lambda",
        "**",
    ]
    chance, read = random.Random(0), 0
    for _ in range(50_000):
        text = "".join(chance.choices(pieces, k=chance.choice([1, 2, 3, 5, 8, 40]))) + chance.choice(
            ["b1", "*b1"]
        )
        try:
            model = parse(text, 1, 1)
        except ChemometricsError:
            continue
        assert model.evaluate(np.ones((2, 1)), np.ones(1))[1].shape == (2, 1)
        read += 1
    assert read > 500


def test_random_arithmetic_has_the_value_that_it_was_built_from():
    chance = random.Random(1)

    def build(depth):
        """Text with only the brackets that Excel needs, its precedence, and its value."""
        if not depth:
            number = chance.randint(1, 3)
            return chance.choice([(str(number), 4, float(number)), ("x", 4, 3.0), ("-x", 3, -3.0)])
        level, operator = chance.choice([(0, "+"), (0, "-"), (1, "*"), (1, "/"), (2, "^")])
        (left, a_level, a), (right, b_level, b) = (
            build(depth - 1),
            build(0 if operator in "^/" else depth - 1),
        )
        a_text, b_text = left if a_level >= level else f"({left})", right if b_level > level else f"({right})"
        result = (
            a**b
            if operator == "^"
            else a / b
            if operator == "/"
            else {"+": a + b, "-": a - b, "*": a * b}[operator]
        )
        return a_text + operator + b_text, level, result

    for _ in range(2000):
        try:
            text, _, expected = build(4)
        except ZeroDivisionError:
            continue
        assert value(text) == pytest.approx(expected, rel=1e-9), text


PIECES = [
    *"()+-*/^%,.= ",
    "x",
    "x2",
    "b1",
    "b9",
    "y",
    "1",
    "1e",
    "0.5",
    "1e999",
    "PI",
    "²",
    *(f"{name}(" for name in FUNCTIONS),
]


@SEEDED
@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join) | st.text(max_size=20))
def test_any_text_is_a_model_or_is_refused(text):
    try:
        expression = parse(text, 1, 1)
    except ChemometricsError:
        return
    with np.errstate(all="ignore"):
        assert len(expression.evaluate(np.array([[3.0], [0.0]]), np.ones(1))[0]) == 2
