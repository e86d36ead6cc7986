"""Finds roads and plots that count in one district, though a good part of them lies in others."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from reports.checks.findings import Finding
from reports.checks.subjects import Subjects
from sources.boundaries import Boundaries
from sources.sites.crossing import is_own_piece, pieces_of

LEAST_SHARE = 0.1
# A road may be the border itself, and boundaries are drawn coarsely.
LEAST_SIZE = {"road": 0.2, "soil": 10_000}  # In km and m².


def crosses_districts(subjects: Subjects) -> Iterator[Finding]:
    boundaries = Boundaries(subjects.tree)
    if not subjects.model.may_cross_districts or not boundaries.exist:
        return
    for record in subjects.sites:
        pieces = pieces_of(record, boundaries)
        share = sum(piece.share for piece in pieces if not is_own_piece(record, piece, subjects.tree))
        if share >= LEAST_SHARE and share * (record.activity or 0) >= LEAST_SIZE[record.kind]:
            message = _("%(share)s of it lies in other districts, but all of it counts in %(district)s.")
            words = {"share": f"{share:.0%}", "district": subjects.tree.by_id[record.district_id].name}
            yield Finding(record, "crosses_districts", message % words, (round(share, 2),))
