"""Province outlines from TopoJSON, as SVG paths that a page can wrap in links."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from reportgen.cache import cached, depends_on
from reportgen.core.arrays import Array
from reportgen.errors import InputError

MAP_FILE = "map/iran.topo.json"
WIDTH = 500
LEAST_ISLAND = 1.3  # the radius to which a smaller one is enlarged, so that it shows
SEA_MARGIN = 12  # room below a sea's name
Point = tuple[float, float]


@dataclass(frozen=True)
class ProvinceShape:
    code: str
    path: str
    centre: Point


@dataclass(frozen=True)
class Outlines:
    width: float
    height: float
    shapes: list[ProvinceShape]
    seas: dict[str, Point]  # where each one's name goes, by its key under `sea` in the messages
    credit: str


@cached(keep=2)
def outlines(file: Path) -> Outlines:
    """Returns the shapes of a TopoJSON file, projected to a map WIDTH pixels wide."""
    depends_on(file)
    try:
        return _outlines(json.loads(file.read_bytes()))
    except (ValueError, LookupError, TypeError, StopIteration) as error:
        raise InputError(
            f"{file} is not a map that can be drawn. Save it as TopoJSON with a `transform`, and with each "
            "province's HASC code (such as IR.TH) as its `id`; or delete it to use the shipped map."
        ) from error


def _outlines(topology: dict[str, Any]) -> Outlines:
    """Returns a TopoJSON's shapes. Its arcs are steps on a grid, and index ~i is arc i backwards."""
    grid_step, corner = np.array(topology["transform"]["scale"]), topology["transform"]["translate"]
    arcs = [np.cumsum(arc, axis=0) * grid_step + corner for arc in topology["arcs"]]
    low, high = np.concatenate(arcs).min(0), np.concatenate(arcs).max(0)
    # Degrees of longitude are shortened to their length at the middle latitude.
    scale = np.array([np.cos(np.radians((low[1] + high[1]) / 2)), -1.0])
    scale *= WIDTH / ((high - low) * scale)[0]

    def placed(degrees: Any) -> Array:
        return (np.asarray(degrees) - [low[0], high[1]]) * scale

    shapes = []
    for geometry in next(iter(topology["objects"].values()))["geometries"]:
        polygons = geometry["arcs"] if geometry["type"] == "MultiPolygon" else [geometry["arcs"]]
        rings = [
            placed(np.concatenate([arcs[index] if index >= 0 else arcs[~index][::-1] for index in ring]))
            for polygon in polygons
            for ring in polygon
        ]
        label = geometry.get("properties", {}).get("label")
        centre = placed(label) if label else _centroid(max(rings, key=len))
        shapes.append(ProvinceShape(geometry["id"], "".join(map(_path, rings)), _point(centre)))
    seas = {
        sea["id"]: _point(placed(sea["coordinates"] * grid_step + corner))
        for sea in topology["objects"].get("seas", {}).get("geometries", ())
    }
    height = max([float(placed(low)[1]), *(y + SEA_MARGIN for _, y in seas.values())])
    return Outlines(WIDTH, round(height, 1), shapes, seas, topology.get("credit", ""))


def _path(ring: Array) -> str:
    """Returns a closed ring as an SVG path. An island too small to see becomes a hexagon."""
    if np.ptp(ring, axis=0).max() < 2 * LEAST_ISLAND:
        turns = np.linspace(0, 2 * np.pi, 7)
        ring = ring[:-1].mean(0) + LEAST_ISLAND * np.column_stack([np.cos(turns), np.sin(turns)])
    # Steps between rounded points are short to write, and neighbours still share their border.
    tenths = np.rint(10 * ring[:-1]).astype(int)
    first, *steps = (f"{x / 10:g} {y / 10:g}" for x, y in np.diff(tenths, axis=0, prepend=0).tolist())
    return f"M{first}l{' '.join(steps)}z"


def _point(point: Array) -> Point:
    return round(float(point[0]), 1), round(float(point[1]), 1)


def _centroid(ring: Array) -> Array:
    """Returns the centre of the area inside a ring."""
    following = np.roll(ring, -1, axis=0)
    cross = ring[:, 0] * following[:, 1] - following[:, 0] * ring[:, 1]
    return cross @ (ring + following) / (3 * cross.sum()) if cross.sum() else ring.mean(0)
