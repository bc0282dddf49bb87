"""NIST's Statistical Reference Datasets, and the correct digits of our results on them."""

import math
import re
from fractions import Fraction

import numpy as np

from chemometrics import sheet
from tests.support import data_file, table

LINEAR = ["Norris", "Pontius", "NoInt1", "Filip", "Longley", *(f"Wampler{number}" for number in range(1, 6))]
ANOVA = ["SiRstv", "AtmWtAg", "SmLs01", "SmLs04", "SmLs07"]
UNIVARIATE = {"Lew": 40, "Michelso": 31, "NumAcc4": 45}  # the line at which the data start
NONLINEAR = {
    "Misra1a": "b1*(1-EXP(-b2*x))",
    "Chwirut2": "EXP(-b1*x)/(b2+b3*x)",
    "MGH09": "b1*(x^2+x*b2)/(x^2+x*b3+b4)",
    "Thurber": "(b1+b2*x+b3*x^2+b4*x^3)/(1+b5*x+b6*x^2+b7*x^3)",
    "BoxBOD": "b1*(1-EXP(-b2*x))",
    "Eckerle4": "b1/b2*EXP(-0.5*((x-b3)/b2)^2)",
    "Rat43": "b1/(1+EXP(b2-b3*x))^(1/b4)",
    "Bennett5": "b1*(b2+x)^(-1/b3)",
}


def digits(found, certified):
    """The least log relative error (absolute, where 0 is certified), up to the 15 digits that NIST gives."""
    errors = np.abs(np.subtract(found, certified)) / np.where(certified, np.abs(certified), 1)
    return -math.log10(max(np.max(errors), 1e-15))


def _read(kind, name, first_line=61):
    lines = data_file(f"nist/{kind}/{name}.dat").read_text().splitlines()
    return "\n".join(lines[: first_line - 1]), np.loadtxt(lines[first_line - 1 :], ndmin=2)


def _numbers(header, label):
    """The numbers after each line's `label`."""
    return np.array([line.split() for line in re.findall(rf"(?m){label} +([-+.\dE ]+)$", header)], float)


def linear(name):
    """X (powers, for a polynomial), y, whether there is an intercept, and the coefficients with their SEs."""
    header, data = _read("linear", name)
    certified, intercept = _numbers(header, r"^ +B\d+").T, name != "NoInt1"
    X = data[:, 1:] if data.shape[1] > 2 else data[:, 1:] ** np.arange(1, certified.shape[1] + 1 - intercept)
    return X, data[:, 0], intercept, certified


def linear_digits(name, polynomial=False):
    X, y, intercept, (coefficients, errors) = linear(name)
    rows = (
        sheet.RegressPolynomial(X[:, 0], y, X.shape[1])
        if polynomial
        else sheet.Regress(X, y, None, intercept)
    )
    found = table(rows)
    return digits(found["Coef"], coefficients), digits(found["SE"], errors)


def nonlinear_digits(name, start):
    header, data = _read("nonlinear", name)
    *starts, parameters, errors = _numbers(header, r"b\d =").T
    found = table(sheet.RegressNonlinear(NONLINEAR[name], data[:, 1], data[:, 0], starts[start - 1]))
    return min(digits(found["Coef"], parameters), 11), min(digits(found["SE"], errors), 11)


def _squares(values):
    exact = [Fraction(value) for value in values]
    mean = sum(exact) / len(exact)
    return sum((value - mean) ** 2 for value in exact)


def anova_digits(name):
    """Of F: ours, and those of exact arithmetic on the data once rounded to doubles."""
    header, data = _read("anova", name)
    (df, _, _, certified), (group, y) = _numbers(header, r"^Between \w+")[0], data.T
    within = sum(_squares(y[group == level]) for level in set(group))
    exact = (_squares(y) - within) / int(df) / (within / (len(y) - int(df) - 1))
    return digits(table(sheet.AnovaGLM(y, group))["F"][0], certified), digits(float(exact), certified)


def univariate_digits(name):
    """The same pair for the mean, the standard deviation and the first autocorrelation."""
    header, data = _read("univariate", name, UNIVARIATE[name])
    y, found = data[:, 0], table(sheet.Describe(data))
    ours = found["Mean"][0], found["SD"][0], table(sheet.AutoCorr(y, 1))["Value"][0]
    mean = sum(map(Fraction, y)) / len(y)
    centred = np.array([Fraction(value) - mean for value in y])
    exact = mean, math.sqrt(_squares(y) / (len(y) - 1)), centred[1:] @ centred[:-1] / _squares(y)
    certified = _numbers(header, r"(?:ybar| s|r\(1\)):").ravel()
    return [(digits(a, c), digits(float(b), c)) for a, b, c in zip(ours, exact, certified, strict=True)]
