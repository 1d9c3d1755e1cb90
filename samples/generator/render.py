"""Draws shapes as a camera sees them, with the painter's algorithm."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np
from numpy.typing import NDArray

from .camera import NEAR_M, Camera, Floats, Picture
from .mesh import Paint, Shape

OVERSAMPLE = 3
_SHIFT = 4  # bits of a pixel's fraction in OpenCV's drawing calls


@dataclass(frozen=True)
class Light:
    sun: Floats  # unit vector towards the sun
    direct: float  # share of the light that comes straight from it

    @staticmethod
    def of(azimuth_deg: float, elevation_deg: float, direct: float) -> "Light":
        a, e = math.radians(azimuth_deg), math.radians(elevation_deg)
        return Light(np.array([math.sin(a) * math.cos(e), math.cos(a) * math.cos(e), math.sin(e)]), direct)


class Placed(NamedTuple):
    shape: Shape
    palette: Floats
    x: float
    y: float
    heading: float = 0.0

    def rotation(self) -> Floats:
        """Return the matrix that turns row vectors from the model's axes to the world's."""
        cos, sin = math.cos(self.heading), math.sin(self.heading)
        return np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])


@dataclass(frozen=True, eq=False)
class Sprite:
    """One placed shape as the camera sees it, cut to the picture."""

    placed: Placed
    box: tuple[int, int, int, int]  # left, top, right, bottom
    colours: Picture  # multiplied by the opacity
    clearness: Picture  # 255 less the opacity, in three channels
    in_view: float  # share of the uncut box
    shadows: list[NDArray[np.int32]]

    @property
    def region(self) -> tuple[slice, slice]:
        return slice(self.box[1], self.box[3]), slice(self.box[0], self.box[2])


def sprite(placed: Placed, camera: Camera, light: Light) -> Sprite | None:
    """Return None for a shape that is out of view."""
    shape, origin, rotation = placed.shape, np.array([placed.x, placed.y, 0]), placed.rotation()
    if not _may_show(origin, math.hypot(*shape.half_size), camera):
        return None
    eye = rotation @ (camera.position - origin)
    faces = np.flatnonzero(np.einsum("ij,ij->i", shape.normals, eye - shape.quads[:, 0]) > 0)
    distances = np.square(shape.anchors[faces] - eye).sum(axis=1)
    faces = faces[np.lexsort((-distances, shape.layers[faces]))]
    points = shape.quads[faces].reshape(-1, 3) @ rotation + origin
    if camera.depth(points).min() < NEAR_M:
        return None
    pixels = camera.project(points)
    low, high = np.floor(pixels.min(axis=0)), np.ceil(pixels.max(axis=0))
    (left, top), (right, bottom) = np.clip([low, high], 0, camera.size).astype(int).tolist()
    width, height = right - left, bottom - top
    if not width or not height:
        return None

    canvas = np.zeros((height * OVERSAMPLE, width * OVERSAMPLE, 4), np.uint8)
    quads = fixed_point((pixels - (left, top)) * OVERSAMPLE - 0.5).reshape(-1, 4, 2)
    for quad, shade in zip(quads, _shades(placed, faces, rotation @ light.sun, light.direct), strict=True):
        cv2.fillConvexPoly(canvas, quad, shade, cv2.LINE_8, _SHIFT)
    small = cv2.resize(canvas, (width, height), interpolation=cv2.INTER_AREA)
    colours = np.asarray(cv2.cvtColor(small, cv2.COLOR_BGRA2BGR), np.uint8)
    clearness = np.asarray(cv2.cvtColor(cv2.bitwise_not(small[..., 3]), cv2.COLOR_GRAY2BGR), np.uint8)
    flatten = rotation - np.outer([0, 0, 1], light.sun / light.sun[2])
    shadows = [np.asarray(cv2.convexHull(fixed_point(camera.project(c @ flatten + origin))), np.int32) for c in shape.casters]
    in_view = width * height / float(np.prod(high - low))
    return Sprite(placed, (left, top, right, bottom), colours, clearness, in_view, shadows)


def _may_show(origin: Floats, radius: float, camera: Camera) -> bool:
    column, _, depth = camera.matrix @ (origin - camera.position)
    margin = 2 * (radius + 1) * np.linalg.norm(camera.matrix[0])
    return bool(depth > radius and -margin < column < camera.size[0] * depth + margin)


def _shades(placed: Placed, faces: NDArray[np.intp], sun: Floats, direct: float) -> list[list[float]]:
    normals, paints = placed.shape.normals[faces], placed.shape.paints[faces]
    lit = (1 - direct) * (0.8 + 0.25 * normals[:, 2]) + 1.15 * direct * np.maximum(normals @ sun, 0)
    lit[paints >= Paint.HEADLAMP] = 1
    sky_glint = 14 * np.maximum(normals[:, 2:], 0)
    shades: list[list[float]] = np.column_stack([placed.palette[paints] * lit[:, None] + sky_glint, np.full(len(lit), 255)]).tolist()
    return shades


def fixed_point(pixels: Floats) -> NDArray[np.int32]:
    return np.rint(pixels * (1 << _SHIFT)).astype(np.int32)


def fill(picture: Picture, polygon: NDArray[np.int32], colour: Floats) -> None:
    """Fill a polygon in fixed point, with smooth edges."""
    if len(polygon):
        cv2.fillPoly(picture, [polygon], colour.tolist(), cv2.LINE_AA, _SHIFT)


def far_to_near(sprites: list[Sprite], camera: Camera) -> list[Sprite]:
    """Return the sprites so that each comes after those that it hides."""
    boxes = np.array([s.box for s in sprites]).reshape(-1, 4)
    starts_before_end = np.asarray((boxes[:, None, :2] < boxes[None, :, 2:]).all(axis=2))
    overlap = starts_before_end & starts_before_end.T
    ordered: list[Sprite] = []
    seen: set[int] = set()

    def visit(i: int) -> None:
        seen.add(i)
        for other in np.flatnonzero(overlap[i]).tolist():
            if other not in seen and _hides(sprites[i].placed, sprites[other].placed, camera):
                visit(other)
        ordered.append(sprites[i])

    for i in range(len(sprites)):
        if i not in seen:
            visit(i)
    return ordered


def _hides(a: Placed, b: Placed, camera: Camera) -> bool:
    """Whether a is the nearer. Centres would mislead beside a bus, so ask which side of the longer shape each is on."""
    if a.shape.half_size[0] > b.shape.half_size[0]:
        return not _hides(b, a, camera)
    cos, sin = math.cos(b.heading), math.sin(b.heading)
    (along, across), (eye_along, eye_across) = (
        ((x - b.x) * cos + (y - b.y) * sin, (y - b.y) * cos - (x - b.x) * sin) for x, y in ((a.x, a.y), camera.position[:2])
    )
    if abs(along) < b.shape.half_size[0] + 0.8 * a.shape.half_size[0]:
        return bool(across * eye_across > 0 and abs(eye_across) > b.shape.half_size[1])
    return bool(along * eye_along > 0)


def compose(background: Picture, sprites: list[Sprite], light: Light) -> Picture:
    """Return the background with the shadows of the sprites, and then the sprites in their order."""
    shade = np.full_like(background, 255)
    darkness = 255 * (0.85 - 0.75 * light.direct) * np.array([1.06, 1, 0.96])
    for s in sprites:
        for outline in s.shadows:
            fill(shade, outline, darkness)
    picture = np.asarray(cv2.multiply(background, shade, scale=1 / 255), np.uint8)
    for s in sprites:
        picture[s.region] = cv2.add(cv2.multiply(picture[s.region], s.clearness, scale=1 / 255), s.colours)
    return picture
