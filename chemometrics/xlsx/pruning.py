"""Removing from a workbook what only its formulas needed."""

from collections.abc import Callable
from typing import Any

from chemometrics.xlsx.package import Package


def remove_names(package: Package, is_unwanted: Callable[[str, str], bool]) -> None:
    """Remove the defined names that `is_unwanted`, which is given each with its formula."""
    book = package.xml(package.workbook_part)
    for name in book.findall("{*}definedNames/{*}definedName"):
        if is_unwanted(name.get("name"), name.text or ""):
            name.getparent().remove(name)
    _remove_if_empty(book, "{*}definedNames")
    package.put(package.workbook_part, book)


def remove_calculation_chain(package: Package) -> None:
    """Excel would repair a file whose chain lists formulas that are gone. It makes a new one."""
    links = package.links(package.workbook_part)
    _remove_linked_parts(package, [link_id for link_id, (kind, _) in links.items() if kind == "calcChain"])


def remove_links_to(package: Package, file_name: str) -> None:
    """Remove links to that file. Formulas count links from the first, so only the last ones can go."""
    book = package.xml(package.workbook_part)
    links = package.links(package.workbook_part)
    link_ids = []
    for reference in reversed(book.findall("{*}externalReferences/{*}externalReference")):
        link_id = next(iter(reference.values()))
        _, link_part = links[link_id]
        targets = [target for _, target in package.links(link_part).values()]
        if not any(target.lower().endswith(file_name.lower()) for target in targets):
            break
        link_ids.append(link_id)
        reference.getparent().remove(reference)
    _remove_if_empty(book, "{*}externalReferences")
    package.put(package.workbook_part, book)
    _remove_linked_parts(package, link_ids)


def _remove_if_empty(book: Any, tag: str) -> None:
    for listing in book.findall(tag):
        if not len(listing):
            book.remove(listing)


def _remove_linked_parts(package: Package, link_ids: list[str]) -> None:
    links = package.links(package.workbook_part)
    parts = [links[link_id][1] for link_id in link_ids]
    _remove_entries(package, package.links_part(package.workbook_part), "Id", link_ids)
    _remove_entries(package, "[Content_Types].xml", "PartName", [f"/{part}" for part in parts])
    for part in parts:
        package.parts.pop(part, None)
        package.parts.pop(package.links_part(part), None)


def _remove_entries(package: Package, part: str, attribute: str, unwanted: list[str]) -> None:
    listing = package.xml(part)
    for entry in list(listing):
        if entry.get(attribute) in unwanted:
            listing.remove(entry)
    package.put(part, listing)
