"""Reads what an OpenDocument spreadsheet's styles say about its cells."""

import math
from collections.abc import Iterable
from xml.etree.ElementTree import Element

from sources.spreadsheets.files.number_formats import Shown, shown_as
from sources.spreadsheets.files.xml_parts import attributes, local, walk

ELEMENTS = ("style", "number-style", "date-style")


class Styles:
    """Each collection is keyed by the name of a style. A format is described before the styles that use it."""

    def __init__(self) -> None:
        self.hidden: set[str] = set()
        self.struck: set[str] = set()
        self.months: set[str] = set()
        self.shown: dict[str, Shown] = {}

    def add_named(self, pieces: Iterable[bytes]) -> None:
        """Read `styles.xml`, where LibreOffice keeps number formats. Its automatic styles are for printing."""
        for tag, element in walk(pieces, whole=(*ELEMENTS, "automatic-styles", "master-styles")):
            if tag in ELEMENTS:
                self.add(tag, element)

    def add(self, tag: str, element: Element) -> None:
        options = attributes(element)
        name = options.get("name", "")
        children = {local(child.tag): attributes(child) for child in element}
        if tag == "date-style":
            if {"year", "month"} <= children.keys() and children.keys().isdisjoint(("day", "hours")):
                self.months.add(name)
        elif tag == "number-style":
            # A format of several sections maps positive numbers to a style of their own.
            first = next((attributes(child) for child in element if local(child.tag) == "map"), {})
            shown = self.shown.get(first.get("apply-style-name", "")) or shown_as(_format_code(element))
            if shown:
                self.shown[name] = shown
        else:
            parent = options.get("parent-style-name", "")
            self._add_style(name, parent, options.get("data-style-name", parent), children)

    def _add_style(self, name: str, parent: str, number_format: str, children: dict[str, dict[str, str]]) -> None:
        if any(options.get("display") == "false" for options in children.values()):
            self.hidden.add(name)
        text = children.get("text-properties", {})
        lines = [text[key] for key in ("text-line-through-style", "text-line-through-type") if key in text]
        if "none" not in lines and (lines or parent in self.struck):
            self.struck.add(name)
        if number_format in self.months:
            self.months.add(name)
        if number_format in self.shown:
            self.shown[name] = self.shown[number_format]


def _format_code(style: Element) -> str:
    """Write a number style as Excel would."""
    code = ""
    for child in style:
        if local(child.tag) == "text":
            code += f'"{child.text or ""}"'
        elif local(child.tag) == "number":
            code += "0"
            for inner in child:
                if (inner.text or "").strip() == ".":
                    code += '"."' + "0" * min(int(attributes(inner).get("position", 0)), 12)
            factor = float(attributes(child).get("display-factor", 1))
            if 1 < factor <= 1e12:
                code += "," * round(math.log10(factor) / 3)
    return code
