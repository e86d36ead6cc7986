"""Reads a word that no list has by its parts, such as 主体施工(12层) or 全封闭料棚及雾炮."""

import re
from collections.abc import Iterable
from functools import cache

from sources import fields
from sources.importing.parts import any_of, entries, word_parts
from sources.text import folded

NOTHING = "none"
FENCE = "fence"  # One whose height is not given.
LONGEST = 200
_HEIGHT = re.compile(r"(?<![0-9.长])(?<!长度)([0-9](?:\.[0-9]+)?)(?:m|米)")
_REMARK = re.compile(r"\([^()]*\)")
_SEPARATORS = re.compile(r"[;；、,，\n|+＋。]")


@cache
def _marks(name: str) -> re.Pattern[str]:
    return re.compile(any_of(entries(word_parts()["marks"][name])))


class WordReader:
    """Knows the parts of one field's words. A part means a choice, `NOTHING`, or half of a choice that needs two."""

    def __init__(self, kind: str, name: str):
        tables = word_parts()
        lists = tables["parts"].get(kind, {}).get(name, {})
        self.parts = {part: key for key, text in lists.items() for part in entries(text)}
        self.together = tables["together"].get(kind, {}).get(name, {})
        self.last_counts = name in tables["rules"]["last_counts"].split()
        self.unsure = re.compile(tables["unsure"].get(name, "(?!)"))
        long = any_of(part for part in self.parts if len(part) > 1)
        short = any_of(part for part in self.parts if len(part) == 1)
        self.pattern = re.compile(rf"{long}|(?:{short})(?=[堆料类等场]?(?:$|[\W和及与]))")

    def choice(self, word: str) -> list[str] | None:
        """Return the one choice that a word means, an empty list if it means none, or None if it is not understood."""
        text = folded(word)[:LONGEST]
        if self.pattern.search(_REMARK.sub("", text)) and self.last_counts:
            text = _REMARK.sub("", text)
        found = [self.parts[part] for part in self.pattern.findall(text)]
        rest = self.pattern.sub(" ", text)
        if not found or _marks("negations").search(rest) or _marks("doubts").search(rest):
            return None
        keys = [key for key in found if key != NOTHING]
        if self.unsure.search(text) or (
            "finished" in keys and re.search(r"[^\W0-9]|%", _marks("fillers").sub("", rest))
        ):
            return None
        if len(set(keys)) > 1 and not self.last_counts:
            return None
        return keys[-1:]

    def measures(self, word: str) -> list[str] | None:
        """Return the measures that a phrase says are in use, or None if it is not understood."""
        text = folded(word)[:LONGEST]
        found = [self.parts[part] for part in self.pattern.findall(text)]
        rest = _marks("seeming_negations").sub("", self.pattern.sub(" ", text))
        if not found or _marks("doubts").search(rest):
            return None
        keys = list(dict.fromkeys(key for key in found if key != NOTHING))
        negation = _marks("negations").search(rest)
        if negation:
            covers_all = negation.start() < rest.index(" ") or len(found) == 1
            if covers_all and not _marks("contrasts").search(rest.replace("没有", "没")):
                return []
            return None
        if keys and self.unsure.search(text):
            return None
        if not keys and len(rest.replace(" ", "")) > 6:  # Most of it is unknown, and may name a measure.
            return None
        if not keys and text.endswith("措施") and len(found) == 1:
            return None
        height = _HEIGHT.search(text)
        if FENCE in keys and height:
            keys.remove(FENCE)
            keys += [key for key, least in (("fence_240", 2.4), ("fence_180", 1.8)) if float(height[1]) >= least][:1]
        return keys

    def phrases(self, text: str) -> list[str]:
        """Split a cell of measures. 未洒水、覆盖 stays whole, since its negation may or may not reach the second."""
        for clause in re.split(r"[;；,，\n|+＋。]", text):
            *earlier, last = clause.split("、")
            for phrase in earlier:
                if self.is_negated(phrase) and not self.is_negated(last):
                    return [text.strip()]
        return [piece.strip() for piece in _SEPARATORS.split(text)]

    def is_negated(self, phrase: str) -> bool:
        text = _marks("seeming_negations").sub("", folded(phrase))
        first = self.pattern.search(text)
        return first is not None and bool(_marks("negations").search(text[: first.start()]))

    def joined(self, keys: Iterable[str]) -> list[str]:
        """Replace the halves of a measure by that measure if all of them are there, and drop them if not."""
        given = list(keys)
        halves = {half for needed in self.together.values() for half in needed}
        whole = [key for key, needed in self.together.items() if set(needed) <= set(given)]
        return [key for key in given if key not in halves] + whole

    def whole_of(self, key: str) -> str:
        """Return the measure that a key is half of, or ""."""
        return next((whole for whole, needed in self.together.items() if key in needed), "")


@cache
def _reader(kind: str, name: str) -> WordReader:
    return WordReader(kind, name)


def reader_of(entry: fields.Listed) -> WordReader:
    return _reader(getattr(getattr(entry, "model", None), "kind", ""), entry.name)


def reading(entry: fields.Listed, word: str) -> list[str] | None:
    """Return the keys that a word means by its parts, or None if it is not understood."""
    if not isinstance(entry, fields.Choices):
        return reader_of(entry).choice(word)
    if "、" in word:
        return None
    return reader_of(entry).measures(word)
