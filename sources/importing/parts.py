"""Loads the parts by which headers and words are read, and ranks what an unknown text may mean."""

import re
import tomllib
from collections.abc import Callable, Iterable, Mapping
from difflib import SequenceMatcher
from functools import cache
from itertools import product
from pathlib import Path
from typing import TypedDict, cast

from sources.text import folded

LEAST_LIKENESS = 0.5
SUGGESTED = 3


class HeaderParts(TypedDict):
    """The tables of `header_parts.toml`. All but the last are keyed first by kind."""

    qualifiers: dict[str, str]
    misleading: dict[str, str]
    heads: dict[str, dict[str, str]]
    ambiguous: dict[str, dict[str, list[str]]]
    clues: dict[str, dict[str, str]]
    unrelated: dict[str, str]


class WordParts(TypedDict):
    """The tables of `word_parts.toml`. The last two are keyed by kind, field and choice."""

    marks: dict[str, str]
    rules: dict[str, str]
    unsure: dict[str, str]
    parts: dict[str, dict[str, dict[str, str]]]
    together: dict[str, dict[str, dict[str, list[str]]]]


@cache
def header_parts() -> HeaderParts:
    return cast(HeaderParts, tomllib.loads(Path(__file__).with_name("header_parts.toml").read_text(encoding="utf-8")))


@cache
def word_parts() -> WordParts:
    return cast(WordParts, tomllib.loads(Path(__file__).with_name("word_parts.toml").read_text(encoding="utf-8")))


def entries(text: str) -> list[str]:
    """Return the entries of a list, with each "A|B+C|D" written out."""
    found = []
    for entry in text.split():
        alternatives = [place.split("|") for place in entry.split("+")]
        found += [folded("".join(chosen)) for chosen in product(*alternatives)]
    return found


def any_of(words: Iterable[str]) -> str:
    """Return a pattern that matches the longest of these words, or nothing at all if there are none."""
    return "|".join(map(re.escape, sorted(words, key=len, reverse=True))) or "(?!)"


def likeliest(text: str, spellings: Mapping[str, str], may_be: Callable[[str], bool] = bool) -> list[str]:
    """Return the few keys whose spellings most resemble the text, best first."""
    scores: dict[str, float] = {}
    text = text[:60]
    matcher = SequenceMatcher(b=text)
    for spelling, key in spellings.items():
        if set(spelling).isdisjoint(text):
            continue
        matcher.set_seq1(spelling)
        score = matcher.ratio()
        if spelling.isascii():  # Any two English words share some letters.
            score = score**3
        if len(spelling) > 1 + 2 * spelling.isascii() and spelling in text:
            score += 0.5
        scores[key] = max(score, scores.get(key, 0))
    ranked = sorted(scores, key=lambda key: -scores[key])
    return [key for key in ranked if scores[key] >= LEAST_LIKENESS and may_be(key)][:SUGGESTED]
