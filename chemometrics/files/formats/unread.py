"""Formats that are not read: what a file is, and how to get its numbers out."""

import re

from chemometrics.core.errors import ChemometricsError

_EXPORT = "Export its spectra from {} as CSV, text or JCAMP-DX."
_ANY = _EXPORT.format("the program that made it")
_SAVE = "Save the table as CSV."
_MARKUP = re.compile(
    r'\s*(?:(<(?:\?xml\b|!DOCTYPE|!--|html\b|table\b|[a-z][\w:.-]*(?:\s+[\w:.-]+=|>\s*<)))|(\{\s*"|\[\s*[\[{])|(\{\\rtf))',
    re.IGNORECASE,
)
# A pattern for the file's start, what it is, and the remedy.
_BY_CONTENT = (
    (
        rb"Spectral Exte File",
        "a Thermo OMNIC series (.srs)",
        "Split it in OMNIC, and save .spa or .spg files.",
    ),
    (rb"NIRCAL Project File", "a Buchi NIRCal project", _EXPORT.format("NIRCal")),
    (rb"[\x01\x02]\x00.{0,256}(ISIscan|NIRSystems|NIRS DS)", "a Foss WinISI file", _EXPORT.format("WinISI")),
    (rb"AVS8", "an Avantes AvaSoft file", _EXPORT.format("AvaSoft")),
    (rb"WIT_(PR|DA)", "a WITec project", _EXPORT.format("WITec Project")),
    (rb"\x89HDF", "an HDF5 or netCDF-4 file", _ANY),
    (rb"CDF[\x01\x02\x05]", "a netCDF file", _ANY),
    (rb"\x93NUMPY", "a NumPy array", "Save it with numpy.savetxt."),
    (rb"PAR1", "a Parquet file", _SAVE),
    (rb"RD[XA]\d\n|X\n\0\0\0", "an R data file", "Save it with write.csv."),
    (rb"SQLite format 3", "an SQLite database", _SAVE),
    (rb"%PDF", "a PDF document", _ANY),
    (rb"\x89PNG|\xff\xd8\xff|GIF8|II\*\0|MM\0\*", "a picture", _ANY),
    (
        rb"\x1f\x8b|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a",
        "a compressed file",
        "Unpack it; save R data with write.csv.",
    ),
    (
        rb"PK\x03\x04.*(OOIVersion\.txt|OOISignatures\.xml|ps_\d+\.xml)",
        "an Ocean Optics .ProcSpec file",
        _EXPORT.format("OceanView"),
    ),
    (rb"PK\x03\x04.{26}\w+\.npy", "a set of NumPy arrays", "Save them with numpy.savetxt."),
)
_BY_SUFFIX = {
    suffix: (what, remedy)
    for suffixes, what, remedy in (
        (".jws", "a JASCO spectrum", _EXPORT.format("Spectra Manager")),
        (".spc", "a Shimadzu or other .spc that is not Galactic's", _ANY),
        (".trm .abs .roh .drk .ref", "an Avantes AvaSoft file", _EXPORT.format("AvaSoft")),
        (".l6s .l6m .ngs .ngc", "a Horiba LabSpec file", _EXPORT.format("LabSpec")),
        (".spe", "a Princeton Instruments file", _EXPORT.format("WinSpec or LightField")),
        (".sif", "an Andor file", _EXPORT.format("Solis")),
        (".sam", "a VIAVI MicroNIR file", _EXPORT.format("MicroNIR Pro")),
        (".nir .cal .da", "a Foss file", _EXPORT.format("WinISI or Vision")),
        (".00d .unsb", "an Unscrambler file", _EXPORT.format("the Unscrambler")),
        (".img", "an image or a streak camera's record", _ANY),
        (".sli", "an ENVI spectral library", _EXPORT.format("ENVI")),
        (".xlsb", "a binary Excel workbook", "Save it as .xlsx."),
        (".doc .docx .odt .ppt .pptx", "a document", "Copy its table into a workbook."),
    )
    for suffix in suffixes.split()
}
_CONTAINERS = {
    b"PK\3\4": (
        "a zip archive, and no workbook",
        "Unpack it, or export its spectra as CSV, text or JCAMP-DX.",
    ),
    b"\xd0\xcf\x11\xe0": ("a program's own compound file, and no .xls workbook", _ANY),
}


def refusal(content: bytes, suffix: str) -> ChemometricsError:
    """For a file that is not text, and of no format that is read."""
    ends = content[:1000] + content[-1000:]
    for pattern, what, remedy in _BY_CONTENT:
        if re.match(pattern, ends, re.DOTALL):
            return ChemometricsError(f"It is {what}, which is not read. {remedy}")
    if known := _BY_SUFFIX.get(suffix.lower()):
        return ChemometricsError(f"It is not text, and by its name {known[0]}, which is not read. {known[1]}")
    if known := _CONTAINERS.get(content[:4]):
        return ChemometricsError(f"It is {known[0]}. {known[1]}")
    return ChemometricsError(f"It is not text, nor of a binary format that is read. {_ANY}")


def check_is_plain(text: str) -> None:
    """The numbers in markup must not pass for a table."""
    if text.startswith("%PDF"):
        raise refusal(b"%PDF", "")
    if re.match(r"ENVI\s*\n", text[:20]):
        raise ChemometricsError(
            f"It is the header of an ENVI image or library, which is not read. {_EXPORT.format('ENVI')}"
        )
    if found := _MARKUP.match(text[:200]):
        what = "XML or HTML" if found[1] else "JSON" if found[2] else "an RTF document"
        raise ChemometricsError(
            f"It is {what}, which is not read. {_ANY} If Excel opens it, save it as .xlsx."
        )
