"""Finds the rows that hold only a district's name, and head the rows of that district."""

import re
from collections.abc import Mapping

from django.utils.translation import gettext as _

from sources.cells import is_empty, plain
from sources.cells.values import CellValue
from sources.importing.layout import ImportTable
from sources.regions import RegionTree

_NUMBERING = re.compile(r"^\(?[一二三四五六七八九十0-9]+[、.)]\s*|\s*\(共?[0-9]+[个条处项家]\)$|:$")


def district_rows(table: ImportTable, tree: RegionTree) -> dict[int, str]:
    """Return the district's name by row number. Other section headings have "", since they end a district's rows."""
    if table.is_layer:
        return {}
    found = {}
    blanks = len(table.headings) - 2
    for number, row in table.rows.items():
        if row.count("") >= blanks:
            name = _lone_name(row, tree)
            if name:
                found[number] = name
    if len(found) == len(table.rows) or _is_list_of_districts(table, found):
        found = {}
    for number in table.skipped.get(_("section headings"), ()):
        row = table.sheet.rows[number - 1]
        name = _lone_name([cell for cell in row if isinstance(cell, str)], tree)
        if name or not any(plain(cell).startswith("(") for cell in row):  # （一） lies within 一、.
            found[number] = name
    return found if any(found.values()) else {}


def _lone_name(row: list[CellValue], tree: RegionTree) -> str:
    texts = {plain(cell) for cell in row if not is_empty(cell)}
    texts = {text for text in texts if not re.fullmatch(r"\(?[一二三四五六七八九十]+[、)]?", text)}
    if len(texts) != 1:
        return ""
    name = _NUMBERING.sub("", texts.pop())
    if tree.named(name):
        return name
    return ""


def _is_list_of_districts(table: ImportTable, found: Mapping[int, str]) -> bool:
    """In a table with a row for each district, one without figures heads nothing. No other row repeats a heading."""
    if not found:
        return False
    first = next(iter(found))
    column = next(index for index, cell in enumerate(table.rows[first]) if found[first] in plain(cell))
    others = [plain(row[column]) for number, row in table.rows.items() if number not in found]
    return set(others).isdisjoint(found.values()) and all(re.fullmatch(".{1,8}[区县市旗]", text) for text in others)
