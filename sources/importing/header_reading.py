"""Reads a header that no list has by its parts, such as 合同竣工日期 or 年吞吐量(万吨)."""

import re
from collections.abc import Container, Sequence

from sources.cells import units
from sources.importing.parts import any_of, entries, header_parts
from sources.text import folded

LONGEST = 40
_ASIDE = re.compile(r"[(\[【]([^()\[\]【】]*)[)\]】]")
_IGNORED = re.compile(r"[_\-.'’*★:/、,]|(?<![0-9])(?:19|20)[0-9]{2}(?:年度?)?")
_HARMLESS = re.compile(r"必填|选填|可?多选|年月日?|[ymd]+|[市区县旗]+|wgs84|cgcs2000|gcj02|bd09|高德|百度")


class HeaderReader:
    """Knows the heads and qualifiers of one kind's headers."""

    def __init__(self, sections: Sequence[str], keys: Container[str]):
        tables = header_parts()
        self.heads: dict[str, tuple[str, ...]] = {}
        qualifiers = []
        if sections[-1] in tables["heads"]:
            for section in sections:
                qualifiers += entries(tables["qualifiers"][section])
                for text, targets in tables["ambiguous"].get(section, {}).items():
                    self.heads |= dict.fromkeys(entries(text), tuple(targets))
                for key, text in tables["heads"][section].items():
                    if key in keys:
                        self.heads |= {_IGNORED.sub("", head): (key,) for head in entries(text)}
        self._qualifiers = re.compile(f"(?:{any_of(qualifiers)}){{0,4}}")
        self._misleading = re.compile(any_of(entries(tables["misleading"].get(sections[-1], ""))))

    def read(self, header: str) -> tuple[tuple[str, ...], str] | None:
        """Return the fields that a header may mean and its unit, or None if any part of it is unknown."""
        text = folded(header)
        if len(text) > LONGEST or not self.heads or self._misleading.search(text):
            return None
        unit = ""
        for aside in _ASIDE.findall(text):
            remark = _IGNORED.sub("", aside)
            if _HARMLESS.fullmatch(remark):
                continue
            if units.is_unit(aside) or aside.startswith(("万", "pcu")):
                unit = aside
            elif not self._qualifiers.fullmatch(remark):
                return None
        text = _ASIDE.sub("", text)
        targets = self._targets(text)
        if targets:
            return targets, unit
        for split in range(2, len(text)):  # A unit may follow without brackets.
            rest = text[split:].lstrip("/,_")
            if not unit and rest not in ("时", "日", "天", "月", "度") and units.is_unit(rest):
                targets = self._targets(text[:split])
                if targets:
                    return targets, rest
        return None

    def _targets(self, header: str) -> tuple[str, ...]:
        """Return the fields of the longest head that has only qualifiers around it."""
        text = _IGNORED.sub("", header)
        for length in range(len(text), 0, -1):
            for start in range(len(text) - length, -1, -1):
                targets = self.heads.get(text[start : start + length])
                if targets and all(map(self._qualifiers.fullmatch, (text[:start], text[start + length :]))):
                    return targets
        return ()


def is_unrelated(header: str) -> bool:
    """Say whether a header is about money, people or paperwork."""
    return any(word in folded(header) for word in header_parts()["unrelated"]["words"].split())


def without_asides(header: str) -> str:
    return _IGNORED.sub("", _ASIDE.sub("", folded(header)))
