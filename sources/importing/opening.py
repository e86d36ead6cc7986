"""Opens a file, and picks the tables in it that hold one kind's rows."""

import datetime
from collections.abc import Mapping

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from sources.cells.values import CellValue
from sources.geography.features import Property
from sources.geography.layers import Layer, looks_like_layer, read_layers
from sources.importing.layout import ImportTable, find_table
from sources.importing.plan import Answers, Question
from sources.importing.vocabulary import Vocabulary
from sources.importing.weather_formats import downloaded_table
from sources.spreadsheets.files import Sheet, Unreadable, read_sheets

ALL = "*"


def open_tables(content: bytes, vocabulary: Vocabulary, settling: Answers, notes: list[str]) -> list[ImportTable]:
    if looks_like_layer(content):
        layers = read_layers(content)
        tables = [_layer_table(layer, vocabulary) for layer in layers]
        notes += [note for layer in layers for note in layer.notes]
    else:
        sheets = read_sheets(content)
        weather = "station" in vocabulary.labels and downloaded_table(sheets, settling, notes)
        if weather:
            return [weather]
        tables = [find_table(sheet, vocabulary) for sheet in sheets]
    filled = [table for table in tables if table.rows]
    best = max(tables, key=lambda table: (not table.sheet.hidden, table.score), default=None)
    if not filled or (best and not best.rows and best.score > 2 * max(table.score for table in filled)):
        raise ValidationError(_("The file has no rows to import."))
    if len(filled) == 1:
        return filled
    shown = [table for table in filled if not table.sheet.hidden] or filled
    likely = [table for table in shown if 2 * table.score > max(other.score for other in shown)] or shown
    options = {table.sheet.name: table.sheet.name for table in filled} | {ALL: _("All that have these columns")}
    question = Question("sheet", _("Several sheets could hold the rows. Which is meant?"), options)
    if len(likely) == 1 and "sheet" not in settling.plan.answers:
        settling.questions["sheet"] = question
        chosen = likely
    else:
        name = settling.answer(question)
        chosen = likely if name == ALL else [table for table in filled if table.sheet.name == name]
    others = [table.sheet.name for table in filled if not any(table is one for one in chosen)]
    if others:
        notes.append(_("Sheets not used: %(sheets)s.") % {"sheets": ", ".join(others)})
    return chosen


def _layer_table(layer: Layer, vocabulary: Vocabulary) -> ImportTable:
    names = list({name: None for feature in layer.features for name in feature.properties if name != "geometry"})
    rows: list[list[CellValue]] = [
        [*(_cell(feature.properties.get(name)) for name in names), feature.geometry or ""] for feature in layer.features
    ]
    for row, feature in zip(rows, layer.features, strict=True):
        if feature.fault:
            row[-1] = Unreadable(feature.fault, "shape")
    headings: list[tuple[str, ...]] = [(name,) for name in (*names, "geometry")]
    score = sum(bool(vocabulary.meaning(parts)) for parts in headings)
    sheet = Sheet(layer.name, [[*names, "geometry"], *rows], [])
    return ImportTable(sheet, headings, dict(enumerate(rows, 1)), 1, score, is_layer=True)


def _cell(value: Property) -> CellValue:
    """Flatten a feature's attribute into what a cell can hold."""
    if isinstance(value, Mapping) and len(value) == 1:  # DataV writes a parent as {"adcode": 450100}.
        (value,) = value.values()
    if value is None:
        return ""
    if isinstance(value, str | int | float | datetime.date):
        return value
    if isinstance(value, Mapping):
        return str(value)
    return ";".join(map(str, value))
