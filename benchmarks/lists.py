"""Times list pages, the review queue and the API's last page, on a small database and on a much larger one."""

from base64 import b64encode
from functools import partial
from typing import TYPE_CHECKING

from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from benchmarks import bench

if TYPE_CHECKING:  # Django is not set up yet.
    from sources.access import User
    from sources.regions import Region


def logged_in(role: str, regions: list["Region"]) -> tuple["User", Client]:
    from sources.access import ApiToken, User

    user = User.objects.create_user(f"user{User.objects.count()}", role=role)
    user.regions.set(regions)
    client = Client(headers={"host": "localhost", "authorization": f"Bearer {ApiToken.issue(user)}"})
    client.force_login(user, "django.contrib.auth.backends.ModelBackend")
    return user, client


def addresses(user: "User") -> dict[str, str]:
    from django.urls import reverse

    from sources.access import restrict
    from sources.surveys import SURVEYS

    # Where a client that follows `next` arrives. 25 records, since a district of the small database has no 100.
    before = restrict(SURVEYS["road"].objects.all(), user).order_by("-pk").values_list("pk", flat=True)[25]
    roads, cursor = reverse("records", args=["road"]), b64encode(f"p={before}".encode()).decode()
    return {
        "list": roads,
        "list, page 2": f"{roads}?page=2",
        "list of a year": f"{roads}?year=2024",
        "list of records": f"{roads}?show=records",
        "site page": reverse("site", args=[SURVEYS["road"].objects.get(pk=before).site_id]),
        "search box": f"{reverse('site-search')}?q=nowhere",
        "API sites": f"{reverse('api-sites-list')}?page_size=10",
        "review queue": reverse("review-queue", args=["road"]),
        "last API page": f"{reverse('api-road-list')}?cursor={cursor}",
    }


def measure(clients: dict[str, tuple["User", Client]], plans: bool) -> dict[str, tuple[float, int, int]]:
    """Return each page's seconds, queries and bytes."""
    bench.settle()
    found = {}
    for who, (user, client) in clients.items():
        for page, address in addresses(user).items():
            with CaptureQueriesContext(connection) as captured:
                reply = client.get(address)
            queries = [query["sql"] for query in captured]
            assert reply.status_code == 200, (address, reply.status_code)
            found[f"{who}: {page}"] = bench.seconds(partial(client.get, address), 15), len(queries), len(reply.content)
            if plans:
                explain(f"{who}: {page}", [sql for sql in queries if 'FROM "sources_road"' in sql])
    return found


def explain(title: str, queries: list[str]) -> None:
    print(f"-- {title}")
    way = "EXPLAIN (ANALYZE, COSTS OFF, TIMING OFF)" if connection.vendor == "postgresql" else "EXPLAIN QUERY PLAN"
    with connection.cursor() as cursor:
        for sql in queries:
            cursor.execute(f"{way} {sql}")
            print(*(row[-1][:140] for row in cursor.fetchall()), sep="\n")


def main() -> None:
    chosen = bench.options(__doc__, small=10_000, records=1_000_000, plans=0)
    bench.install(chosen.sqlite)
    from benchmarks import multiplying, province
    from calculations import recompute

    places = province.make_regions()
    province.fill(places, chosen.small)
    recompute.run()
    district = places[0].district
    city = district.parent
    assert city
    clients = {
        "province": logged_in("admin", []),
        "city": logged_in("reviewer", [city]),
        "district": logged_in("reviewer", [district]),
    }
    small = measure(clients, plans=False)
    multiplying.multiply(chosen.records // chosen.small)
    large = measure(clients, bool(chosen.plans))
    print(f"{chosen.small:,} against {chosen.records:,} records")
    for name, (seconds, queries, size) in large.items():
        before, queries_before, size_before = small[name]
        print(
            f"{name:26} {before * 1000:6.1f} → {seconds * 1000:6.1f} ms  {seconds / before:4.1f} ×"
            f"  queries {queries_before} → {queries}  kB {size_before // 1000} → {size // 1000}"
        )


if __name__ == "__main__":
    main()
