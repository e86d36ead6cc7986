"""Asks whether a row is the stored site that it resembles, and lays the two side by side."""

from contextlib import suppress
from typing import TypedDict

from django.utils.translation import gettext as _

from sources.importing.plan import Answers, Question, Unsettled
from sources.regions import RegionTree
from sources.sites.descriptions import Description, size_fields
from sources.sites.doubts import Doubt
from sources.spreadsheets.resources.site_notes import title_of

ALL_PAIRS = "sites"  # The key of the answer for every pair that has none of its own.
SAME, DIFFERENT = "same", "different"


class ReportedPair(TypedDict):
    key: str
    row: str  # Where it is in the file.
    site_id: int
    distance_m: int | None
    lines: list[tuple[str, str, str]]  # A label, and what the row and the stored site have there.


def is_about_sites(key: str) -> bool:
    return key == ALL_PAIRS or key.startswith("site:")


def pair_options() -> dict[str, str]:
    return {SAME: _("The same site"), DIFFERENT: _("Different sites")}


class PairQuestions:
    def __init__(self, settling: Answers):
        self.settling = settling
        self.asked: dict[str, Doubt] = {}
        self.row_names: dict[str, str] = {}  # By the same keys.

    def answer(self, doubt: Doubt) -> bool | None:
        key = doubt.key
        self.asked[key] = doubt
        text = _("Is “%(row)s” the stored site “%(site)s”?") % {
            "row": title_of(doubt.row),
            "site": title_of(doubt.site),
        }
        for_all = Question(ALL_PAIRS, _("Or settle all of these pairs at once."), pair_options())
        self.settling.questions.setdefault(ALL_PAIRS, for_all)
        for question in (Question(key, text, pair_options()), for_all):
            with suppress(Unsettled):
                return self.settling.answer(question) == SAME
        return None

    def reported(self, tree: RegionTree, limit: int) -> list[ReportedPair]:
        """Return the pairs, with those that have no answer of their own first."""
        keys = sorted(self.asked, key=lambda key: key in self.settling.plan.answers)[:limit]
        return [_reported(self.asked[key], self.row_names.get(key, ""), tree) for key in keys]

    def as_text(self, key: str, tree: RegionTree) -> str:
        """Return a pair's two sides as indented lines, with the file's side first."""
        pair = _reported(self.asked[key], "", tree)
        lines = [f"{label}: {in_file or '—'} | {stored or '—'}" for label, in_file, stored in pair["lines"]]
        if pair["distance_m"] is not None:
            lines.append(_("%(distance)s m apart") % {"distance": pair["distance_m"]})
        return "".join(f"\n    {line}" for line in lines)


def _reported(doubt: Doubt, row_name: str, tree: RegionTree) -> ReportedPair:
    sides = [_shown(one, tree) for one in doubt]
    labels = dict.fromkeys(label for side in sides for label in side)
    lines = [(label, sides[0].get(label, ""), sides[1].get(label, "")) for label in labels]
    distance = doubt.row.distance_m(doubt.site)
    return {
        "key": doubt.key,
        "row": row_name,
        "site_id": doubt.site.site_id,
        "distance_m": None if distance is None else round(distance),
        "lines": [line for line in lines if line[1] or line[2]],
    }


def _shown(one: Description, tree: RegionTree) -> dict[str, str]:
    code = one.code if one.has_own_code else ""  # A generated one would look like another permit.
    shown = {_("Name"): one.name, _("Code"): code, _("District"): tree.by_id[one.district_id].name}
    entries = one.model.entries()
    for name in ("plant", "material", "address", *size_fields(one.model)):
        if name in entries:
            value = one.values.get(name)
            shown[entries[name].heading] = "" if value is None else entries[name].display(value)
    return shown
