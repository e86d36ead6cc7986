"""Stores sites that have several records, and reads what their pages show."""

import html
import re

from django.urls import reverse

from calculations import recompute
from tests.support.examples import store


def works(period, like=None, **changes):
    """Store a record of 10,000 m² of works, for the site of `like`. It emits 2.69 t of TSP in each active month."""
    if like:
        changes = {"site_id": like.site_id, "code": like.code, "name": like.name} | changes
    return store("construction", period=period, **{"active_months": 1} | changes)


def text_of(markup):
    return " ".join(html.unescape(re.sub("<[^>]+>", " ", markup)).split())


def site_page(client, record, **query):
    recompute.run()
    return client.get(reverse("site", args=[record.site_id]), query).text


def panel(page, name):
    return text_of(re.search(f'id="{name}"[^>]*>(.*?)</section>', page, re.DOTALL)[1])


def months(page):
    """Return the chart's table: the figures and remarks by month or year."""
    rows = re.findall(r'<th scope="row"[^>]*>([\d-]+)</th>(.*?)</tr>', page, re.DOTALL)
    return {month: text_of(cells) for month, cells in rows}


def table_rows(client, path, **query):
    recompute.run()
    body = client.get(path, query).text.partition("<tbody>")[2]
    return [text_of(row) for row in re.findall("<tr>(.*?)</tr>", body, re.DOTALL)]


def found(client, text):
    """Return what the search box lists, by the sites' labels."""
    return [str(site) for site, _aliases in client.get(reverse("site-search"), {"q": text}).context["found"]]
