"""The command `starter_values`, which adopts or removes the starter values of a region and year."""

from argparse import ArgumentParser

from django.utils.translation import gettext as _

from calculations import recompute
from calculations.library import changes
from calculations.starter import adoption
from sources.management.base import DjangoOption, InventoryCommand, year_option
from sources.regions import RegionTree


class Command(InventoryCommand):
    help = "Adopt the starter values for a region and year, or remove them. The bureau's own values are left alone."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--region", metavar="CODE", required=True)
        parser.add_argument("--year", type=year_option, required=True)
        parser.add_argument("--remove", action="store_true")

    def handle(self, *args: str, region: str, year: int, remove: bool, **options: DjangoOption) -> None:
        chosen = RegionTree().find(region)
        if remove:
            records = changes.effect_of([], adoption.adopted(chosen, year)).lost
            count = adoption.withdraw(chosen, year, None)
            message = _("Starter values removed: %(count)s. Records that lose their result: %(records)s.")
        else:
            records = changes.effect_of(adoption.still_to_adopt(chosen, year)).gained
            count = adoption.adopt(chosen, year, None)
            message = _("Starter values adopted: %(count)s. Records that gain a result: %(records)s.")
        recompute.run(wait=True)
        self.stdout.write(message % {"count": count, "records": records})
        above = adoption.adopter(chosen.pk, year)
        if remove and above:
            self.note(_("The starter values that %(region)s has adopted hold here too.") % {"region": above})
