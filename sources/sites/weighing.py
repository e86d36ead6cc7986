"""Asks the calculation what unsaved records would emit in each month."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from sources.records import Record
from sources.signals import records_weighed


class Weights(NamedTuple):
    pollutants: list[str]  # Their names.
    tonnes: NDArray[np.float64]  # As record × month × pollutant. A record without a result has zeros.
    problems: list[tuple[str, ...]]  # For each record, the sentences that say why it has no result.


def weigh(model: type[Record], records: Sequence[Record]) -> Weights:
    answers: Sequence[tuple[object, object]] = records_weighed.send(model, records=records)
    return next(answer for _receiver, answer in answers if isinstance(answer, Weights))
