"""Sorts an inventory's tonnes by the weakest origin of each record's inputs."""

from collections import defaultdict
from collections.abc import Iterable

from django.utils.translation import gettext_lazy as _

from calculations.factors import keys
from reports.inventory.rows import FactorSums, OriginRow, summed
from sources.surveys import SURVEYS

SURVEYED, LOCAL, STARTER = "surveyed", "local", "starter"
ORIGINS = {SURVEYED: _("Surveyed values"), LOCAL: _("Local values"), STARTER: _("Starter values")}  # Strongest first.
MEANING = _(
    "A record counts under the weakest of its inputs: starter if it takes any starter value, else local if it takes "
    "any local value of the factor library, else surveyed. National tables and the weather do not weaken it."
)


def origin_of(factors: str) -> str:
    """Return the origin of a result that cites these keys."""
    cited = factors.split()
    if any(map(keys.is_starter, cited)):
        return STARTER
    if any(map(keys.is_local, cited)):
        return LOCAL
    return SURVEYED


def by_origin(sums: Iterable[FactorSums]) -> list[OriginRow]:
    groups = defaultdict(list)
    for row in sums:
        groups[row["kind"], origin_of(row["factors"])].append(row)
    return [
        {"kind": kind, "origin": origin, **summed(groups[kind, origin])}
        for kind in SURVEYS
        for origin in ORIGINS
        if (kind, origin) in groups
    ]
