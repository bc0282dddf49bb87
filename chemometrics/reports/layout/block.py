"""A rectangle of cells on a named sheet, which formulas and charts can refer to."""

from dataclasses import dataclass, replace

from xlsxwriter.utility import quote_sheetname

from chemometrics.xlsx.addresses import Area, column_letters


@dataclass(frozen=True)
class Block:
    """Zero-based. In an f-string it is its absolute address; `block["RMSECV"]` is a named column."""

    sheet: str
    top: int
    left: int
    rows: int = 1
    columns: int = 1
    header: tuple[str, ...] = ()

    @property
    def corners(self) -> Area:
        """Its rectangle: top, left, bottom and right, in the order that XlsxWriter takes them."""
        return Area(self.top, self.left, self.top + self.rows - 1, self.left + self.columns - 1)

    def __str__(self) -> str:
        return f"{quote_sheetname(self.sheet)}!{self.corners.absolute_address}"

    @property
    def relative(self) -> str:
        """The address that moves with each cell of a conditional format."""
        return self.corners.address

    def whole_column(self, index: int) -> str:
        """The address of the sheet's entire column; `index` counts from the block's left, and may pass it."""
        letters = column_letters(self.left + index)
        return f"{quote_sheetname(self.sheet)}!${letters}:${letters}"

    def __getitem__(self, name: str) -> "Block":
        return self.column(self.header.index(name))

    def part(self, rows: slice = slice(None), columns: slice = slice(None)) -> "Block":
        """Some of its rows and columns, sliced like a list's items."""
        down = range(self.rows)[rows]
        across = range(self.columns)[columns]
        return Block(
            sheet=self.sheet,
            top=self.top + down[0],
            left=self.left + across[0],
            rows=len(down),
            columns=len(across),
            header=self.header[columns],
        )

    def column(self, index: int) -> "Block":
        """One of its columns; -1 is the last."""
        return self.part(columns=slice(index, index + 1 or None))

    def row(self, index: int) -> "Block":
        """One of its rows; -1 is the last."""
        return self.part(rows=slice(index, index + 1 or None))

    def cell(self, row: int, column: int = 0) -> "Block":
        """One of its cells, counted from its top left."""
        return self.row(row).column(column)

    @property
    def row_labels(self) -> "Block":
        """The column at its left."""
        return Block(self.sheet, self.top, self.left - 1, self.rows)

    @property
    def with_header(self) -> "Block":
        """The block and the row above it."""
        return replace(self, top=self.top - 1, rows=self.rows + 1)
