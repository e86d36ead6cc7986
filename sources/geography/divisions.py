"""The official division codes of GB/T 2260: their spellings, and the names of provinces and prefectures."""

import tomllib
from functools import cache
from pathlib import Path


@cache
def _names() -> dict[str, str]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


def standard_code(code: str) -> str:
    """Return 440100 for 4401, 440100000 and 440100000000, and a township's 9 digits for its 12. Others stay."""
    if not code.isdigit():
        return code
    if len(code) in (2, 4) and f"{code[:2]}0000" in _names():
        return code.ljust(6, "0")
    while len(code) in (9, 12) and code.endswith("000"):
        code = code[:-3]
    return code


def official_name(code: str) -> str:
    """Return the name of a province or prefecture, or "" for any other code."""
    return _names().get(standard_code(code), "")


@cache
def official_names() -> frozenset[str]:
    """Return the names of all provinces and prefectures."""
    return frozenset(_names().values())
