"""These views list flux campaigns, show each one, and let a manager adopt their factor."""

from functools import partial

from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from calculations.flux.adoption import Adoption
from calculations.flux.campaigns import Campaign, campaign_of, campaigns_of, visible_periods
from calculations.flux.workbook import write_campaign
from sources.access import Role, UserRequest, needs_role
from sources.spreadsheets.downloads import download
from sources.surveys.construction import STAGES


@require_safe
def index(request: UserRequest) -> HttpResponse:
    return render(request, "monitoring/campaigns.html", {"campaigns": campaigns_of(visible_periods(request.user))})


@require_safe
def detail(request: UserRequest, pk: int) -> HttpResponse:
    return render(request, "monitoring/campaign.html", {"campaign": _visible_campaign(request, pk)})


@require_safe
def workbook(request: UserRequest, pk: int) -> FileResponse:
    campaign = _visible_campaign(request, pk)
    return download(_("Flux monitoring") + f" {campaign.code}.xlsx", partial(write_campaign, campaign))


@needs_role(Role.MANAGER)
@require_http_methods(["GET", "HEAD", "POST"])
def adopt(request: UserRequest) -> HttpResponse:
    """Show the pooled factor. Confirming leads to the factor library, which is what stores it."""
    sent = request.POST if request.method == "POST" else request.GET
    ticked = set(sent.getlist("campaign"))
    campaigns = campaigns_of(visible_periods(request.user))
    by_period = {str(period.record.pk): campaign for campaign in campaigns for period in campaign.periods}
    stage = sent.get("stage", "")
    if not ticked <= by_period.keys() or stage not in ("", *STAGES):
        raise Http404
    chosen = {by_period[pk] for pk in ticked}
    adoption = Adoption([campaign for campaign in campaigns if campaign in chosen], request.user, stage)
    if request.method == "POST" and not adoption.refusal:
        return redirect(adoption.library_url)
    return render(request, "monitoring/adopt.html", {"adoption": adoption})


def _visible_campaign(request: UserRequest, pk: int) -> Campaign:
    return campaign_of(get_object_or_404(visible_periods(request.user), pk=pk), request.user)
