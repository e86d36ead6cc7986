"""The monitoring pages show the flux method's results through these tags."""

from django import template

from calculations.flux.campaigns import Campaign, counts
from calculations.flux.measurement import Measurement, guideline_factor
from calculations.flux.steps import steps
from calculations.worksheet import figure
from sources.filings import Monitoring

register = template.Library()
register.filter(counts)
register.filter(figure)
register.filter(steps)
register.simple_tag(guideline_factor)


@register.filter
def factor(value: float | None) -> str:
    """Show a factor to four significant digits."""
    return "—" if value is None else figure(value, 4)


@register.filter
def as_campaign(records: list[Monitoring]) -> Campaign:
    return Campaign(sorted(records, key=lambda record: record.start_date))


@register.filter
def measured(record: Monitoring) -> Measurement:
    return Measurement(record)
