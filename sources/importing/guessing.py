"""Decides which headers that were read by their parts are trusted, and what unknown ones may mean."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from sources import fields
from sources.cells.values import CellValue
from sources.importing.fitting import fits
from sources.importing.header_reading import is_unrelated, without_asides
from sources.importing.layout import ImportTable
from sources.importing.parts import likeliest
from sources.importing.vocabulary import Meaning, Vocabulary
from sources.text import folded

SUGGESTED_TEXTS = ("name", "code", "plant", "address")  # Other texts resemble too many headers.
COUNTS_OF_VEHICLES = ("", "辆", "辆次", "车次")


def trusted(
    meanings: Mapping[int, Meaning],
    cells: Mapping[int, Sequence[CellValue]],
    answers: Mapping[int, str],
    table: ImportTable,
    vocabulary: Vocabulary,
) -> dict[int, Meaning]:
    """Return the columns' meanings, without those by parts that the cells or a surer column contradict."""
    kept = dict(meanings)
    taken = set(answers.values())
    for index, meaning in meanings.items():
        if len(meaning.targets) == 1 and not meaning.by_parts and cells[index] and not answers[index]:
            taken.add(meaning.targets[0])
    if table.taken:  # Beside a column for each class of land, an area is their sum.
        taken.add("area_m2")
    guessed: set[str] = set()
    by_parts = [index for index, meaning in meanings.items() if meaning.by_parts]
    for index in sorted(by_parts, key=lambda index: len(meanings[index].targets)):
        meaning = kept[index] = _with_implied_unit(meanings[index], table.heading(index))
        if answers[index]:
            continue
        key = meaning.targets[0]
        entry = vocabulary.fields.get(key)
        # Two columns for one amount, date or list of measures are asked about. Of two texts, the first is taken.
        moves_tonnes = isinstance(entry, fields.Quantity | fields.Day | fields.Choices) or key == "material"
        is_rival = len(meaning.targets) == 1 and moves_tonnes
        is_free = taken.isdisjoint(meaning.targets) and (is_rival or guessed.isdisjoint(meaning.targets))
        if isinstance(entry, fields.Day) and "实际" in table.heading(index) and key not in answers.values():
            is_free = True  # A plain 竣工日期 beside it may be the plan's.
        is_measured = table.is_layer and not meaning.unit and vocabulary.unit_of(key) in ("m²", "km")
        if is_free and not is_measured and fits(key, entry, cells[index], meaning.unit):
            guessed.update(meaning.targets)
        else:
            kept[index] = Meaning((), meaning.unit)
    return kept


def _with_implied_unit(meaning: Meaning, heading: str) -> Meaning:
    if meaning.targets == ("traffic_per_hour",) and meaning.unit in COUNTS_OF_VEHICLES:
        if re.search("日|aadt", folded(heading)):
            return replace(meaning, unit="辆/日")
        if "小时" in heading:
            return replace(meaning, unit="辆/小时")
    return meaning


def suggestions(
    heading: str, cells: Sequence[CellValue], unit: str, vocabulary: Vocabulary, used: Collection[str]
) -> list[str]:
    """Return the fields without a column that a header resembles and its cells fit, best first."""
    if not cells or is_unrelated(heading):
        return []
    free = {
        key
        for key, entry in vocabulary.fields.items()
        if key not in used and (key in SUGGESTED_TEXTS or not isinstance(entry, fields.Text))
    }
    if re.search("单位|公司|企业|人", heading):  # 建设单位名称 names an owner.
        free.discard("name")
    spellings = {spelling: key for spelling, key in vocabulary.spellings.items() if key in free}
    return likeliest(without_asides(heading), spellings, lambda key: fits(key, vocabulary.fields[key], cells, unit))
