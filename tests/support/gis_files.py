"""Builds small KML files and GeoPackages, byte by byte as their standards describe them."""

import sqlite3
import struct
from contextlib import closing


def kml(*parts, encoding="utf-8"):
    text = '<?xml version="1.0" encoding="UTF-8"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document>'
    return (text + "".join(parts) + "</Document></kml>").encode(encoding)


def placemark(name, *parts):
    return f"<Placemark><name>{name}</name>{''.join(parts)}</Placemark>"


def folder(name, *parts):
    return f"<Folder><name>{name}</name>{''.join(parts)}</Folder>"


def kml_point(lon=108.3, lat=22.8):
    return f"<Point><coordinates>{lon},{lat},75</coordinates></Point>"


def kml_ring(ring):
    return "<LinearRing><coordinates>" + "\n".join(f"{x}, {y},0" for x, y in ring) + "</coordinates></LinearRing>"


def wkb(code, *numbers, count=None, order="<"):
    counted = b"" if count is None else struct.pack(f"{order}I", count)
    return struct.pack(f"{order}BI", order == "<", code) + counted + struct.pack(f"{order}{len(numbers)}d", *numbers)


def blob(shape, envelope=0):
    return b"GP\0" + bytes([envelope << 1 | 1]) + bytes(4 + (0, 32, 48, 48, 64)[envelope]) + shape


def geopackage(layers, epsg=4490, sql=""):
    """`layers` has each table's rows, which are a blob and a name."""
    with closing(sqlite3.connect(":memory:")) as database:
        database.executescript(f"""
            CREATE TABLE gpkg_contents (table_name);
            CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);
            CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
            INSERT INTO gpkg_spatial_ref_sys VALUES (7, 'EPSG', {epsg}, 'undefined');
        """)
        for table, rows in layers.items():
            database.execute(f'CREATE TABLE "{table}" (fid INTEGER PRIMARY KEY, geom, name)')
            database.executemany(f'INSERT INTO "{table}" (geom, name) VALUES (?, ?)', rows)
            database.execute("INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', 7)", [table])
        database.executescript(sql)
        return database.serialize()
