"""One measurement may be stored with the dark, reference and sample signals that it was worked out from."""

import re

from chemometrics.core.errors import ChemometricsError
from chemometrics.core.labels import label_key
from chemometrics.files.part import Spectra
from chemometrics.files.table import listed
from chemometrics.files.units import quantity

_RESULTS = ("absorbance", "transmittance", "reflectance", "log(1/R)", "Kubelka-Munk", "irradiance")
_FILLING = re.compile(
    r"(?i)\b(signal|spectrum|scan|counts?|intensity|raw|norm|dn|rad|irrad|radiance|current|level|data|unitless)\b|"
    r"\[.*\]|\((?!ref|target).*\)|[\W_]"
)
_ROLES = {
    "standard": r"dark|black|white|whiteref(erence)?|ref(erence)?|background|bkg",
    "sample": r"sample|target|tgt|scope|",
    "error": r"std?(dev)?|sd|stdev|sigma|err(or)?|noise|uncertainty|variance|flags?",
    "result": r"processed|ratio|corrected",
}


def _role(heading: str) -> str:
    core = _FILLING.sub("", heading.replace("_", " ")).lower()
    role = next((role for role, pattern in _ROLES.items() if heading and re.fullmatch(pattern, core)), "")
    return (
        "result"
        if quantity(heading) in _RESULTS and role in ("", "sample") and core not in ("target", "sample")
        else role
    )


def results_among(headings: list[str]) -> list[bool] | None:
    """For the columns beside an axis, which are results; None if they are samples rather than channels."""
    if len(set(headings)) < len(headings) or len(headings) > 12:
        return None
    roles = [*map(_role, headings)]
    results = [heading for heading, role in zip(headings, roles, strict=True) if role == "result"]
    if len(results) > 1 and len(set(map(quantity, results))) == 1:  # Absorbance 1, Absorbance 2
        return None
    if not results and ("standard" not in roles or ("" in roles and roles.count("standard") < 2)):
        is_measured = roles.count("sample") == 1 and set(roles) == {"sample", "error"}
        return [role == "sample" for role in roles] if is_measured else None
    is_sure = "" not in roles or "standard" in roles
    return [role == "result" and is_sure for role in roles]


def chosen(found: list[Spectra], wanted: str | None) -> tuple[list[Spectra], list[str]]:
    """The spectra of the channel that is wanted, or else of the one result; and a note of the choice."""
    names = [*dict.fromkeys(each.channel for each in found)]
    if names == [""]:
        return found, []
    offered = listed(names, 20)
    if wanted:
        fitting = _meant(names, wanted)
        if len(fitting) != 1:
            raise ChemometricsError(
                f'--channel: "{wanted}" names {"several" if fitting else "none"} of its channels: {offered}.'
            )
    else:
        fitting = (
            names if len(names) == 1 else [*dict.fromkeys(each.channel for each in found if each.is_result)]
        )
        if len(fitting) != 1:
            raise ChemometricsError(f"It has several channels: {offered}. Choose one with --channel.")
    note = f"channel {fitting[0]}"
    if len(names) > 1:
        note += f" (--channel chooses among {offered})"
    return [each for each in found if each.channel == fitting[0]], [note]


def _meant(names: list[str], wanted: str) -> list[str]:
    """By its whole name, its start, a part of it, or its place."""
    key = label_key(wanted)
    for test in (str.__eq__, str.startswith, str.__contains__):
        if fitting := [
            name
            for name in names
            if test(label_key(name), key) and (test is str.__eq__ or not key.isdecimal())
        ]:
            return fitting
    return names[int(key) - 1 : int(key)] if re.fullmatch(r"[1-9]\d?", key, re.ASCII) else []
