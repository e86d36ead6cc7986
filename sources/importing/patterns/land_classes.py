"""Knows the classes of land surveys and land-cover products by their names and codes."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cache, lru_cache

from django.utils.translation import gettext as _

from sources.cells import plain
from sources.cells.values import CellValue
from sources.importing.patterns.base import shipped
from sources.importing.plan import Answers, Question
from sources.text import folded

LEAVE_OUT = "leave_out"
NO_DATA = ("0", "255")  # A raster's cells outside the mapped area.
_CODE = re.compile(r"(?:value_?)?'?([0-9]{1,4}|[0-9]{2}h[0-9])[ka]?(?:\.0+)?")
_AROUND_NAME = re.compile(r"^其中:?|\(.*?\)|^[0-9][0-9hka]*[-_:.、]?|[-_:]?[0-9][0-9hka]*$|^可调整|总?面积$|[小合]计$")


@dataclass(frozen=True)
class LandClass:
    key: str
    names: str
    use: str = LEAVE_OUT
    farmland: str = ""
    within: str = ""
    codes: dict[str, str] = field(default_factory=dict, hash=False)

    @property
    def name(self) -> str:
        return self.names.split()[0]

    def ancestors(self) -> list["LandClass"]:
        """Return the classes that include this one, the nearest first."""
        if not self.within:
            return []
        return [classes()[self.within], *classes()[self.within].ancestors()]


@cache
def classes() -> dict[str, LandClass]:
    return {key: LandClass(key, **entry) for key, entry in shipped("land")["classes"].items()}


@cache
def _by_name() -> dict[str, LandClass]:
    return {folded(name): one for one in classes().values() for name in one.names.split()}


@lru_cache(maxsize=1024)
def by_name(text: str) -> LandClass | None:
    """Return the class that a header or a cell names, with or without its code and unit."""
    name = _AROUND_NAME.sub("", folded(text).replace("其它", "其他"))
    return _by_name().get(name) or _by_name().get(_AROUND_NAME.sub("", name).replace("、", ""))


def code_in(cell: CellValue) -> str:
    found = _CODE.fullmatch(folded(plain(cell)))
    return found[1] if found else ""


@lru_cache(maxsize=1024)
def by_code(scheme: str, code: str) -> LandClass | None:
    if scheme == "gbt" and len(code) % 2 and not code.startswith("0"):  # Excel drops the leading zero.
        code = f"0{code}"
    return next((one for one in classes().values() if re.fullmatch(one.codes.get(scheme, "-"), code)), None)


def scheme_of(codes: Collection[str], said: str, settling: Answers) -> str:
    """Return the scheme of these codes, from them and from what the header and titles say. Ask if both leave doubt."""
    schemes = shipped("land")["schemes"]
    codes = [code for code in codes if code not in NO_DATA]
    fitting = [scheme for scheme in schemes if all(by_code(scheme, code) for code in codes)]
    if not fitting and all(len(code) == 4 for code in codes):
        fitting = ["gbt"]
    # An answer that is remembered from another file must not hold for codes that its scheme lacks.
    options = {scheme: schemes[scheme]["name"] for scheme in fitting or schemes}
    fitting = [scheme for scheme in fitting if re.search(schemes[scheme]["hint"], folded(said))] or fitting
    readings = {tuple(by_code(scheme, code) for code in codes) for scheme in fitting}
    text = _("Which classification do the land codes follow?")
    return settling.answer(Question("land_codes", text, options, default=fitting[0] if len(readings) == 1 else ""))
