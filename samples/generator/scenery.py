"""What stands still: the road with its markings, houses, trees and the signal head."""

import math
from collections.abc import Iterator
from functools import cache

import cv2
import numpy as np

from . import render
from .camera import Camera, Floats, Picture
from .fleet import colour, palette
from .mesh import Block, Builder, Paint, Shape
from .render import Light, Placed
from .traffic import ARM_M, CORNER_M, Junction

Polygon = list[tuple[float, float]]

LAMP_HEIGHTS_M = {"red": 4.7, "amber": 4.15, "green": 3.6}
LAMP_RADIUS_M = 0.21
_PAVEMENT_M = 2.2


def background(junction: Junction, camera: Camera, light: Light, rng: np.random.Generator) -> Picture:
    picture = np.empty((camera.size[1], camera.size[0], 3), np.uint8)
    road = np.zeros_like(picture)

    def paint(target: Picture, polygon: Polygon, bgr: Floats) -> None:
        render.fill(target, render.fixed_point(camera.project_ground(polygon)), bgr)

    picture[:] = colour("c4d4e0")
    paint(picture, _rectangle(-600, 600, -600, 600), colour(rng.choice(["6c8450", "8c8468", "78885c", "94908a"])))
    paint(picture, _road(junction, _PAVEMENT_M), colour(rng.choice(["a8a49c", "a88878", "98989c"])))
    paint(picture, _road(junction, 0.25), colour("c8c8c0"))
    paint(picture, _road(junction, 0), rng.uniform(85, 145) + rng.uniform(-4, 4, 3))
    paint(road, _road(junction, 0), colour("ffffff"))
    white = np.full(3, rng.uniform(195, 235))
    for marking in _markings(junction):
        paint(picture, marking, white)
    picture = np.asarray(cv2.multiply(picture, _texture(camera, rng), scale=1 / 128), np.uint8)

    # Vehicles are drawn over the background, so whatever would hide the road is left out.
    sprites = [render.sprite(placed, camera, light) for placed in _roadside(junction, rng)]
    clear = [s for s in sprites if s and not np.any(road[s.region][..., 0] > s.clearness[..., 0])]
    return render.compose(picture, render.far_to_near(clear, camera), light)


def _rectangle(west: float, east: float, south: float, north: float) -> Polygon:
    return [(west, south), (east, south), (east, north), (west, north)]


def _road(j: Junction, margin: float) -> Polygon:
    """Return the outline of both roads, widened by margin, with rounded corners."""
    outline: Polygon = []
    radius = CORNER_M - margin
    for sx, sy in ((1, 1), (-1, 1), (-1, -1), (1, -1)):
        x = (j.east_kerb if sx > 0 else -j.west_kerb) + CORNER_M
        arc = [(x - radius * math.sin(a), j.stop_y - radius * math.cos(a)) for a in np.linspace(0, math.pi / 2, 7)]
        corner = [(3 * ARM_M, arc[0][1]), *arc, (arc[-1][0], 3 * ARM_M)]
        outline += [(sx * px, sy * py) for px, py in corner[:: sx * sy]]
    return outline


def _markings(j: Junction) -> Iterator[Polygon]:
    for sign, entry_kerb, side_x in ((1, j.east_kerb, j.east_kerb + CORNER_M), (-1, j.west_kerb, j.west_kerb - CORNER_M)):
        stop = sign * j.stop_y
        yield _rectangle(0, entry_kerb, stop - 0.2, stop + 0.2)
        yield _rectangle(-0.07, 0.07, stop, sign * ARM_M)
        yield _rectangle(side_x - 0.2, side_x + 0.2, 0, -sign * j.side_kerb)
        yield _rectangle(side_x, sign * ARM_M, -0.07, 0.07)
        for x in np.arange(j.west_kerb + 0.3, j.east_kerb - 0.5, 1.0).tolist():
            yield _rectangle(x, x + 0.5, stop - sign * 0.8, stop - sign * 3)
        for lane in {*range(1 - j.northbound_lanes, j.southbound_lanes)} - {0}:
            for back in range(2, 120, 8):
                yield _rectangle(lane * j.lane_m - 0.06, lane * j.lane_m + 0.06, stop + sign * back, stop + sign * (back + 3))


