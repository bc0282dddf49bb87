"""The tables of a SIMCA classification."""

from dataclasses import dataclass

import numpy as np

from chemometrics.studies.declared import settings
from chemometrics.studies.models import tables as shared
from chemometrics.studies.models import wording
from chemometrics.studies.plotting import Line, Marks, Scatter
from chemometrics.studies.simca.result import SimcaResult
from chemometrics.studies.tables import Column, Columns, Headline, Tables, columns_of

_EDGE = np.linspace(0, 1, 21)


@dataclass(frozen=True)
class ClassDrawn:
    """The columns of one class's charts."""

    name: str
    acceptance: Scatter
    sensitivity: Column
    specificity: Column
    modelling_power: Column


@dataclass(frozen=True)
class SimcaDrawn:
    """The columns of all the charts."""

    backdrop: shared.Backdrop
    classes: list[ClassDrawn]
    coomans: Scatter | None


def tabulate(result: SimcaResult) -> Tables[SimcaDrawn]:
    """Lay the result out."""
    backdrop = shared.backdrop(result, result.most_components)
    marks = shared.marks(result)
    drawn = [_drawn(result, place, marks) for place in range(len(result.classes))]
    coomans = _coomans(result, marks) if len(drawn) > 1 else None
    scatters = [one.acceptance for one in drawn] + ([coomans] if coomans else [])
    ratios = result.judged.values
    before_name = wording.class_words(result.samples.class_names).before_name
    accepting = wording.acceptance_texts(result.predictor, result.judged, before_name)
    results = [Column("Accepted by", np.where(np.isnan(ratios[:, 0]), "", accepting))]
    results += [Column(f"Ratio {one.name}", values) for one, values in zip(drawn, ratios.T, strict=True)]
    chosen_counts = {
        settings.CLASS_COMPONENTS.of_name(one.name).label: one.model.model.components
        for one in result.classes
    }
    return Tables(
        headlines=_headlines(result),
        sections=[_rates(result), _limits(result)],
        further_headlines=_further_headlines(result),
        samples=[*shared.sample_columns(result, results), shared.verdicts(result)],
        variables=backdrop.variables + [one.modelling_power for one in drawn],
        components=[backdrop.counts, *(rate for one in drawn for rate in (one.sensitivity, one.specificity))],
        plots=backdrop.plots + [column for scatter in scatters for column in scatter.columns],
        drawn=SimcaDrawn(backdrop, drawn, coomans),
        data=shared.named_data(result),
        chosen=shared.chosen_preprocessing(result) | chosen_counts,
        decided=shared.decided(result),
        outline=shared.outline(result),
        room=shared.room_needed(result, result.most_components),
    )


def _drawn(result: SimcaResult, place: int, marks: Marks) -> ClassDrawn:
    one = result.classes[place]
    space = result.predictor.spaces[place]
    key = f"Acceptance {place + 1}"
    # On a log scale, which shows members and strangers in one picture.
    x = np.log1p(result.judged.t2[:, place] / one.limits.h0)
    y = np.log1p(result.judged.q[:, place] / one.limits.q0)
    edge_x = np.log1p(_EDGE * space.t2_limit / one.limits.h0)
    edge_y = np.log1p((1 - _EDGE) * space.q_limit / one.limits.q0)
    power = result.samples.variables.spread(one.model.modelling_power())
    return ClassDrawn(
        name=one.name,
        acceptance=Scatter(marks.cloud(key, x, y), Line.of(key, edge_x, edge_y)),
        sensitivity=Column(f"Sensitivity {one.name}", 100 * one.sensitivity_by_count),
        specificity=Column(f"Specificity {one.name}", 100 * one.specificity_by_count),
        modelling_power=Column(f"Modelling power {one.name}", power),
    )


def _coomans(result: SimcaResult, marks: Marks) -> Scatter:
    ratios = result.judged.values[:, :2]
    edge = np.log(2)
    reach = np.log1p(max(np.nanmax(ratios), 2))
    return Scatter(
        marks.cloud("Coomans", *np.log1p(ratios.T)),
        Line.of("Coomans", [0, reach, edge, edge, edge], [edge, edge, edge, reach, 0]),
    )


def _headlines(result: SimcaResult) -> list[Headline]:
    headlines = []
    for place, one in enumerate(result.classes):
        for label, shares, meaning in (
            ("Sensitivity, %", result.validation.sensitivities, "its own samples accepted, when left out"),
            ("Specificity, %", result.validation.specificities, "other classes' samples rejected"),
            ("Test sensitivity, %", result.test.sensitivities, "its test samples accepted"),
        ):
            headlines.append(Headline(label, 100 * shares[place], f"{one.name}: {meaning}"))
    about = "Of the calibration; about Alpha are, by chance"
    return [
        *headlines,
        Headline("Samples in no class", result.validation.in_no_class, about),
        shared.outlier_count(result),
    ]


def _further_headlines(result: SimcaResult) -> list[Headline]:
    test = result.test
    headlines = [
        Headline("Test specificity, %", 100 * share, f"{one.name}: other classes' test samples rejected")
        for one, share in zip(result.classes, test.specificities, strict=True)
    ]
    wrong = int(test.is_wrong.sum())
    return headlines + shared.excluded_of_classes(result, test.rows, wrong, result.excluded_wrongly)


def _rates(result: SimcaResult) -> Columns:
    return columns_of(
        {
            "Acceptance": result.samples.class_names,
            "Sensitivity, %": 100 * result.validation.sensitivities,
            "Specificity, %": 100 * result.validation.specificities,
            "Test sensitivity, %": 100 * result.test.sensitivities,
            "Test specificity, %": 100 * result.test.specificities,
        }
    )


def _limits(result: SimcaResult) -> Columns:
    classes = result.classes
    return columns_of(
        {
            "Limits": [one.name for one in classes],
            "N": [len(one.model.X) for one in classes],
            "PC": [one.model.model.components for one in classes],
            "h0": [one.limits.h0 for one in classes],
            "Nh": [one.limits.h_freedom for one in classes],
            "q0": [one.limits.q0 for one in classes],
            "Nq": [one.limits.q_freedom for one in classes],
            "Critical": [one.limits.critical for one in classes],
        }
    )
