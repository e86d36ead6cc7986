"""Export, import into an empty table, export again: the same bytes or cells, for any records."""

import datetime
import io

import openpyxl
import pytest
from django.db import transaction
from django.utils import translation
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

from sources import fields, saving
from sources.periods import PARTS, RUNS, Period
from sources.records import Door
from sources.spreadsheets.exporting import write_export
from sources.spreadsheets.resources import resource_for
from sources.surveys import SURVEYS
from tests.support.examples import store
from tests.support.non_empty import non_empty
from tests.support.untidy_files import checked, read

AWKWARD = [
    "=1+1",
    "'",
    "'=a",
    "无",
    "/",
    "合计",
    "注：甲",
    "007",
    "1.0",
    "1E+5",
    "#REF!",
    'a"b,c;d',
    "２",
    '="7"',
    "_x0041_",
    "2024-03-05",
]
SHAPES = [
    {"type": "Point", "coordinates": [108.3, 22.8]},
    {"type": "LineString", "coordinates": [[108.3, 22.8], [108.31, 22.81]]},
    {"type": "Polygon", "coordinates": [[[108.3, 22.8], [108.3, 22.9], [108.4, 22.8], [108.3, 22.8]]]},
]


def values_of(field):
    if isinstance(field, fields.PeriodKey):
        return st.sampled_from([str(Period(2024, part)) for part in (*PARTS, *RUNS)])
    if isinstance(field, fields.Text):
        return st.sampled_from(AWKWARD) | st.text(max_size=12)
    if isinstance(field, fields.Longitude | fields.Latitude):
        return st.none() | (st.floats(73, 136) if isinstance(field, fields.Longitude) else st.floats(3, 54))
    if isinstance(field, fields.Quantity):
        return st.none() | st.sampled_from([0.5, 1]) | st.floats(field.least, field.most, exclude_min=field.positive)
    if isinstance(field, fields.Day):
        return st.none() | st.dates(datetime.date(1980, 1, 1), datetime.date(2100, 12, 31))
    if isinstance(field, fields.Shape):
        return st.sampled_from([None, *(SHAPES[dimension] for dimension in field.dimensions)])
    keys = st.sampled_from(list(field.options))
    return st.lists(keys, unique=True) if isinstance(field, fields.Choices) else keys


def exported(kind, ending):
    resource, file = resource_for(kind), io.BytesIO()
    with translation.override("zh-hans"):
        write_export(resource, resource.select(None, None), file, ending)
    return file.getvalue()


def comparable(content, ending):
    return list(openpyxl.load_workbook(io.BytesIO(content)).active.values) if ending == "xlsx" else content


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
@pytest.mark.parametrize("kind", SURVEYS)
@settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=20,
    phases=[Phase.generate],
    suppress_health_check=list(HealthCheck),
)
@given(data=st.data())
def test_export_import_export_is_the_identity(regions, kind, ending, data):
    model = SURVEYS[kind]
    drawn = {name: values_of(field) for name, field in model.entries().items()}
    drawn |= {
        "district": st.sampled_from(list(vars(regions).values())),
        "status": st.sampled_from(["draft", "submitted"]),
    }
    with transaction.atomic():
        for given_values in data.draw(st.lists(st.fixed_dictionaries(drawn), min_size=1, max_size=4)):
            record = model(**given_values)
            while faults := saving.find_faults([record], None):  # Drop what contradicts the rest.
                for name in faults[0]:
                    setattr(record, "code" if name == "period" else name, None)
            saving.save([record], None, Door.SCRIPT)
        columns = (*model.field_names(), "status")
        stored, first = (
            list(model.objects.order_by("code", "district", "period").values(*columns)),
            exported(kind, ending),
        )
        again = checked(kind, first)
        assert not again.faults, list(map(str, again.faults))
        for index, record in non_empty(again.resource.objects.items()):
            assert again.resource.state(record) == again.resource.before[index]
        model.objects.all().delete()
        checked(kind, first).store()
        assert list(model.objects.order_by("code", "district", "period").values(*columns)) == stored
        assert comparable(exported(kind, ending), ending) == comparable(first, ending)
        transaction.set_rollback(True)


def test_an_area_of_0_beside_a_length_comes_back_as_0(regions):
    store("construction", started_area_m2=0, length_m=500)
    assert read(checked("construction", exported("construction", "csv")), "started_area_m2") == [0]
