"""The shipped factors. Each TOML file here holds one document's tables.

A row is one number, three (TSP, PM10, PM2.5), or "none" where the document gives no value for a choice.
"""

import tomllib
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Literal, NotRequired, TypedDict

from django.utils.translation import get_language, gettext

from sources.fields import Listed, Quantity
from sources.surveys import SURVEYS
from sources.text import Label
from sources.units import unit_label

FOLDER = Path(__file__).parent
_LISTED_FIRST = ("guideline", "handbook", "ap42", "local")
DOCUMENTS = (*_LISTED_FIRST, *sorted(path.stem for path in FOLDER.glob("*.toml") if path.stem not in _LISTED_FIRST))
BLANK_ROW = "unspecified"  # The row for records that leave the table's field blank.
Words = dict[str, str]  # The same text by language: zh, en.
RowValue = float | list[float] | Literal["none"]


class Document(TypedDict):
    short: Words
    title: Words
    year: NotRequired[int]


def spoken(words: Words) -> str:
    """Return the text in the reader's language."""
    if (get_language() or "zh").startswith("zh"):
        return words["zh"]
    return words["en"]


@dataclass(frozen=True, eq=False)
class FactorTable:
    key: str
    title: Words
    unit: str
    document: Document
    place: Words = field(default_factory=dict)  # Where the document prints it.
    rows: dict[str, RowValue] = field(default_factory=dict)
    rows_by: str = ""  # The survey field whose choices the rows are: `soil.texture`.
    default_for: str = ""  # The survey field that it fills in, and whose bounds a local value must keep.
    labels: dict[str, Words] = field(default_factory=dict)
    by_pollutant: bool = False
    may_differ_by: str = ""  # A survey field whose choices may have local values of their own, beside the row `all`.
    is_fraction: bool = False  # Whether its values cannot exceed 1.
    has_blank_row: bool = False
    is_switch: bool = False  # Whether it is a choice, in which 1 is on and 0 is off, and no input of a formula.

    @property
    def values_per_row(self) -> int:
        return 3 if self.by_pollutant else 1

    @property
    def kind(self) -> str:
        return self.key.partition(".")[0].replace("handbook", "stockpile")

    @property
    def name(self) -> str:
        return spoken(self.title)

    @property
    def unit_label(self) -> Label:
        return unit_label(self.unit)

    @property
    def citation(self) -> str:
        document = spoken(self.document["short"])
        if not self.place:
            return document
        return f"{document} {spoken(self.place)}"

    @property
    def document_title(self) -> str:
        return f"{spoken(self.document['short'])} {spoken(self.document['title'])}, {self.document['year']}"

    @property
    def entry(self) -> Listed:
        """The survey field whose choices the rows are."""
        kind, name = (self.rows_by or self.may_differ_by).split(".")
        return SURVEYS[kind].listed_field(name)

    @property
    def is_extensible(self) -> bool:
        return bool(self.rows_by) and self.entry.extensible

    @property
    def _input(self) -> Quantity:
        entry = SURVEYS[self.kind].entries()[self.default_for]
        if not isinstance(entry, Quantity):
            raise TypeError(f"{self.key} is the default for {self.default_for}, which is not a quantity.")
        return entry

    @property
    def most(self) -> float:
        """The largest local value that can be right."""
        if self.default_for:
            return self._input.most
        if self.key.endswith("exponent"):
            return 5
        if self.unit == "%":
            return 100
        if self.unit == "t/(m²·month)":  # About 75 times the guideline's: more is kilograms taken for tonnes.
            return 0.02
        if self.is_fraction or self.is_switch:
            return 1
        return 1e5

    @property
    def positive(self) -> bool:
        """Whether 0 cannot be right, as where a formula divides by it."""
        if self.default_for:
            return self._input.positive
        return self.key.endswith(("size", "moisture_coefficient", "roughness_length", "surface_ratio", "turnover"))

    def row_keys(self) -> list[str]:
        if self.may_differ_by:
            return ["all", *self.entry.shipped]
        if not self.rows_by:
            return list(self.rows) or ["all"]
        keys = [*(self.rows or self.entry.shipped), *(choice.key for choice in self.entry.added())]
        if self.has_blank_row:
            keys.append(BLANK_ROW)
        return keys

    def row_label(self, row: str) -> str:
        if row == BLANK_ROW:
            return gettext("%(field)s not given") % {"field": self.entry.verbose_name}
        if self.rows_by or (self.may_differ_by and row != "all"):
            return self.entry.label_of(row)
        if row in self.labels:
            return spoken(self.labels[row])
        return ""


@dataclass(eq=False)
class Factor:
    table: FactorTable
    row: str
    values: tuple[float, ...]

    @property
    def key(self) -> str:
        return f"{self.table.key}/{self.row}"

    @property
    def is_starter(self) -> bool:
        return False

    @property
    def label(self) -> str:
        return self.table.row_label(self.row)

    @property
    def source(self) -> str:
        return self.table.citation

    @property
    def citation(self) -> str:
        return " · ".join(filter(None, (self.source, self.label)))


@cache
def tables() -> dict[str, FactorTable]:
    found = {}
    for name in DOCUMENTS:
        content = tomllib.loads((FOLDER / f"{name}.toml").read_text(encoding="utf-8"))
        for table in content["table"]:
            by_pollutant = any(isinstance(value, list) for value in table.get("rows", {}).values())
            found[table["key"]] = FactorTable(**table, document=content["document"], by_pollutant=by_pollutant)
    return found


@cache
def shipped(table_key: str, row: str) -> Factor | None:
    table = tables()[table_key]
    value = table.rows.get(row, "none")
    if value == "none":
        return None
    if isinstance(value, list):
        return Factor(table, row, tuple(map(float, value)))
    return Factor(table, row, (float(value),) * table.values_per_row)
