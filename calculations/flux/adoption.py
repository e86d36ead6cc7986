"""Pools the factor of some campaigns, and proposes it to the factor library."""

from urllib.parse import urlencode

from django.urls import reverse
from django.utils.text import Truncator
from django.utils.translation import gettext as _

from calculations.flux.campaigns import Campaign, Pool
from calculations.flux.measurement import Measurement
from sources.access import User, may_see
from sources.records import Status
from sources.regions import Region, RegionTree
from sources.surveys.construction import STAGES

LIBRARY_FORM = "/factors/construction.local/all/new/"
CITATION_LENGTH = 500


class Adoption:
    def __init__(self, chosen: list[Campaign], user: User, stage: str = ""):
        """With a stage, only its sampling periods are pooled, into a factor for that stage."""
        self.chosen = chosen
        self.stage = stage
        self.stage_name = STAGES.get(stage, "")
        measured = {period.record.stage for campaign in chosen for period in campaign.pool.with_ground}
        self.stages = {key: name for key, name in STAGES.items() if key in measured}
        self.campaigns = [campaign for campaign in chosen if self._periods_of(campaign)]
        self.unusable = [campaign for campaign in chosen if not campaign.pool.with_ground]
        self.pool = Pool(period for campaign in self.campaigns for period in self._periods_of(campaign))
        self.region = self._common_region(user)
        self.first_year = min((period.record.start_date.year for period in self.pool.periods), default=None)
        self.last_year = max((period.record.end_date.year for period in self.pool.periods), default=None)
        self.unreviewed = sum(period.record.status != Status.APPROVED for period in self.pool.periods)

    def _periods_of(self, campaign: Campaign) -> list[Measurement]:
        return [period for period in campaign.pool.with_ground if self.stage in ("", period.record.stage)]

    @property
    def refusal(self) -> str:
        if self.stage and not self.campaigns:
            return _("These campaigns have no factor per ground area for that stage.")
        if not self.campaigns:
            return _("Tick at least one campaign that has a factor per ground area.")
        if not self.pool.ground_factor:
            return _("These campaigns measured no emission. A factor of 0 cannot be adopted.")
        if not self.region:
            return _("None of your regions holds all of these campaigns. Adopt them region by region.")
        return ""

    @property
    def citation(self) -> str:
        """Name as many campaigns as fit, and count the rest."""
        named = [_described(campaign, self._periods_of(campaign)) for campaign in self.campaigns]
        opening = _("Four-dimensional flux method, total mass over total area-time. Sampling periods: %(count)s.")
        text = opening % {"count": len(self.pool.periods)}
        for shown in range(len(named), 0, -1):
            parts = named[:shown]
            if shown < len(named):
                parts.append(_("other campaigns: %(count)s") % {"count": len(named) - shown})
            whole = f"{text} {'; '.join(parts)}"
            if len(whole) <= CITATION_LENGTH:
                return whole
        return text

    @property
    def library_url(self) -> str:
        assert self.region and self.pool.ground_factor
        proposal = {
            "value": repr(self.pool.ground_factor / 1000),
            "region": self.region.code,
            "first_year": self.first_year,
            "last_year": self.last_year,
            "citation": self.citation,
        }
        address = reverse("factor-new", args=["construction.local", self.stage or "all"])
        return f"{address}?{urlencode(proposal)}"

    def _common_region(self, user: User) -> Region | None:
        tree = RegionTree()
        lineages = [tree.lineage(campaign.district.pk) for campaign in self.campaigns]
        shared = [level[0] for level in zip(*lineages, strict=False) if len(set(level)) == 1]
        if shared and may_see(user, shared[-1].pk):
            return shared[-1]
        return None


def _described(campaign: Campaign, periods: list[Measurement]) -> str:
    site = f"{Truncator(campaign.name).chars(40)} {campaign.code}".strip()
    return f"{site} ({campaign.district}, {periods[0].record.start_date}/{periods[-1].record.end_date})"
