"""Groups findings by their cause, and accepts a whole group or takes that back."""

import hashlib
import math
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from django.db import transaction

from reports.checks.findings import Finding
from reports.models import Acceptance
from sources.access import User


@dataclass
class FindingGroup:
    """The findings of one rule, kind and variant, which have one remedy."""

    findings: list[Finding]

    @property
    def first(self) -> Finding:
        return self.findings[0]

    @property
    def sites(self) -> int:
        return len({site_id for finding in self.findings for site_id in finding.site_ids})

    @property
    def pm10_t(self) -> float | None:
        """The PM10 of the records that the findings are listed under, or None if none of them has a result."""
        by_record = {finding.record.pk: finding.pm10_t for finding in self.findings if finding.pm10_t is not None}
        if not by_record:
            return None
        return math.fsum(by_record.values())

    @property
    def digest(self) -> str:
        """It changes with any finding of the group, so that a reviewer decides only on what was shown."""
        keys = sorted((finding.record.pk, finding.key) for finding in self.findings)
        return hashlib.sha256(repr((self.first.cause, keys)).encode()).hexdigest()

    @property
    def reasons(self) -> list[tuple[str, int]]:
        """The reasons for which its findings were accepted, with the most frequent first."""
        return Counter(finding.acceptance.reason for finding in self.findings if finding.acceptance).most_common()

    @transaction.atomic
    def accept(self, user: User, reason: str) -> None:
        acceptances = [
            Acceptance(
                kind=finding.record.kind,
                record_id=finding.record.pk,
                year=finding.record.year,
                rule=finding.rule,
                key=finding.key,
                reason=reason,
                accepted_by=user,
            )
            for finding in self.findings
        ]
        Acceptance.objects.bulk_create(acceptances, batch_size=1000, ignore_conflicts=True)


def grouped(findings: Iterable[Finding]) -> list[FindingGroup]:
    """Put the most tonnes first. Records with no result come before all, since their tonnes may be any."""
    by_cause = defaultdict(list)
    for finding in findings:
        by_cause[finding.cause].append(finding)
    return sorted(map(FindingGroup, by_cause.values()), key=_rank)


def _rank(group: FindingGroup) -> tuple[bool, float, int]:
    return group.first.rule != "no_result", -(group.pm10_t or 0), -len(group.findings)
