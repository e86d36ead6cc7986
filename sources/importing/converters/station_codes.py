"""The special values of weather files. `docs/weather.md` gives their sources."""

GAP_WORDS = ("nan", "nah", "缺测", "缺", "missing", "m", "*", "**", "***", "****", "#n/a")
TRACE_WORDS = ("t", "微量", "trace")
GAPS = (3274.4, 3276.6, 999.9, -9999, -999, -999.9, -99.9, -99, 9999, 9999.9, 99999, 32744, 32766, 999998, 999999)
GSOD_GAPS = {"wind_ms": 999.9, "peak_wind_ms": 999.9, "precipitation_mm": 99.99}
GSOD_UNITS = {"wind_ms": "knots", "peak_wind_ms": "knots", "precipitation_mm": "in", "temperature_c": "°F"}


def is_tenths_code(number: float) -> bool:
    """These occur only in China's station files that count in tenths."""
    return 30_000 <= number <= 32_766 and number.is_integer()


def decoded(name: str, number: float) -> float | None:
    """Return a reading without its code, still in the file's unit. None is a gap."""
    if number in GAPS:
        return None
    if name == "precipitation_mm":
        if number in (32_700, 3270, 999_990):  # A trace.
            return 0
        if is_tenths_code(number):  # 30xxx snow, 31xxx rain and snow, 32xxx fog, dew or frost.
            return number % 1000
        if 3000 <= number < 3270:  # The same, in a file that someone divided by ten.
            return round(number % 100, 1)
        if 999_600 <= number < 999_900:  # 9996xx.x sleet, 9997xx.x snow, 9998xx.x fog, dew or frost.
            return round(number % 100, 2)
    elif name.endswith("wind_ms") and (1000 <= number < 2000 or 998_000 <= number < 998_200):
        return round(number % 1000, 2)  # Above the instrument's range, whose limit this is.
    return number
