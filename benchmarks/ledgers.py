"""Times a month's ledger against the plain import of the same rows, and counts what a year of ledgers stores."""

import csv
from collections.abc import Sequence
from pathlib import Path
from random import Random

from django.conf import settings

from benchmarks import apart, bench, importing

Row = dict[str, str]
COMMAND = "benchmarks.apart.command"
CHANGING = 0.1  # The share of the sites that change in a month.
STAGES = ("excavation", "foundation", "structure", "finishing")
SYLLABLES = "金江云湖天悦锦城学府安康华茂新桥东升龙泉青白温邛蒲双"


def sites(districts: Sequence[str], count: int, first: int = 0) -> list[Row]:
    """Make the rows of a ledger. `first` numbers their codes."""
    chance = Random(first)
    rows = []
    for number in range(first, first + count):
        place = chance.randrange(len(districts))
        rows.append(
            {
                "code": f"P{number:08}",
                "name": "".join(chance.choices(SYLLABLES, k=5)) + f"{number}号地块",
                "district": districts[place],
                "lon": f"{105 + 0.4 * (place // 8) + chance.uniform(-0.18, 0.18):.5f}",
                "lat": f"{22 + 0.4 * (place % 8) + chance.uniform(-0.18, 0.18):.5f}",
                "work_type": "building",
                "stage": chance.choice(STAGES),
                "work_status": "active",
                "started_area_m2": str(chance.randrange(5000, 40_000, 100)),
                "start_date": "2023-06-01",
                "controls": "fence_240",
            }
        )
    return rows


def next_month(rows: Sequence[Row], seed: int) -> list[Row]:
    """Change a tenth of the sites: their measures, their status or their area."""
    chance = Random(seed)
    later = [dict(row) for row in rows]
    for row in chance.sample(later, round(CHANGING * len(rows))):
        key = chance.choice(["controls", "work_status", "started_area_m2"])
        if key == "controls":
            row[key] = "" if row[key] else "fence_240"
        elif key == "work_status":
            row[key] = "halted" if row[key] == "active" else "active"
        else:
            row[key] = str(int(row[key]) + 100)
    return later


def written(rows: Sequence[Row], name: str) -> Path:
    path = Path(settings.DATA_DIR, f"{name}.csv")
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return path


def undo_last() -> None:
    from sources.models import ImportJob

    apart.command("undo_import", str(ImportJob.objects.latest("pk").pk))
    bench.settle()


def one_month(districts: Sequence[str], count: int, stored: int) -> tuple[apart.Cost, apart.Cost]:
    """Return the costs of the plain import and of the ledger. Both start from the same stored sites."""
    from sources.surveys import Construction

    importing.clear()
    rows = sites(districts, count)
    others = written(sites(districts, stored - count, first=count), "others")
    apart.command("import_data", "construction", others, "--year", "2024")
    apart.command("import_data", "construction", written(rows, "january"), "--from", "2024-01")
    bench.settle()
    august = written(next_month(rows, 8), "august")
    plain = apart.cost(COMMAND, [("import_data", "construction", august, "--year", "2024")])
    undo_last()
    ledger = apart.cost(COMMAND, [("import_data", "construction", august, "--from", "2024-08")])
    assert Construction.objects.count() == stored + round(CHANGING * count), "not only the changed sites were cut"
    return plain, ledger


def records_per_site(districts: Sequence[str], count: int) -> float:
    from sources.surveys import Construction

    importing.clear()
    rows = sites(districts, count)
    for month in range(1, 13):
        apart.command("import_data", "construction", written(rows, "month"), "--from", f"2024-{month:02}")
        rows = next_month(rows, month)
    assert Construction.objects.values("site").distinct().count() == count, "a site is there twice"
    return Construction.objects.count() / count


def main() -> None:
    chosen = bench.options(__doc__, sites=20_000, stored=100_000, year=2000)
    bench.install(chosen.sqlite)
    from benchmarks import province

    districts = [place.district.code for place in province.make_regions()]
    ledgers = []
    for count, stored in ((chosen.sites // 2, chosen.stored // 2), (chosen.sites, chosen.stored)):
        plain, ledger = one_month(districts, count, stored)
        ledgers.append(ledger)
        print(f"{count:,} rows against {stored:,} stored sites\n  plain import: {plain}\n  ledger: {ledger}")
        print(f"  {ledger.wall_s / plain.wall_s:.1f} × the time, {ledger.cpu_s / plain.cpu_s:.1f} × the Python")
    half, full = ledgers
    print(f"Twice the size: {full.wall_s / half.wall_s:.1f} × the time, {full.cpu_s / half.cpu_s:.1f} × the Python")
    print(f"Twelve ledgers of {chosen.year:,} sites: {records_per_site(districts, chosen.year):.2f} records a site")


if __name__ == "__main__":
    main()
