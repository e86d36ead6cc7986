"""Exports the records that a list page shows, with the page's filters."""

from collections.abc import Mapping
from typing import IO

from django.core.exceptions import ValidationError
from django.shortcuts import get_object_or_404

from sources.access import User, restrict
from sources.filters import record_filter
from sources.importing.mappings import usable_by
from sources.records import Record
from sources.spreadsheets.exporting import FORMATS, write_export
from sources.spreadsheets.resources import RecordResource


class ListExport:
    def __init__(self, model: type[Record], query: Mapping[str, str], user: User):
        """`query` is the page's query string. A ValidationError says what is wrong with it."""
        chosen = record_filter(model)(query, queryset=restrict(model.objects.all(), user))
        chosen.user = user
        if not chosen.is_valid():
            raise ValidationError(chosen.errors.as_text())
        self.model = model
        self.records = chosen.qs
        self.mapping = None
        self.ending = query["format"] if query.get("format") in FORMATS else "xlsx"
        self.name = f"{model._meta.verbose_name}.{self.ending}"
        self.query = {name: query[name] for name in chosen.filters if name in query} | {"format": self.ending}
        wanted = query.get("mapping")
        if wanted:
            pk = int(wanted) if wanted.isdecimal() else 0
            self.mapping = get_object_or_404(usable_by(user), kind=model.kind, pk=pk)
            self.query["mapping"] = wanted

    def write(self, file: IO[bytes]) -> None:
        write_export(RecordResource(self.model), self.records, file, self.ending, self.mapping)
