"""Asks whether what a sheet shows struck out still counts, and takes it out if not."""

from collections import defaultdict
from collections.abc import Sequence

from django.utils.translation import gettext as _

from sources.cells import is_empty
from sources.importing.converters.base import Converter
from sources.importing.layout import ImportTable
from sources.importing.matching import Match
from sources.importing.plan import SKIP, Question

KEY = "struck"
NAMING = ("code", "name", "plant")


def struck_columns(table: ImportTable, matches: Sequence[Match]) -> dict[int, list[Match]]:
    """Return, by row number, the columns in use whose cell is wholly or partly struck out."""
    used = {match.index: match for match in matches if match.target or match.taken}
    found = defaultdict(list)
    for row, column in sorted(table.sheet.struck):
        if row + 1 in table.rows and column in used and not is_empty(table.rows[row + 1][column]):
            found[row + 1].append(used[column])
    return found


def settle(converter: Converter, rows: str) -> str:
    """Leave out or keep what is struck out in `rows`, as answered, and return a note on it."""
    table, matches = converter.table, converter.matches
    text = _("Rows with struck-out text: %(rows)s. Does that text still count?") % {"rows": rows}
    options = {SKIP: _("No: leave out what is struck out"), "keep": _("Yes: read it all")}
    if converter.settling.answer(Question(KEY, text, options)) != SKIP:
        return _("Struck-out text is read like any other, in rows %(rows)s.") % {"rows": rows}
    for number, columns in struck_columns(table, matches).items():
        row = table.rows[number] = table.rows[number].copy()
        named = [match.index for match in matches if match.target in NAMING and not is_empty(row[match.index])]
        names = [match.index for match in matches if match.target == "name" and match.index in named] or named
        filled = sum(not is_empty(row[match.index]) for match in matches if match.target or match.taken)
        for match in columns:
            row[match.index] = table.sheet.struck[number - 1, match.index]
        emptied = {match.index for match in columns if is_empty(row[match.index])}
        if (names and emptied.issuperset(names)) or 2 * len(emptied) > filled:
            del table.rows[number]
            converter.left_out[_("struck-out rows")].append(number)
    return _("Struck-out text is left out, in rows %(rows)s.") % {"rows": rows}
