"""The columns that a kind's files may have, and the words for them."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

from django.db import models
from django.utils.translation import gettext_lazy as _

from sources.cells import units
from sources.fields import Quantity
from sources.importing.header_reading import HeaderReader
from sources.synonyms import synonyms
from sources.text import folded, in_every_language

ERROR_HEADING = _("Import errors")  # The column that a refusal's workbook adds.
# Columns that are no field, but help to fill one.
HELPING = {
    "year": _("Year"),
    "city": _("City"),
    "efficiency": _("Control efficiency"),
    "efficiency_dust": _("Dust removal efficiency"),
    "fuel": _("Fuel"),
    "furnace": _("Furnace type"),
    "lonlat": _("Longitude and latitude"),
    "start_lonlat": _("Start coordinates"),
    "end_lonlat": _("End coordinates"),
    "in_use": _("In use or retired"),
    "station": _("Station"),
    "month": _("Month"),
    "day": _("Day of the month"),
    "hour": _("Hour"),
    "minute": _("Minute"),
}
_BRACKETED = re.compile(r"(.+?)[(\[【](.*)[)\]】]")
# Under such a group heading, a column is not what its own header says: 极大风 over 风速, 建设单位 over 名称.
_QUALIFIED = re.compile(r"极大|最[大高低小]|阵风|高峰|峰值|(单位|公司|企业|人)( |$)")
_ASIDES = re.compile(r"[*★]|\((必填|选填|可多选|多选|required|optional)\)|:$")


FieldType = TypeVar("FieldType", bound=models.Field)


def _spelling(text: str) -> str:
    return re.sub(r"[_\-.'’]", "", folded(text))


@dataclass(frozen=True)
class Meaning:
    """What a header may be. It is `exact` if it is the field's own key or label, which imply the unit."""

    targets: tuple[str, ...]
    unit: str = ""
    exact: bool = False
    by_parts: bool = False  # Whether no list has the header, so that its cells must bear this out.


class Vocabulary:
    def __init__(self, sections: tuple[str, ...], fields: Mapping[str, models.Field], helping: tuple[str, ...]):
        self.fields = fields
        self.labels = {key: field.verbose_name for key, field in fields.items()} | {k: HELPING[k] for k in helping}
        self.known: dict[str, Meaning] = {}
        for section in sections:
            for key, names in synonyms()["headers"].get(section, {}).items():
                self.known |= {_spelling(name): Meaning((key,)) for name in names.split() if key in self.labels}
            for names, keys in synonyms()["ambiguous"].get(section, {}).items():
                self.known |= {_spelling(name): Meaning(tuple(keys)) for name in names.split()}
        for key, label in self.labels.items():
            self.known |= {_spelling(name): Meaning((key,), exact=True) for name in (*in_every_language(label), key)}
        self._reader = HeaderReader(sections, self.labels)

    @cached_property
    def spellings(self) -> dict[str, str]:
        """Every header and head of a header that means one field, with that field."""
        meanings = self._reader.heads | {spelling: meaning.targets for spelling, meaning in self.known.items()}
        return {spelling: targets[0] for spelling, targets in meanings.items() if len(targets) == 1}

    def field(self, key: str, expected: type[FieldType]) -> FieldType:
        """Return a field that is known to be of this class."""
        found = self.fields[key]
        if not isinstance(found, expected):
            raise TypeError(f"{key} is not a {expected.__name__}.")
        return found

    def unit_of(self, key: str) -> str:
        """Return the unit that a field is stored in, or "" if it has none or is no field."""
        return getattr(self.fields.get(key), "unit", "")

    def meaning(self, parts: tuple[str, ...]) -> Meaning | None:
        """Return what a column's header means, given its cells from the top row down."""
        listed = self._meaning(parts, self._single)
        return listed or self._meaning(parts, self._compound) or self._over_unknown_unit(parts)

    def _over_unknown_unit(self, parts: tuple[str, ...]) -> Meaning | None:
        """Read a known name over a cell that means nothing by itself, and so may be a unit that we do not know."""
        names = [part for part in parts if part]
        unit = ""
        if len(names) == 3 and units.is_unit(names[-1]):
            unit = names.pop()
        if len(names) != 2:
            return None
        found = self._single(names[0])
        if not found or found.targets[0] not in self.fields:
            return None
        bracketed = _BRACKETED.fullmatch(folded(names[1]))
        if bracketed and units.is_unit(bracketed[2]):
            unit = unit or bracketed[2]
        return Meaning(found.targets, unit or found.unit or names[1], found.exact)

    def _compound(self, header: str) -> Meaning | None:
        found = self._reader.read(header)
        if not found:
            return None
        return Meaning(*found, by_parts=True)

    def _meaning(self, parts: tuple[str, ...], read: Callable[[str], Meaning | None]) -> Meaning | None:
        names = [part for part in parts if part]
        unit = ""
        if len(names) > 1 and units.is_unit(names[-1]) and not self._single(names[-1]):
            unit = names.pop()
        if not names:
            return None
        group_unit = ""  # As in 控制效率(%) over TSP.
        for index, name in enumerate(names[:-1]):
            bracketed = _BRACKETED.fullmatch(folded(name))
            if bracketed and units.is_unit(bracketed[2]):
                names[index] = bracketed[1]
                group_unit = bracketed[2]
        lines = [line.strip() for line in names[-1].splitlines() if line.strip()]
        readings = ["".join(names), "".join(names[-2:])]
        if not _QUALIFIED.search(" ".join(map(folded, names[:-1]))):
            readings += [names[-1], "".join(lines[:2]), *lines[:1]]
        for text in readings:
            found = read(text)
            if found:
                unit = unit or found.unit or next(filter(units.is_unit, lines[1:]), "") or group_unit
                return replace(found, unit=unit)
        return None

    def _single(self, header: str) -> Meaning | None:
        """Return what one text means: a known name, perhaps with a unit or a remark after it."""
        text = _ASIDES.sub("", folded(header))
        found = self.known.get(_spelling(text))
        if found or len(text) >= 80:
            return found
        for split in range(len(text) - 1, 0, -1):
            found = self.known.get(_spelling(text[:split]))
            if not found:
                continue
            rest = text[split:].lstrip("/,_")
            bracketed = re.fullmatch(r"[(\[【](.*)[)\]】]", rest)
            if bracketed:
                aside = self.known.get(_spelling(bracketed[1]))  # As in 道路长度(length_km).
                if aside and aside.targets == found.targets:
                    return aside
                return Meaning(found.targets, bracketed[1], found.exact)
            if isinstance(self.fields.get(found.targets[0]), Quantity) and units.is_unit(rest):
                return Meaning(found.targets, rest, found.exact)
        return None
