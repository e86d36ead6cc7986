"""Times importing a table of regions, and undoing that, against as many records and against a larger table."""

from itertools import islice, product

from benchmarks import apart, bench
from benchmarks.ledgers import COMMAND, Row, sites, written


def regions(count: int) -> list[Row]:
    """Make a code table without parents, in which each city has 12 districts and each district 12 townships."""
    names: dict[str, str] = {}
    for province, city, district, township in product(range(41, 66), range(1, 15), range(1, 13), range(1, 13)):
        code = f"{province}{city:02}{district:02}{township:03}"
        names |= {f"{code[:2]}0000": "省", f"{code[:4]}00": "市", code[:6]: "区", code: "镇"}
    return [{"code": code, "name": f"{code}{ending}"} for code, ending in islice(names.items(), count)]


def import_and_undo(kind: str, rows: list[Row], *options: str) -> tuple[apart.Cost, apart.Cost]:
    from sources.models import ImportJob

    importing = apart.cost(COMMAND, [("import_data", kind, written(rows, kind), *options)])
    job = ImportJob.objects.latest("pk")
    assert job.report["counts"]["created"] == len(rows), "not every row was stored"
    undoing = apart.cost(COMMAND, [("undo_import", str(job.pk))])
    print(f"{len(rows):,} rows of {kind}\n  import: {importing}\n  undo: {undoing}")
    return importing, undoing


def compare(title: str, costs: tuple[apart.Cost, ...], references: tuple[apart.Cost, ...]) -> None:
    print(title)
    for step, cost, reference in zip(("import", "undo"), costs, references, strict=True):
        wall, cpu = cost.wall_s / reference.wall_s, cost.cpu_s / reference.cpu_s
        print(f"  {step}: {wall:.1f} × the time, {cpu:.1f} × the Python")


def main() -> None:
    chosen = bench.options(__doc__, small=3500, large=45_000)
    bench.install(chosen.sqlite)
    small = import_and_undo("regions", regions(chosen.small))
    large = import_and_undo("regions", regions(chosen.large))
    few = regions(200)
    apart.command("import_data", "regions", written(few, "few"))
    districts = [row["code"] for row in few if row["name"].endswith("区")]
    records = import_and_undo("construction", sites(districts, chosen.small), "--year", "2024")
    compare("Regions against as many records", small, records)
    compare(f"{chosen.large / chosen.small:.1f} × the regions", large, small)


if __name__ == "__main__":
    main()
