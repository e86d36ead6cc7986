"""The pages of `sources` show results through these tags, without importing this package."""

from collections.abc import Iterable
from typing import TypedDict

from django import template

from calculations.lookup import RecordOutcome, outcomes
from calculations.site_tonnes import Outcome, outcomes_of
from calculations.worksheet import ComparedMethod, methods_compared
from sources.records import Record
from sources.surveys import Stockpile, Survey

register = template.Library()


class ResultCard(TypedDict):
    record: Survey
    outcome: RecordOutcome
    compared: list[ComparedMethod]


@register.inclusion_tag("calculations/result.html")
def result_card(record: Survey) -> ResultCard:
    outcome = outcomes([record])[record.pk]
    compared = []
    if isinstance(record, Stockpile) and outcome.state != "pending":
        compared = methods_compared(record)
    return {"record": record, "outcome": outcome, "compared": compared}


@register.filter
def with_outcomes(records: Iterable[Record]) -> list[tuple[Record, Outcome]]:
    """Pair each record of a page with its outcome. The records are all of one kind."""
    records = list(records)
    found = outcomes_of(records)
    return [(record, found[record.pk]) for record in records]
