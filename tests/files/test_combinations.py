"""The ways of saving a table, in random combinations."""

import random

import pytest

from tests.files.tables import cells

TITLES = [
    [],
    ["NIR spectra"],
    ["# exported 2024-03-01 10:15", "# by Zoë, version 2.1"],
    ["Instrument: NIR 5000", "Date: 01.03.2024", "", "Scans: 32"],
    ["Results, batch 12; see notes", "// 32 scans"],
]


def clean_table(chance):
    width, height = chance.choice([3, 5, 12, 60]), chance.choice([4, 9, 40])
    is_spectrum = chance.random() < 0.6
    step = chance.choice([2, -4, 1.5])
    header = [1700 + step * place if is_spectrum else f"v{place}" for place in range(width)]
    rows = [[round(chance.gauss(0.5, 0.4), 5) for _ in header] for _ in range(height)]
    for name, value in (
        ("octane", lambda row: round(chance.gauss(87, 1), 1)),
        ("Sample", lambda row: f"Ö{row}"),
    ):
        if chance.random() < 0.6:
            header, rows = [name, *header], [[value(place), *row] for place, row in enumerate(rows)]
    for _ in range(chance.choice([0, 0, 3])):
        rows[chance.randrange(height)][-chance.randint(1, width)] = None
    return [header, *rows]


def saved(table, chance):
    delimiter = chance.choice([",", ", ", ";", "\t", " ", "   "])
    mark = "." if "," in delimiter else chance.choice(".,")
    gap = chance.choice(["NA", "NaN"] if " " in delimiter else ["NA", "NaN", ""])
    quote = chance.choice(["", '"'])

    def written(cell):
        return (
            quote + cell + quote
            if isinstance(cell, str)
            else gap
            if cell is None
            else str(cell).replace(".", mark)
        )

    lines = [delimiter.join(map(written, row)) for row in table]
    if chance.random() < 0.3:
        lines.insert(chance.randrange(1, len(lines)), "")
    text = chance.choice(["\n", "\r\n"]).join(
        [*chance.choice(TITLES), *lines, *chance.choice([[], [""], ["", ""]])]
    )
    return text.encode(chance.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))


@pytest.mark.parametrize("transposed", [False, True])
def test_every_combination_gives_the_clean_table(load, transposed):
    chance = random.Random(5)
    for _ in range(700):
        table = clean_table(chance)
        if transposed and table[0][0] != "Sample":
            continue
        content = saved(list(zip(*table, strict=True)) if transposed else table, chance)
        assert cells(load(content, *["--samples-in-columns"] * transposed)) == table, content
