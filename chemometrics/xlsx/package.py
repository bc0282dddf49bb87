"""The zip file and XML parts of a workbook."""

import io
import posixpath
import zipfile
import zlib
from collections.abc import Mapping
from typing import Any

from lxml import etree

from chemometrics.core.errors import ChemometricsError

_OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"
_LARGE = 2_000_000
_PARSER = etree.XMLParser(resolve_entities=False, no_network=True)


class Package:
    """An unpacked file. Errors call it `name`; one that unpacks to more than `most_bytes` is refused."""

    def __init__(self, content: bytes, name: str, most_bytes: float) -> None:
        self.name = name
        if content.startswith(_OLE_SIGNATURE):
            if "EncryptedPackage".encode("utf-16-le") in content:
                raise ChemometricsError(f"{name} is password-protected. Save a copy without the password.")
            raise ChemometricsError(f"{name} is in the old .xls format. Save it as .xlsx first.")
        try:
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                size = sum(member.file_size for member in archive.infolist())
                fits = size <= most_bytes
                self.parts = {part: archive.read(part) for part in archive.namelist()} if fits else {}
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
            raise self.damaged() from error
        if not fits:
            raise ChemometricsError(f"{name} unpacks to {size:,} bytes; the limit is {most_bytes:,}.")

    def damaged(self) -> ChemometricsError:
        """The error to raise for anything that no spreadsheet would have written."""
        return ChemometricsError(f"{self.name} is damaged, or is not an .xlsx workbook.")

    def xml(self, part: str, instead: bytes = b"") -> Any:
        """The root element of a part, or of what is given `instead` of its content."""
        try:
            root = etree.fromstring(instead or self.parts[part], _PARSER)
        except (KeyError, etree.XMLSyntaxError) as error:
            raise self.damaged() from error
        if root.getroottree().docinfo.doctype:  # no spreadsheet writes one, and its entities could hide cells
            raise self.damaged()
        return root

    def put(self, part: str, root: Any) -> None:
        """Replace a part by that XML."""
        self.parts[part] = as_bytes(root)

    @property
    def workbook_part(self) -> str:
        """The part that lists the sheets and the names."""
        return next(part for kind, part in self.links("").values() if kind == "officeDocument")

    @staticmethod
    def links_part(part: str) -> str:
        """The part that would hold the links of `part`."""
        folder, file = posixpath.split(part)
        return posixpath.join(folder, "_rels", f"{file}.rels")

    def links(self, part: str) -> dict[str, tuple[str, str]]:
        """The parts that `part` refers to, as id: (kind, part)."""
        folder = posixpath.dirname(part)
        return {
            link.get("Id"): (
                link.get("Type").rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, link.get("Target"))).lstrip("/"),
            )
            for link in self.xml(self.links_part(part))
        }

    def with_parts(self, changed: Mapping[str, Any]) -> bytes:
        """The file with these XML parts replaced and the others as they were."""
        return zipped(self.parts | {part: as_bytes(root) for part, root in changed.items()})


def zipped(parts: Mapping[str, bytes], *, as_on_windows: bool = False) -> bytes:
    """The file of these parts, all dated 1980. A zip file says on what system it was made."""
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for part, content in parts.items():
            entry = zipfile.ZipInfo(part)
            if as_on_windows:
                entry.create_system = 0
            level = 1 if len(content) > _LARGE else None  # a third of the time, for a fifth more bytes
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED, level)
    return file.getvalue()


def as_bytes(root: Any) -> bytes:
    """A part, from its root element."""
    return etree.tostring(root, encoding="UTF-8", standalone=True)
