"""What the methods for stockpiles share: each gives a pile's handling and its wind erosion, and adds them up."""

from dataclasses import replace

from django.utils.translation import gettext_lazy as _

from calculations.methods import Array
from calculations.trace import CalculationTrace, Formula, ProcessEmission

EMITTED = Formula("W", _("Emitted"), "t", "{Wh} + {Ww}")
SYMBOLS = {"handling": "Wh", "wind_erosion": "Ww"}


def add_up(trace: CalculationTrace, equation: str = "") -> None:
    handling, erosion = trace.parts
    trace.apply(replace(EMITTED, equation=equation), handling.emitted_t + erosion.emitted_t)


def add_part(
    trace: CalculationTrace, process: str, factor: Array, unit: str, uncontrolled: Array, emitted: Array
) -> None:
    batch = trace.batch
    trace.parts.append(
        ProcessEmission(
            batch["pile_type"],
            [process] * trace.size,
            factor,
            unit,
            uncontrolled,
            emitted,
            batch.month_days,
            SYMBOLS[process],
        )
    )
