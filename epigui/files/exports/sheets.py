"""Tables as CSV, xlsx and clipboard text. Numbers keep their digits, and text never becomes a formula."""

import csv
import datetime
import io
import math
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from epigui.errors import InputError
from epigui.files.atomic import write_atomically
from epigui.language import tr
from epigui.solver.jobs import checkpoint

_XLSX_ROWS, _XLSX_COLUMNS = 1_048_576, 16_384
_NUMBER = re.compile(r"[-+]?[0-9]*\.?[0-9]+(e[-+]?[0-9]+)?")
#: Where a spreadsheet could see a formula begin. One set to another separator also splits at ";" or ",".
_FORMULA = re.compile(r'^(?=\s*[-=+@])|(?<=[;,\t\r\n])(?=[ "]*(?:[=@]|[-+](?![0-9.]+(?:$|[ ,;)\]]))))')
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class Sheet(NamedTuple):
    title: str
    headers: Sequence[str]
    #: Of text, numbers, dates and None.
    rows: Sequence[Sequence[Any]]


def _cells(sheet: Sheet) -> Iterator[list[Any]]:
    """The headers and rows, with None for a missing number and text for an infinite one."""

    def plain(cell: Any) -> Any:
        if isinstance(cell, str):
            return _NOT_XML.sub(" ", cell)
        if cell is None or isinstance(cell, datetime.date):
            return cell
        return float(cell) if math.isfinite(cell) else None if math.isnan(cell) else str(float(cell))

    for row in (sheet.headers, *sheet.rows):
        checkpoint()
        yield [plain(cell) for cell in row]


def delimited(sheet: Sheet, separator: str = ",", decimal: str = ".") -> str:
    """Text that a spreadsheet would take for a formula gets the apostrophe that marks it as text."""

    def text(cell: Any) -> str:
        if isinstance(cell, str):
            return cell if _NUMBER.fullmatch(cell) else _FORMULA.sub("'", cell)
        return repr(cell).removesuffix(".0").replace(".", decimal) if isinstance(cell, float) else str(cell or "")

    output = io.StringIO()
    csv.writer(output, delimiter=separator).writerows(map(text, row) for row in _cells(sheet))
    return output.getvalue()


def workbook(sheets: Sequence[Sheet]) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font

    if any(len(each.rows) >= _XLSX_ROWS or len(each.headers) > _XLSX_COLUMNS for each in sheets):
        raise InputError(tr("The table is too large for an xlsx file. Save it as CSV."))
    book = Workbook()
    book.remove(book.active)
    for sheet in sheets:
        page = book.create_sheet(re.sub(r"[^\w ,.()-]", " ", sheet.title)[:28].strip() or None)
        page.freeze_panes = "A2"
        for line, row in enumerate(_cells(sheet), 1):
            for place, value in enumerate(row, 1):
                cell = page.cell(line, place, None if value == "" else value)
                if isinstance(cell.value, str):
                    cell.data_type = "s"
                if line == 1:
                    cell.font = Font(bold=True)
        for column in page.iter_cols(max_row=min(page.max_row, 100)):
            widest = max((len(cell.value) for cell in column if isinstance(cell.value, str)), default=0)
            page.column_dimensions[column[0].column_letter].width = min(max(widest + 3, 13), 60)
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def write_sheets(sheets: Sequence[Sheet], path: Path) -> None:
    """All of them to a name that ends in .xlsx; to any other, the first as CSV, marked as UTF-8 for Excel's sake."""
    as_book = path.suffix.lower() == ".xlsx"
    write_atomically(path, workbook(sheets) if as_book else delimited(sheets[0]).encode("utf-8-sig"))
