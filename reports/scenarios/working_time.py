"""Works out for how much of a year a record pays a measure's yearly cost."""

import numpy as np

from calculations.batch import Batch
from calculations.estimators.construction import is_at_rest, possible_days
from calculations.methods import Array

DAYS_IN_AN_ACTIVE_MONTH = 30  # As the guideline counts them.


def year_share(batch: Batch) -> Array:
    """A construction site pays while it works, and any other source throughout its record's period."""
    if batch.model.kind == "construction":
        return np.where(is_at_rest(batch), 0, _working_days(batch)) / 365
    return batch.month_days.sum(axis=0) / 365


def _working_days(batch: Batch) -> Array:
    """Return the days within the dates and the period, or fewer if the active months say so.

    The tonnes follow typed months and hours even where the dates leave no room for them. Then the cost does too.
    """
    by_month = np.minimum(possible_days(batch), batch.month_days)  # A leap day costs nothing more.
    refined = batch["method"] == "refined"
    active_months = np.where(refined, np.nan, batch["active_months"])
    too_many_months = active_months > np.count_nonzero(by_month, axis=0)
    too_many_hours = refined & (batch["working_hours"] > 24 * possible_days(batch).sum(axis=0))
    by_month = np.where(too_many_months | too_many_hours, batch.month_days, by_month)
    days = by_month.sum(axis=0)
    partly_active = active_months < np.count_nonzero(by_month, axis=0)
    return np.where(partly_active, np.minimum(days, DAYS_IN_AN_ACTIVE_MONTH * active_months), days)
