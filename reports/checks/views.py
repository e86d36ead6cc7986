"""The pages that list findings and progress, and the actions that accept or reopen a finding."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from reports.checks import progress, search
from reports.checks.findings import Finding
from reports.checks.forms import FindingsForm, ReasonForm
from reports.checks.groups import grouped
from reports.forms import PAGE_SIZE, SelectionForm, latest_year
from reports.inventory import Inventory
from reports.models import Acceptance
from sources.access import Role, UserRequest, needs_role
from sources.surveys import Survey
from sources.text import printable
from sources.views.records import visible_record

LISTED_UNASKED = 20  # More findings are listed only when their group is opened.


def _query(request: UserRequest) -> dict[str, str | int]:
    """Default to the year being compiled, and drop any version, since only the current records are checked."""
    year = request.GET.get("year") or latest_year(request.user)
    return {**request.GET.dict(), "year": year, "version": ""}


@require_safe
def findings_page(request: UserRequest) -> HttpResponse:
    form = FindingsForm(_query(request), request.user)
    context = {"form": form, "filters": [form[name] for name in ("kind", "rule", "severity", "state")]}
    if not form.is_valid():
        return render(request, "checks/findings.html", context, status=400)
    listed = _listed(form, request)
    groups = grouped(listed)
    listing = {
        "groups": groups,
        "shows_findings": len(groups) == 1 or len(listed) <= LISTED_UNASKED,
        "page": Paginator(listed, PAGE_SIZE).get_page(request.GET.get("page")),
        "back": request.get_full_path(),
    }
    return render(request, "checks/findings.html", context | listing)


def _listed(form: FindingsForm, request: UserRequest) -> list[Finding]:
    found = search.find(form.selection(), request.user, form.kinds(), form.rules())
    state, variant = form.cleaned_data["state"], form.cleaned_data["variant"]
    return [one for one in found if bool(one.acceptance) == bool(state) and variant in ("", one.variant)]


@require_POST
@needs_role(Role.REVIEWER)
def decide_group(request: UserRequest) -> HttpResponse:
    """Accept a group of the page that the query names, or take back its acceptances that have one reason."""
    form = FindingsForm(_query(request) | {name: request.POST.get(name, "") for name in ("rule", "kind")}, request.user)
    reason = ReasonForm(request.POST)
    groups = grouped(_listed(form, request)) if form.is_valid() else []
    group = next((one for one in groups if one.digest == request.POST.get("group")), None)
    query = request.GET.copy()
    query.pop("page", None)
    if not group:
        messages.error(request, _("This group has changed since the page was opened. Look at it again."))
    elif not reason.is_valid():
        messages.error(request, _("Give a reason, of up to 500 characters, to accept a finding."))
    elif form.cleaned_data["state"]:
        given = reason.cleaned_data["reason"].split()  # A browser may send a reason's line breaks in another form.
        findings = [one for one in group.findings if one.acceptance and one.acceptance.reason.split() == given]
        if findings:
            search.withdraw_acceptances(findings)
        messages.success(request, _("Findings no longer accepted: %(count)s.") % {"count": len(findings)})
    else:
        group.accept(request.user, reason.cleaned_data["reason"])
        messages.success(request, _("Findings accepted: %(count)s.") % {"count": len(group.findings)})
        if query.get("rule") and query.get("kind"):  # The group was opened, and its page is empty from here on.
            for name in ("rule", "kind", "variant"):
                query.pop(name, None)
    return redirect(reverse("checks", query=query))


@require_safe
def record_findings(request: UserRequest, survey: type[Survey], pk: int) -> HttpResponse:
    """Render the HTML fragment with which a record's page shows its findings."""
    findings = search.find_for(visible_record(request, survey, pk), request.user)
    return render(request, "checks/record_findings.html", {"findings": findings})


@require_POST
@needs_role(Role.REVIEWER)
def accept(request: UserRequest, survey: type[Survey], pk: int) -> HttpResponse:
    record = visible_record(request, survey, pk)
    form = ReasonForm(request.POST)
    current = {finding.key: finding for finding in search.find_for(record, request.user)}
    finding = current.get(request.POST.get("key", ""))
    if not finding:
        messages.error(request, _("This finding has changed or gone since the page was opened. Look at it again."))
    elif not form.is_valid():
        messages.error(request, _("Give a reason, of up to 500 characters, to accept a finding."))
    else:
        values = {"year": record.year, "rule": finding.rule, "accepted_by": request.user, **form.cleaned_data}
        which = {"kind": record.kind, "record_id": pk, "key": finding.key}
        if not finding.acceptance and Acceptance.objects.get_or_create(**which, defaults=values)[1]:
            messages.success(request, _("The finding is accepted."))
        else:
            messages.info(request, _("This finding had already been accepted. The first reason is kept."))
    return _back(request, record)


@require_POST
@needs_role(Role.REVIEWER)
def reopen(request: UserRequest, survey: type[Survey], pk: int) -> HttpResponse:
    record = visible_record(request, survey, pk)
    for finding in search.find_for(record, request.user):
        if finding.key == request.POST.get("key"):
            search.withdraw_acceptance(finding)
    messages.success(request, _("The finding is no longer accepted."))
    return _back(request, record)


def _back(request: UserRequest, record: Survey) -> HttpResponse:
    target = printable(request.POST.get("next", ""))
    if target.startswith("/") and url_has_allowed_host_and_scheme(target, None):
        return redirect(target)
    return redirect(record)


@require_safe
def progress_page(request: UserRequest) -> HttpResponse:
    form = SelectionForm(_query(request), request.user)
    if not form.is_valid():
        return render(request, "checks/progress.html", {"form": form}, status=400)
    # It counts records and reads no result, so it need not wait for what is pending.
    lines = progress.lines(Inventory(form.selection(), request.user))
    context = {"form": form, "year": form.cleaned_data["year"], "lines": lines, "totals": progress.totals(lines)}
    context["silent"] = [line.region for line in lines if line.silent]
    return render(request, "checks/progress.html", context)
