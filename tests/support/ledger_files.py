"""These functions write the ledgers of construction sites, and work their tonnes out by hand."""

from tests.support.examples import csv_file, rows_of

DAYS = (31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)  # Of 2024, since a site's dates count real days.
FENCED = 0.82  # The TSP that a fence of 2.4 m leaves, by the guideline's table 9.


def site(code, **changes):
    """Return the row of a site of one hectare that has been building since 2023."""
    row = {"code": code, "name": f"{code}项目", "district": "450102", "started_area_m2": 10_000}
    return row | {"start_date": "2023-03-01", "work_status": "active", "controls": ""} | changes


def tsp(first, last, hectares=1):
    """Return what a site without measures emits in these months: 2.69 t for a hectare and 30 days."""
    return 2.69 * hectares * sum(DAYS[first - 1 : last]) / 30


def by_month(*shares):
    """Return the TSP of each month, from twelve hectares that are weighted by what their measures leave."""
    assert len(shares) == 12
    return [tsp(month, month, share) for month, share in enumerate(shares, 1)]


def monthly_tsp(run):
    """Return the inventory's TSP for each month of 2024. `run` runs a command and returns what it prints."""
    rows = rows_of(run("report", "--year", "2024", "--by", "month"))
    found = {int(row["month"]): float(row["tsp_t"] or 0) for row in rows if row["month"].isdigit()}
    return [found.get(month, 0) for month in range(1, 13)]


def ledger(folder, *rows, name="ledger.csv"):
    return csv_file(folder / name, *rows)
