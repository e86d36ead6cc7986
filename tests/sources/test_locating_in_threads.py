"""A server's threads share one locator, but never a prepared geometry."""

from concurrent.futures import ThreadPoolExecutor

from sources.geography.locating import Locator

SQUARE = {"type": "Polygon", "coordinates": [[[108, 22], [109, 22], [109, 23], [108, 23], [108, 22]]]}


def test_each_thread_gets_outlines_of_its_own():
    locator = Locator({7: SQUARE})
    with ThreadPoolExecutor(1) as pool:
        [(key, theirs)] = pool.submit(locator.meeting, SQUARE).result()
    [(_key, ours)] = locator.meeting(SQUARE)
    assert key == 7 and theirs.equals(ours) and theirs is not ours
    assert locator.containing(108.5, 22.5) == [7]
