"""Judges by its cells whether a column could hold a field."""

import re
from collections.abc import Callable, Sequence

from django.db import models

from sources import fields
from sources.cells import coordinates, dates, numbers, plain, units
from sources.cells.values import CellValue
from sources.importing.word_reading import reader_of, reading
from sources.text import folded

SAMPLE = 200


def fits(key: str, entry: models.Field | None, cells: Sequence[CellValue], unit: str = "") -> bool:
    """Say whether most of these filled cells can be read as the field. A code must also tell its rows apart."""
    if not cells:
        return False
    if key == "code":
        return len(set(map(plain, cells))) > 0.9 * len(cells)
    if isinstance(entry, fields.Quantity) and units.is_unit(unit) and not units.conversion(unit, entry.unit):
        return False
    can_read = _test(key, entry)
    sample = cells[:: len(cells) // SAMPLE + 1]
    readable = 0
    for cell in sample:
        try:
            readable += can_read(cell)
        except (ValueError, OverflowError):
            continue
    return 2 * readable > len(sample)


def _test(key: str, entry: models.Field | None) -> Callable[[CellValue], bool]:
    if key.endswith("lonlat"):
        return lambda cell: bool(coordinates.pair(cell))
    if isinstance(entry, fields.Longitude | fields.Latitude):
        return lambda cell: abs(coordinates.angle(cell)) <= 180
    if isinstance(entry, fields.Quantity):
        stored = entry.unit
        return lambda cell: _is_amount(cell, stored)
    if isinstance(entry, fields.Day):
        return lambda cell: 1980 < dates.moment(dates.dotted_month(cell) or cell, lambda: "dmy").year < 2100
    if isinstance(entry, fields.Listed):
        listed, known = entry, entry.spellings
        return lambda cell: _is_word(listed, known, plain(cell))
    if key == "district":
        return lambda cell: bool(re.search("[区县市旗镇乡]|街道|^[0-9]{6}|^[\u4e00-\u9fff]{2,3}$", plain(cell)))
    return lambda cell: plain(cell) not in ("是", "否")


def _is_amount(cell: CellValue, stored_unit: str) -> bool:
    _number, unit = numbers.amount(cell, lambda digits: ".")
    return units.conversion(unit, stored_unit) is not None


def _is_word(entry: fields.Listed, known: dict[str, str], text: str) -> bool:
    if isinstance(entry, fields.Choices):
        return any(folded(word) in known or reading(entry, word) is not None for word in reader_of(entry).phrases(text))
    return folded(text) in known or bool(reading(entry, text))
