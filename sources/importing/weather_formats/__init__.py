"""Reads weather as people download it. Each format's module turns a sheet into observations, which become days."""

from sources.importing.weather_formats.formats import downloaded_table, format_name
from sources.importing.weather_formats.tables import DownloadedTable

__all__ = ["DownloadedTable", "downloaded_table", "format_name"]
