"""The units that files come in, and how each converts to the unit that is stored."""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from sources.text import folded


@dataclass(frozen=True)
class Conversion:
    scale: Fraction = Fraction(1)
    offset: Fraction = Fraction(0)

    def __call__(self, number: float) -> float:
        """Convert exactly in decimals, so that 0.07 ha is 700 m². Raise ValueError if no float holds the result."""
        if self is SAME:
            return number
        try:
            return float(Fraction(repr(number)) * self.scale + self.offset)
        except OverflowError:
            raise ValueError(number) from None

    def undo(self, number: float) -> float:
        return float((Fraction(repr(number)) - self.offset) / self.scale)


SAME = Conversion()
VEHICLES = ("辆", "车次", "辆次", "台", "veh", "vehicles")
# For each kind of quantity: the spellings of each unit, and its size in the first unit of that kind.
_MEASURES: list[dict[str, int | str]] = [
    {"m2 平方米 平米 m^2 sqm": 1, "亩 mu": "2000/3", "公顷 ha hm2": 10**4, "km2 平方公里 平方千米": 10**6},
    {"m 米 metres meters": 1, "km 公里 千米": 1000},
    {"t 吨 tonnes tons t/a 吨/年": 1, "kg 千克 公斤": "1/1000", "kt": 1000},
    {
        "m/s 米/秒 ms ms-1 m·s-1": 1,
        "km/h 公里/小时 千米/小时 kph kmh": "5/18",
        "kn kt knots 节": "463/900",
        "mph mp/h 英里/小时": "0.44704",
    },
    {"mm 毫米": 1, "cm 厘米": 10, "in inch inches 英寸": "127/5"},
    {
        " ".join(f"{what}/{when}" for what in VEHICLES for when in ("h", "小时", "时", "hour")): 1,
        " ".join(f"{what}/{when}" for what in VEHICLES for when in ("d", "日", "天", "day")): "1/24",
        " ".join(f"{what}/{when}" for what in VEHICLES for when in ("a", "年", "year")): "1/8760",
    },
    {"g/m2 克/平方米": 1, "kg/m2 千克/平方米": 1000, "mg/m2": "1/1000"},
    {"% 百分比 percent pct": 1, "‰": "1/10", "1": 100},
    {"days day d 天 日": 1},
    {"months month 月 个月": 1},
    {"hours hour h 小时 时": 1},
    {"trips 车次 次 车 辆": 1},
    {"perseason 次/季 次/季度": 1, "次/年": "1/4", "次/月": 3},
    {"° 度 deg degrees 十进制 十进制度 度分秒 °e °n wgs84 cgcs2000": 1},
    {"°c 摄氏度 度 c degc": 1},
    {"μg/m3 ug/m3 微克/立方米": 1, "mg/m3 毫克/立方米": 1000},
    {"t/(104m2·a) t/(hm2·a)": 1},
    {"t 吨 t/车 吨/车 吨/辆": 1},
]
_SCALES = [
    {spelling: Fraction(str(scale)) for spellings, scale in measure.items() for spelling in spellings.split()}
    for measure in _MEASURES
]
_MULTIPLES: dict[str, int | Fraction] = {
    "百万": 10**6,
    "万": 10**4,
    "亿": 10**8,
    "千": 1000,
    "104": 10**4,
    "10^4": 10**4,
    "0.1": Fraction(1, 10),
}
_FAHRENHEIT = Conversion(Fraction(5, 9), Fraction(-160, 9))
_KELVIN = Conversion(offset=Fraction("-273.15"))
# The choice offered when a column does not say its unit.
USUAL = {
    "m²": ("m²", "亩", "公顷", "万m²", "km²"),
    "km": ("km", "m"),
    "t": ("t", "万吨"),
    "veh/h": ("辆/小时", "辆/日"),
}


def _bare(unit: str) -> str:
    text = folded(unit).removeprefix("单位").lstrip(":")
    if re.fullmatch(r"\(.*\)|\[.*\]", text):
        return text[1:-1]
    return text


@lru_cache(maxsize=4096)
def conversion(written: str, stored: str) -> Conversion | None:
    """Convert from a file's unit to a field's. Return None if the unit is unknown, or measures something else."""
    unit = _bare(written)
    target = folded(stored) or "1"
    if unit in ("", target, "无量纲", "0-1"):
        return SAME
    if target == "°c" and unit in ("°f", "f", "华氏度"):
        return _FAHRENHEIT
    if target == "°c" and unit in ("k", "kelvin", "开尔文"):
        return _KELVIN
    readings: list[tuple[str, int | Fraction]] = [(unit, 1)]
    readings += [(unit.removeprefix(word), times) for word, times in _MULTIPLES.items() if unit.startswith(word)]
    for rest, times in readings:
        for scales in _SCALES:
            if target in scales and (rest or target) in scales:
                scale = times * scales[rest or target] / scales[target]
                return SAME if scale == 1 else Conversion(scale)
    return None


def mentioned(text: str) -> list[str]:
    """Return the units of area, length and mass, and the tenths, that a title or a note speaks of."""
    return re.findall(
        r"[万亿]?(?:平方公里|平方千米|平方米|公顷|亩|km2|hm2|m2|公里|千米|吨)|0\.1(?:mm|毫米|m/s|°c)|(?<=单位[:为])米",
        folded(text),
    )


@lru_cache(maxsize=4096)
def is_unit(text: str) -> bool:
    unit = _bare(text)
    return bool(unit) and not unit.isdigit() and any(conversion(unit, next(iter(scales))) for scales in _SCALES)
