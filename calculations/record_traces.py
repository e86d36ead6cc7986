"""One record's calculation as plain data.

The worksheet, the audit workbook and comparisons read it, and a published version stores it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from calculations import estimators, results
from calculations.estimators.description import chosen_methods
from calculations.trace import CalculationTrace, TraceTerm


@dataclass
class TraceLine:
    """An input, or a step. A step's formula has earlier symbols in braces, with × − ^ ln() and max()."""

    symbol: str
    label: str
    unit: str
    values: list[float]  # One, or one for each pollutant.
    formula: str
    equation: str
    origin: str  # Where an input came from, in words.
    source: str  # The sort of an input's origin: record, weather, factor, control or derived.
    key: str  # The record's field, the weather's reading, or the factor's key. For a control, its measures' keys.
    station: str = ""  # The code of the region whose weather gave an input. Versions of release 1 lack it.


@dataclass
class RecordTrace:
    kind: str
    record_id: int
    code: str
    name: str
    district: str  # The region's code.
    period: str
    method: str
    problems: str  # Codes of `calculations.notices`.
    warnings: str
    lines: list[TraceLine]  # The last is the tonnes emitted: W, or W′ where the size order is kept.
    emitted: list[float]
    uncontrolled: list[float]
    months: list[tuple[int, list[float]]]

    def plain(self) -> dict[str, Any]:
        """Return the fields as JSON values, as a published version stores them."""
        return vars(self) | {"lines": list(map(vars, self.lines))}

    @classmethod
    def from_plain(cls, plain: dict[str, Any]) -> "RecordTrace":
        record_trace = cls(**plain)
        record_trace.lines = [TraceLine(**line) for line in plain["lines"]]
        return record_trace


def _line(term: TraceTerm, label: str, values: list[float], index: int) -> TraceLine:
    source, key = term.provenance(index)
    origin = term.origin(index)
    station = term.station(index)
    return TraceLine(term.symbol, label, term.unit, values, term.formula, term.equation, origin, source, key, station)


def record_traces_in(trace: CalculationTrace) -> Iterator[RecordTrace]:
    batch = trace.batch
    size = trace.size
    problems = results.codes(trace.problems, size)
    warnings = results.codes(trace.warnings, size)
    terms = [
        (term, str(term.label), np.broadcast_to(term.applies, size).tolist(), np.atleast_2d(term.values).T.tolist())
        for term in trace.terms
    ]
    with np.errstate(all="ignore"):
        emitted = estimators.emitted(trace).T.tolist()
        uncontrolled = np.sum([part.uncontrolled_t for part in trace.parts], axis=0).T.tolist()
        by_month = np.sum(
            [results.month_shares(p, batch).T[:, :, None] * p.emitted_t.T[:, None] for p in trace.parts], axis=0
        )
    methods = chosen_methods(batch)
    for index in range(size):
        lines = [_line(term, label, values[index], index) for term, label, applies, values in terms if applies[index]]
        yield RecordTrace(
            batch.model.kind,
            record_id=batch["id"][index],
            code=batch["code"][index],
            name=batch["name"][index],
            district=getattr(batch.tree.by_id.get(batch["district_id"][index]), "code", ""),
            period=batch["period"][index],
            method=methods[index],
            problems=problems[index],
            warnings=warnings[index],
            lines=lines,
            emitted=emitted[index],
            uncontrolled=uncontrolled[index],
            months=[(m + 1, by_month[index, m].tolist()) for m in np.flatnonzero(batch.in_period[:, index]).tolist()],
        )
