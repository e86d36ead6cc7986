"""Measures how alike two sites' names are and how far apart they lie, to tell whether they may be one site."""

import math
import re
import unicodedata

from sources.text import folded

Point = tuple[float, float]  # Longitude, latitude.

CLOSE_M = 100  # Two GPS readings at different entrances of one site are about this far apart.
SIMILAR = 0.75
EARTH_RADIUS_M = 6_371_008.8
_NUMBERS = re.compile(r"[0-9]+|[一二三四五六七八九十]+(?=[期号标段区路])")
_DIGITS = {numeral: str(value) for value, numeral in enumerate("一二三四五六七八九十", 1)}
_PUNCTUATION = re.compile(r"[\W_]+")
KEY_LENGTH = 200


def match_key(text: str) -> str:
    """Return a code or name without case, width, spaces and punctuation. Aliases store it, so it must not change."""
    return _PUNCTUATION.sub("", unicodedata.normalize("NFKC", text).casefold())[:KEY_LENGTH]


def number_groups(text: str) -> list[str]:
    """Return the runs of digits in a text. They tell 1-12 from 11-2, which have the same `match_key`."""
    return re.findall("[0-9]+", folded(text))


def distance_m(one: Point, other: Point) -> float:
    """Return the great-circle distance, which is within 0.6 % of that on the ellipsoid."""
    lon, lat, other_lon, other_lat = map(math.radians, (*one, *other))
    across = math.cos(lat) * math.cos(other_lat) * math.sin((other_lon - lon) / 2) ** 2
    return 2 * EARTH_RADIUS_M * math.asin(min(1, math.sqrt(math.sin((other_lat - lat) / 2) ** 2 + across)))


def name_similarity(one: str, other: str) -> float:
    """Return the share of character pairs that two names have in common, from 0 to 1. It needs no spaces between words.

    Names with different numbers, such as phases 1 and 2 of an estate, are different sites and score 0.
    """
    one, numbers = _spelled_alike(one)
    other, other_numbers = _spelled_alike(other)
    if not one or not other or (numbers and other_numbers and numbers != other_numbers):
        return 0
    pairs, other_pairs = _pairs(one), _pairs(other)
    return 2 * len(pairs & other_pairs) / (len(pairs) + len(other_pairs))


def _spelled_alike(name: str) -> tuple[str, list[str]]:
    """Return a name without punctuation and with its numbers in digits, and also those numbers."""
    text = _NUMBERS.sub(lambda number: _DIGITS.get(number[0], number[0]), folded(name))
    return _PUNCTUATION.sub("", text), _NUMBERS.findall(text)


def _pairs(text: str) -> set[str]:
    return {text[start : start + 2] for start in range(max(1, len(text) - 1))}
