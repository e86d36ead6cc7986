"""Runs the rules, and marks the findings that a reviewer has accepted."""

from collections.abc import Collection, Sequence

from reports.checks.findings import TITLES, Finding
from reports.checks.rules import RULES
from reports.checks.subjects import Subjects
from reports.inventory import Selection, open_inventory
from reports.models import Acceptance
from sources.access import User
from sources.bulk import among
from sources.surveys import SURVEYS, Survey


def find(
    selection: Selection, user: User | None, kinds: Collection[str] = SURVEYS, rules: Collection[str] = TITLES
) -> list[Finding]:
    """Return the findings, errors first. Accepted ones are among them, each with its acceptance."""
    with open_inventory(selection, user) as inventory:
        return _ordered([found for kind in kinds for found in _run(Subjects(inventory, user, SURVEYS[kind]), rules)])


def find_for(record: Survey, user: User | None) -> list[Finding]:
    with open_inventory(Selection(record.year), user) as inventory:
        return _ordered(_run(Subjects(inventory, user, type(record), record.pk), TITLES))


def _run(subjects: Subjects, rules: Collection[str]) -> list[Finding]:
    checks = [check for check, names in RULES.items() if any(name in rules for name in names)]
    if not checks or not subjects.records:
        return []
    findings = [finding for check in checks for finding in check(subjects) if finding.rule in rules]
    accepted = _acceptances(subjects)
    reviewed = {site_id for site_id, _key in accepted}
    for finding in findings:
        finding.record.district = subjects.tree.by_id[finding.record.district_id]
        finding.pm10_t = subjects.pm10_t(finding.record)
        if not reviewed.isdisjoint(finding.site_ids):
            finding.acceptance = next(filter(None, map(accepted.get, finding.accepted_under())), None)
    return findings


def _acceptances(subjects: Subjects) -> dict[tuple[int, str], Acceptance]:
    """Return the year's acceptances by key, and by the site to which their record belongs today."""
    rows = Acceptance.objects.filter(kind=subjects.model.kind, year=subjects.year)
    sites = dict(subjects.others.filter(pk__in=rows.values("record_id")).values_list("pk", "site"))
    return {
        (sites[row.record_id], row.key): row for row in rows.select_related("accepted_by") if row.record_id in sites
    }


def withdraw_acceptance(finding: Finding) -> None:
    """Delete every acceptance that covers a finding. It may have been given on several records."""
    withdraw_acceptances([finding])


def withdraw_acceptances(findings: Sequence[Finding]) -> None:
    """Delete every acceptance that covers any of these findings, which are of one kind and year."""
    first = findings[0].record
    covering = {pair for finding in findings for pair in finding.accepted_under()}
    records = type(first).objects.filter(year=first.year, site__in=among({site_id for site_id, _key in covering}))
    sites = dict(records.values_list("pk", "site"))
    rows = Acceptance.objects.filter(kind=first.kind, record_id__in=among(sites)).values_list("pk", "record_id", "key")
    ids = [pk for pk, record_id, key in rows if (sites[record_id], key) in covering]
    Acceptance.objects.filter(pk__in=among(ids)).delete()


def _ordered(findings: list[Finding]) -> list[Finding]:
    rank = {rule: index for index, rule in enumerate(TITLES)}
    return sorted(findings, key=lambda f: (rank[f.rule], f.record.kind, f.record.code, f.record.period, f.record.pk))
