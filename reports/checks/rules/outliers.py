"""Finds values far from those of similar sites. Sizes and loads spread by factors, so logarithms are compared."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from statistics import median
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from calculations.kinds import KINDS
from reports.checks.findings import Finding, figure
from reports.checks.subjects import Subjects
from sources.periods import parse_period
from sources.surveys import Road, Survey

LEAST_SITES = 8
LEAST_SCORE = 3.5
LEAST_FACTOR = 5  # Bureaus' spreadsheets repeat one default so often that the deviation can be 0.
MAD_TO_SIGMA = 1.4826
DRAWN_TOLERANCE = 0.05
RESULT = "pm10_t"
INPUTS = {key: kind.outlier_inputs for key, kind in KINDS.items()}
CUMULATIVE = (*(name for kind in KINDS.values() for name in kind.cumulative_inputs), RESULT)
FINE_CLASS = {key: kind.fine_class for key, kind in KINDS.items() if kind.fine_class}
NO_SIZES = (*(name for kind in KINDS.values() for name in kind.fine_class_inputs), RESULT)

ClassValues = tuple[str, ...]  # A site's choices in the fields that make its class.


class _Spread(NamedTuple):
    centre: float
    allowed: float
    sites: int


def _days(name: str, period: str) -> int:
    """Return the days to divide by, since a value that grows with the period is compared per day."""
    if name in CUMULATIVE:
        return parse_period(period).days
    return 1


def _class_fields(model: type[Survey]) -> tuple[str, ...]:
    if "method" in model.entries():
        return (*model.class_fields, "method")
    return model.class_fields


def _groups(model: type[Survey], row: Mapping[str, Any], name: str) -> list[ClassValues]:
    """Return the classes within which a value may be compared, the narrowest first."""
    classes = _class_fields(model)
    fine = FINE_CLASS.get(model.kind)
    own = tuple(row[field] for field in classes)
    if not fine or name in NO_SIZES:
        return [own]
    return [own, tuple(row[field] for field in classes if field != fine)]


def _logarithms(model: type[Survey], row: Mapping[str, Any]) -> Iterator[tuple[str, float]]:
    for name in (*INPUTS[model.kind], RESULT):
        if row[name] and all(row[field] in choices.split() for field, choices in model.used_when.get(name, {}).items()):
            yield name, math.log(row[name]) - math.log(_days(name, row["period"]))


def _spreads(subjects: Subjects) -> dict[tuple[ClassValues, str], _Spread]:
    model = subjects.model
    classes = _class_fields(model)
    peers = subjects.others.filter(extent="site")
    results = subjects.results_in(subjects.year)
    if subjects.only is not None:
        wide = [name for name in classes if name != FINE_CLASS.get(model.kind)]
        peers = peers.filter(**{name: getattr(subjects.sites[0], name) for name in wide})
        results = results.filter(record_id__in=peers.values("pk"))
    tonnes = dict(results.values_list("record_id", RESULT))
    # A site with twelve monthly records is one peer, not twelve.
    groups: dict[tuple[ClassValues, str], dict[int, list[float]]] = defaultdict(lambda: defaultdict(list))
    for row in peers.values("pk", "site", "period", *classes, *INPUTS[model.kind]).iterator(2000):
        for name, value in _logarithms(model, row | {RESULT: tonnes.get(row["pk"])}):
            for group in _groups(model, row, name):
                groups[group, name][row["site"]].append(value)
    spreads = {}
    for key, sites in groups.items():
        if len(sites) >= LEAST_SITES:
            values = [median(own) for own in sites.values()]
            centre = median(values)
            sigma = MAD_TO_SIGMA * median(abs(value - centre) for value in values)
            spreads[key] = _Spread(centre, max(LEAST_SCORE * sigma, math.log(LEAST_FACTOR)), len(values))
    return spreads


def _label_and_unit(model: type[Survey], name: str) -> tuple[str, str]:
    if name == RESULT:
        return "PM10", "t"
    field = model.entries()[name]
    return str(field.verbose_name), field.unit


def _is_as_drawn(site: Survey) -> bool:
    """A map's links, and the pieces of a cut road, are of any length. One that its line bears out is no slip."""
    drawn = Road.drawn_length_km(vars(site))
    return bool(drawn and site.activity and math.isclose(site.activity, drawn, rel_tol=DRAWN_TOLERANCE))


def outlier(subjects: Subjects) -> Iterator[Finding]:
    if not subjects.sites:
        return
    model = subjects.model
    spreads = _spreads(subjects)
    classes = _class_fields(model)
    message = _("%(field)s is %(value)s, where the median of %(count)s sites of its class is %(median)s.")
    for site in subjects.sites:
        row = vars(site).copy()
        row[RESULT] = subjects.pm10_t(site)
        explained = False  # An odd input explains an odd result, which is then not reported as well.
        group = tuple(row[name] for name in classes)
        for name, value in _logarithms(model, row):
            spread = next(filter(None, (spreads.get((key, name)) for key in _groups(model, row, name))), None)
            if not spread or abs(value - spread.centre) <= spread.allowed or (name == RESULT and explained):
                continue
            explained = True
            if name == "length_km" and _is_as_drawn(site):
                continue
            label, unit = _label_and_unit(model, name)
            usual = math.exp(spread.centre) * _days(name, site.period)
            shown = {"field": label, "value": figure(row[name], unit), "median": figure(usual, unit)}
            text = message % (shown | {"count": spread.sites})
            finding = Finding(site, "outlier", text, (group, name, row[name]), is_of_period=name in CUMULATIVE)
            finding.variant, finding.variant_name = name, _label_and_unit(subjects.model, name)[0]
            yield finding