def _texture(camera: Camera, rng: np.random.Generator) -> Picture:
    """Return stains and grain that lie on the ground, as factors around 128."""
    side, metres = 512, 48
    tile = np.full((side, side), 128, np.float32)
    for cells, strength in (((8, 8), 3.5), ((64, 6), 3.0), ((48, 48), 2.0), ((256, 256), 2.5)):
        noise = rng.normal(0, strength, cells[::-1]).astype(np.float32)
        tile += cv2.resize(noise, (side, side), interpolation=cv2.INTER_CUBIC)
    to_picture = camera.ground_homography() @ np.diag([metres / side, metres / side, 1])
    mirrored = cv2.copyMakeBorder(tile.astype(np.uint8), side, side, side, side, cv2.BORDER_REFLECT)
    centred = to_picture @ np.array([[1, 0, -1.5 * side], [0, 1, -side], [0, 0, 1]])
    seen = cv2.warpPerspective(mirrored, centred, camera.size, borderValue=(128,))
    return np.asarray(cv2.cvtColor(seen, cv2.COLOR_GRAY2BGR), np.uint8)


def _roadside(j: Junction, rng: np.random.Generator) -> Iterator[Placed]:
    for kerb, outwards in ((j.east_kerb, 1), (j.west_kerb, -1)):
        for y in np.arange(j.stop_y + 7, 130, 9.5).tolist():
            for sign in (1, -1):
                for row in (0, 1):
                    colours = palette(rng)
                    colours[Paint.BODY] = colour(rng.choice(["e8e0cc", "d8d8d4", "c8d8c0", "e0c8a0", "b8ccd8"]))
                    colours[Paint.CARGO] = colour(rng.choice(["a05438", "884430", "70747c"]))
                    shape = _house(int(rng.integers(1, 3))) if rng.random() < 0.65 else _tree()
                    x = kerb + outwards * (_PAVEMENT_M + 5 + 11 * row + rng.uniform(0, 1.5))
                    yield Placed(shape, colours, x, sign * y, math.pi * (outwards > 0))


@cache
def _house(floors: int) -> Shape:
    b, eaves = Builder(), 2.9 * floors
    walls = b.block(Block((-3.5, 3.5), 3.8, (0, eaves)), Paint.BODY)
    for floor in range(floors):
        height = ((floor + 0.3) / floors, (floor + 0.7) / floors)
        b.panel(walls, "front", (0.15, 0.8), height, Paint.GLASS, mirrored=True)
        for along in (0.15, 0.6):
            b.panel(walls, "sides", (along, along + 0.22), height, Paint.GLASS)
    b.layer = 1
    b.block(Block((-4, 4), 4.3, (eaves, eaves + 1.9), (-0.1, 0.1), 1.8), Paint.CARGO)
    return b.shape()


@cache
def _tree() -> Shape:
    b, rng = Builder(), np.random.default_rng(0)
    b.tube((0, 0, 0), (0, 0, 3.2), 0.2, Paint.BLACK, 6)
    b.layer = 1
    for x, y, z in rng.uniform((-1.5, -1.5, 3.2), (1.5, 1.5, 5.4), (9, 3)):
        b.ball((x, y, z), (1.3, 1.3, 1.0), Paint.LEAF, 8)
    return b.shape()


@cache
def signal_head(junction: Junction, aspect: str) -> Placed:
    """Return the north arm's signal, on its left kerb. It repeats its lamps on the back, towards the junction."""
    lit = {"red": Paint.RED_LAMP, "amber": Paint.AMBER_LAMP, "green": Paint.GREEN_LAMP}[aspect]
    b = Builder()
    b.tube((0, 0, 0), (0, 0, 3.3), 0.08, Paint.METAL, 6)
    b.layer = 1
    b.block(Block((-0.1, 0.1), 0.34, (3.25, 5.05)), Paint.BLACK)
    b.layer = 2
    for name, z in LAMP_HEIGHTS_M.items():
        b.tube((0.1, 0, z), (0.12, 0.001, z), LAMP_RADIUS_M, lit if name == aspect else Paint.GLASS, 10)
    colours = palette(np.random.default_rng(0))
    colours[[Paint.RED_LAMP, Paint.GLASS]] = colour("ff3020"), colour("303030")
    return Placed(b.shape(), colours, junction.east_kerb + 1.5, junction.stop_y + 0.5, -math.pi / 2)
