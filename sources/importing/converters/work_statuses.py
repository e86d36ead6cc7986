"""A status of the works needs a month to start from. A row that has none keeps its tonnes, and the import says so."""

from collections import Counter

from django.utils.translation import gettext as _

from sources.cells import plain
from sources.cells.values import CellValue
from sources.importing.converters.base import ImportRow
from sources.importing.word_reading import reading
from sources.surveys import Construction
from sources.surveys.construction import RESTING
from sources.text import folded

STATUS = "work_status"


def status_if_known(cell: CellValue) -> str | None:
    """Read a status that is only counted, so that an unknown word is worth no question."""
    entry = Construction.listed_field(STATUS)
    return entry.spellings.get(folded(plain(cell))) or next(iter(reading(entry, plain(cell)) or ()), None)


class UndatedStatuses:
    """Takes the statuses out of rows, and counts them."""

    def __init__(self) -> None:
        self._counts = Counter[str]()

    def take_from(self, line: ImportRow) -> None:
        line.faults.pop(STATUS, None)
        self._counts[line.values.pop(STATUS, None)] += 1

    def notes(self) -> list[str]:
        if not self._counts:
            return []
        message = _(
            "The status of the works changes no tonnes here, since the file does not say from which month it holds "
            "(halted: %(halted)s, completed: %(finished)s). To count it, import the file as a ledger from a month "
            "(--from)."
        )
        return [message % {status: self._counts[status] for status in RESTING}]
