import io

import openpyxl


def cells(table):
    """The header and the rows, with None for a missing value."""
    columns = [[column.name, *column.values.tolist()] for column in table.columns]
    return [[cell if cell == cell else None for cell in row] for row in zip(*columns, strict=True)]


def workbook(**sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        for row in rows:
            page.append(row)
    book.save(file)
    return file.getvalue()
