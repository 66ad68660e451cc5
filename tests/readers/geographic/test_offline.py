"""No input opens a connection. Each one here points at a listener of the test's own."""

import json
import os
import socket
import sqlite3
import subprocess
import sys
import threading
from contextlib import closing, suppress

import geopandas
import pyproj
import pytest
import shapely

READ_ALL = """
import json, sys, warnings
import exactloc, pyproj
warnings.simplefilter("ignore")
for source, options in json.load(sys.stdin):
    try:
        print(exactloc.read(source, norm="l1", **options).demand_count)
    except exactloc.InputError:
        print("refused")
print(pyproj.network.is_network_enabled())
"""
USE_GRID = """
import pyproj, sys
pyproj.Transformer.from_crs(sys.argv[1], 4326).transform(7, 51)
"""


@pytest.fixture
def listener():
    """A URL on this machine, and the list of the connections that it has had."""
    calls = []
    with socket.create_server(("127.0.0.1", 0)) as server:

        def answer():
            with suppress(OSError):
                while True:
                    with server.accept()[0] as connection:
                        calls.append(connection.recv(200))
                        connection.sendall(b"HTTP/1.0 404 Not Found\r\n\r\n")

        threading.Thread(target=answer, daemon=True).start()
        yield f"http://127.0.0.1:{server.getsockname()[1]}", calls
        with suppress(OSError):
            server.shutdown(socket.SHUT_RDWR)


def python(code, url, folder, *arguments, **options):
    """Run with PROJ's network on, as a user may have it, and with the listener as its server."""
    settings = {name: value for name, value in os.environ.items() if "proxy" not in name.lower()}
    settings |= {
        "PROJ_NETWORK": "ON",
        "PROJ_NETWORK_ENDPOINT": url,
        "PROJ_USER_WRITABLE_DIRECTORY": str(folder),
    }
    command = [sys.executable, "-c", code, *arguments]
    return subprocess.run(
        command, env=settings, capture_output=True, text=True, timeout=120, **options
    )


def files(url, grid, folder):
    """Each file with the number of points that it has, if it is to be read at all."""
    vrt = (
        f'<OGRVRTDataSource><OGRVRTLayer name="a"><SrcDataSource>/vsicurl/{url}/a.csv'
        "</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>"
    )
    place = "<Placemark><Point><coordinates>7,51</coordinates></Point></Placemark>"
    link = f"<NetworkLink><Link><href>{url}/a.kml</href></Link></NetworkLink>"
    crs = {"type": "link", "properties": {"href": f"{url}/crs", "type": "proj4"}}
    texts = {
        "a.vrt": (vrt, "refused"),
        "vrt.gpkg": (vrt, "refused"),
        "vrt.gpx": (f'<gpx version="1.1"><!-- {vrt} --><wpt lat="1" lon="2"/></gpx>', 1),
        "entity.gpx": (f'<!DOCTYPE gpx SYSTEM "{url}/a.dtd"><gpx><wpt lat="1" lon="2"/></gpx>', 1),
        "link.kml": (f"<kml><Document>{link}{place}</Document></kml>", 1),
        "link.geojson": (json.dumps({"type": "Point", "coordinates": [7, 51], "crs": crs}), 1),
    }
    for name, (text, outcome) in texts.items():
        (folder / name).write_text(text)
        yield folder / name, outcome
    points = geopandas.GeoSeries([shapely.Point(7, 51)], crs=4326)
    points.to_file(folder / "grid.shp")
    (folder / "grid.prj").write_text(pyproj.CRS(grid).to_wkt("WKT1_GDAL"))
    yield folder / "grid.shp", None
    points.to_file(folder / "view.gpkg")
    with closing(sqlite3.connect(folder / "view.gpkg")) as database:
        source = f"/vsicurl/{url}/a.csv"
        database.execute(f"CREATE VIEW far AS SELECT ogr_datasource_load_layers('{source}')")
    yield folder / "view.gpkg", "refused"


def test_no_input_opens_a_connection(listener, tmp_path):
    url, calls = listener
    grid = f"+proj=longlat +ellps=bessel +nadgrids={url}/grid.tif +type=crs"
    (tmp_path / "table.csv").write_text("x,y\n-100,40\n")
    table, auto = str(tmp_path / "table.csv"), {"project": "auto"}
    cases = [(str(path), auto, outcome) for path, outcome in files(url, grid, tmp_path)]
    cases += [(table, {"crs": crs, **auto}, None) for crs in (grid, f"{url}/crs", "EPSG:4267")]
    for address in (f"{url}/a.gpkg", f"/vsicurl/{url}/a.gpkg", str(tmp_path / "a.vrt")):
        cases += [(address, {}, "refused")]
        cases += [(table, {name: address}, "refused") for name in ("region", "forbid", "links")]
    done = python(READ_ALL, url, tmp_path, input=json.dumps([case[:2] for case in cases]))
    *outcomes, is_still_enabled = done.stdout.split()
    assert (calls, done.returncode, is_still_enabled) == ([], 0, "True"), done.stderr
    for (source, options, expected), outcome in zip(cases, outcomes, strict=True):
        assert expected is None or outcome == str(expected), (source, options)

    python(USE_GRID, url, tmp_path, grid)
    assert calls, "left to itself, PROJ does call, so the listener would have heard us"
