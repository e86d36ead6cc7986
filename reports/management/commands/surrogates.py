"""The command `surrogates`, which manages the spatial data that spread district totals over a grid."""

from argparse import ArgumentParser
from pathlib import Path
from typing import TypedDict, Unpack

from django.core.management import CommandError
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from reports.grids.models import Surrogate
from reports.grids.surrogates import library
from reports.grids.surrogates.forms import NamingForm
from reports.grids.surrogates.recipe import DATUMS, MEASURES, Recipe
from sources.management.base import InventoryCommand, input_file
from sources.regions import Region, RegionTree
from sources.spreadsheets.csv_files import write_csv
from sources.surveys import SURVEYS


class Options(TypedDict, total=False):
    """The options of all the actions. Each action is given only its own."""

    region: str
    name: str
    classes: list[str]
    file: Path
    citation: str
    measure: str
    column: str
    only: str
    layer: str
    cell_km: float | None
    cell_deg: float | None
    datum: str


class Command(InventoryCommand):
    help = "Import, choose, list and delete the surrogates that spread district totals over a grid."

    def add_arguments(self, parser: ArgumentParser) -> None:
        actions = parser.add_subparsers(dest="action", required=True)
        actions.add_parser("list", help="as CSV, with the classes that each spreads")
        load = actions.add_parser("import", help="a table with lon, lat and value, or a GIS layer")
        load.add_argument("file", type=Path)
        load.add_argument("--name", help="by default the file's; it replaces the region's surrogate of that name")
        load.add_argument("--citation", default="", help="who made the data, and for which year")
        load.add_argument(
            "--measure", choices=MEASURES, default="amount", help="density: per km or km²; size: no value"
        )
        load.add_argument("--column", default="", help="of the values")
        load.add_argument("--only", default="", metavar="COLUMN=A,B", help="keep these rows")
        load.add_argument("--layer", default="", help="the sheet or layer, if there are several")
        load.add_argument("--cell-km", type=float, metavar="K", help="the points are centres of cells")
        load.add_argument("--cell-deg", type=float, metavar="D")
        load.add_argument("--datum", choices=DATUMS, default="wgs84")
        use = actions.add_parser("use", help="choose what spreads some classes")
        use.add_argument("name", help="a surrogate; or 'area'; or 'inherit', to follow the region above")
        use.add_argument("classes", nargs="+", choices=[*library.SPREAD_CLASSES, "dust"])
        delete = actions.add_parser("delete")
        delete.add_argument("name")
        for action in (load, use, delete):
            action.add_argument("--region", required=True, metavar="CODE")

    def handle(self, *args: str, action: str, **options: Unpack[Options]) -> None:
        if action == "list":
            return self._list()
        region = RegionTree().find(options["region"])
        if action == "import":
            self._import(region, options)
        elif action == "delete":
            library.remove(self._named(options["name"], Surrogate.objects.filter(region=region).defer("packed")))
        else:
            self._use(region, options["name"], options["classes"])

    def _use(self, region: Region, name: str, classes: list[str]) -> None:
        usable = library.usable_in(RegionTree(), [region.pk])
        keywords = {"area": library.AREA, "inherit": None}
        chosen: Surrogate | str | None
        if name in keywords and not usable.filter(name=name):
            chosen = keywords[name]
        else:
            chosen = self._named(name, usable)
        keys: list[str] = []
        for word in classes:
            if word == "dust":
                keys += SURVEYS
            else:
                keys.append(word)
        library.choose(region, dict.fromkeys(keys, chosen))
        self.note(_("The choices are saved. They apply to grids made from now on."))

    def _named(self, name: str, usable: QuerySet[Surrogate]) -> Surrogate:
        """Find the surrogate of this name. If several regions have one, take that of the lowest in the tree."""
        found = [one for one in usable if one.name == name]
        if not found:
            words = {"name": name, "names": ", ".join(map(str, usable)) or "—"}
            raise CommandError(_("The region has no surrogate “%(name)s”. It has: %(names)s.") % words)
        return max(found, key=lambda one: len(RegionTree().lineage(one.region_id)))

    def _import(self, region: Region, options: Options) -> None:
        from reports.grids.surrogates.importing import import_surrogate

        path = options["file"]
        naming = NamingForm({"name": options["name"] or path.stem, "citation": options["citation"]})
        if not naming.is_valid():
            raise CommandError(" ".join(f"--{name}: {errors[0]}" for name, errors in naming.errors.items()))
        recipe = Recipe(
            measure=options["measure"],
            column=options["column"],
            only=options["only"],
            layer=options["layer"],
            cell_km=options["cell_km"],
            cell_deg=options["cell_deg"],
            datum=options["datum"],
        )
        for note in import_surrogate(input_file(path), recipe, region, **naming.cleaned_data):
            self.note(note)

    def _list(self) -> None:
        tree = RegionTree()
        rows = [
            (
                *(one.region.code, one.name, ("points", "lines", "polygons")[one.dimension], one.count, one.total),
                " ".join(f"{use.region.code}:{use.source_class}" for use in one.choices.order_by("pk")),
                one.citation,
            )
            for one in library.usable_in(tree, tree.by_id)
        ]
        write_csv(self.stdout, ("region", "name", "shapes", "count", "total", "used_for", "citation"), rows)
