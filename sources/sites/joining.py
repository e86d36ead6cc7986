"""Leaves no needless pieces after a change, and keeps track of the approvals that pieces had."""

from collections.abc import Sequence
from dataclasses import dataclass

from sources.bulk import among
from sources.field.models import Attachment
from sources.records import Record, Status
from sources.removals import standing_approvals
from sources.review.models import OperatorLink, Removal
from sources.sites import cutting
from sources.sites.revising import Piece
from sources.sites.sharing import Scales


@dataclass
class Run:
    """Neighbouring pieces that will be one record."""

    pieces: list[Piece]
    record: Record
    keeper: Piece  # The record has this piece's id.


class Joiner:
    """Joins the pieces of many sites, having read in a few queries what hangs on their stored records."""

    def __init__(self, model: type[Record], stored: Sequence[Record], scales: Scales):
        self.scales = scales
        edited = [record.pk for record in stored if record.status == Status.SUBMITTED]
        rows = model.history.filter(history_id__in=among(standing_approvals(model, edited).values()))
        names = [field.attname for field in model._meta.fields]
        self.approved = {row["id"]: model(**row) for row in rows.values(*names)}
        of_these = {"kind": model.kind, "record_id__in": among(record.pk for record in stored)}
        self.pinned = set(Attachment.objects.filter(**of_these).values_list("record_id", flat=True))
        self.pinned |= set(
            OperatorLink.objects.filter(**of_these, answer_digest="").values_list("record_id", flat=True)
        )
        self.removed = set(Removal.objects.filter(**of_these).values_list("record_id", flat=True))

    def runs(self, pieces: Sequence[Piece]) -> list[Run]:
        """Return the records that one site's pieces make. Only a piece that changes is joined to its neighbours."""
        found: list[Run] = []
        for piece in pieces:
            self._find_approval(piece)
            if not piece.new:
                continue
            run = Run([piece], piece.new, piece)
            joined = self._joined(found[-1], run) if found else None
            if joined:
                found[-1] = joined
            else:
                found.append(run)
        return found

    def _find_approval(self, piece: Piece) -> None:
        """Note what was approved for a piece's months. A change back to exactly that needs no second review."""
        approved = self.approved.get(piece.source.pk) if piece.source else None
        if not approved or approved.year != self.scales.year or not set(piece.months) <= set(approved.span.months):
            return
        (piece.approved,) = cutting.pieces(approved, [piece.months], self.scales)
        if not piece.new or not piece.is_changed or piece.new.status == Status.DRAFT:
            return
        if not cutting.differing(piece.approved, piece.new):
            piece.new.status = Status.APPROVED

    def _joined(self, earlier: Run, later: Run) -> Run | None:
        if not earlier.pieces[-1].is_changed and not later.keeper.is_changed:
            return None
        if earlier.record.status != later.record.status:
            return None
        record = cutting.joined(earlier.record, later.record, self.scales)
        if not record:
            return None
        for keeper, other in sorted([(earlier, later), (later, earlier)], key=lambda pair: not pair[0].record.pk):
            if self._may_give_way(other.keeper, keeper.keeper):
                record.id = keeper.record.pk  # type: ignore[attr-defined]
                return Run([*earlier.pieces, *later.pieces], record, keeper.keeper)
        return None

    def _may_give_way(self, piece: Piece, keeper: Piece) -> bool:
        """Tell whether a piece can lose its id without the loss of a file, a link, an approval or a removal."""
        if not piece.source or not piece.old or not piece.new:
            return True
        if piece.old.pk in self.pinned:
            return False
        if piece.new.status == Status.APPROVED or not self._had_approval(piece):
            return True
        is_leaving = piece.old.pk in self.removed or piece.old.district_id != piece.new.district_id
        return self._had_approval(keeper) and not is_leaving

    def _had_approval(self, piece: Piece) -> bool:
        source = piece.source
        return source is not None and (source.status == Status.APPROVED or source.pk in self.approved)
