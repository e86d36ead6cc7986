"""The texts of a few small files, as a bureau would drop them on an empty site."""

import datetime
import json

_RING = [[108.3, 22.8], [108.4, 22.8], [108.4, 22.9], [108.3, 22.9], [108.3, 22.8]]
_DISTRICT = {
    "type": "Feature",
    "properties": {"code": "450105", "name": "江南区"},
    "geometry": {"type": "Polygon", "coordinates": [_RING]},
}
_DAYS = (datetime.date(2024, 1, 1) + datetime.timedelta(day) for day in range(366))

BOUNDARIES = json.dumps({"type": "FeatureCollection", "features": [_DISTRICT]})
WEATHER = "区县代码,日期,平均风速(m/s),降水量(mm),平均气温(℃)\n" + "\n".join(
    f"450105,{day},{1.5 + day.day / 20},{20.5 * (day.day % 6 == 0)},{26.5 - 2 * abs(day.month - 7)}" for day in _DAYS
)
ROADS = (
    "name,district,surface,road_type,length_km,silt_loading_g_m2,vehicle_weight_t,traffic_per_hour\n"
    "江南大道,450105,paved,arterial,2,1,2,1000"
)
SILT = "道路名称,监测日期,积尘负荷(g/m²)\n江南大道,2024-12-03,0.4"
