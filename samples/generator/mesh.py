"""Shapes built from convex parts. Model axes: x forward, y left, z up, from the centre of the footprint."""

from dataclasses import dataclass
from enum import IntEnum, auto
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from .camera import Floats

Point = tuple[float, float, float]
Span = tuple[float, float]
Side = Literal["front", "back", "sides", "top"]


class Paint(IntEnum):
    """What a face is made of. A palette gives each paint its colour, so one shape serves many vehicles."""

    BODY = 0
    TRIM = auto()
    CARGO = auto()
    JACKET = auto()
    TROUSERS = auto()
    HELMET = auto()
    PILLION_JACKET = auto()
    PILLION_HELMET = auto()
    SKIN = auto()
    GLASS = auto()
    BLACK = auto()
    METAL = auto()
    LEAF = auto()
    # The rest shine by themselves.
    HEADLAMP = auto()
    RED_LAMP = auto()
    AMBER_LAMP = auto()
    GREEN_LAMP = auto()


@dataclass(frozen=True, eq=False)
class Shape:
    quads: Floats  # face, corner, axis
    normals: Floats
    paints: NDArray[np.intp]
    anchors: Floats  # centre of each face's part: parts are drawn far to near within a layer
    layers: NDArray[np.intp]  # drawn bottom up, which is right for any camera above them
    half_size: Floats  # half the length and width
    casters: list[Floats]  # groups of points whose outlines make the shadow


@dataclass(frozen=True)
class Block:
    """A box whose top may be shorter and narrower than its base."""

    x: Span
    half_width: float
    z: Span
    top_x: Span | None = None
    top_half_width: float | None = None

    def at(self, along: float, across: float, up: float) -> Point:
        """Return the point at these shares of length and height (0 to 1) and of half the width (-1 to 1)."""
        top = self.top_x or self.x
        back, front = (self.x[i] + (top[i] - self.x[i]) * up for i in (0, 1))
        half = self.half_width + ((self.top_half_width or self.half_width) - self.half_width) * up
        return back + (front - back) * along, across * half, self.z[0] + (self.z[1] - self.z[0]) * up


class Builder:
    def __init__(self) -> None:
        self.layer = 0
        self._faces: list[tuple[Floats, Paint, Floats, int]] = []

    def loft(self, rings: Floats, paint: Paint) -> None:
        """Add the closed solid through rings that have the same, even, number of points."""
        count = rings.shape[1]
        turned = np.roll(rings, -1, axis=1)
        walls = np.stack([rings[:-1], turned[:-1], turned[1:], rings[1:]], axis=2).reshape(-1, 4, 3)
        cap = [[i, i + 1, count - 2 - i, count - 1 - i] for i in range(count // 2 - 1)]
        centre = rings.mean(axis=(0, 1))
        for quad in (*walls, *rings[0][cap], *rings[-1][cap]):
            self._faces.append((quad, paint, centre, self.layer))

    def block(self, block: Block, paint: Paint, bevel: float = 0.0) -> Block:
        """Add a block; bevel is the share of the half width that is cut off its corners."""
        cut = bevel * block.half_width / (block.x[1] - block.x[0])
        half = [(0.0, 1 - bevel), (cut, 1.0), (1 - cut, 1.0), (1.0, 1 - bevel)] if bevel else [(0.0, 1.0), (1.0, 1.0)]
        outline = half + [(along, -across) for along, across in reversed(half)]
        self.loft(np.array([[block.at(*corner, up) for corner in outline] for up in (0, 1)]), paint)
        return block

    def panel(self, block: Block, side: Side, u: Span, v: Span, paint: Paint, mirrored: bool = False) -> None:
        """Paint a rectangle on the block that was added last: u runs along or across it, v up it or across its top."""
        corners = [(u[0], v[0]), (u[1], v[0]), (u[1], v[1]), (u[0], v[1])]
        centre = self._faces[-1][2]
        for sign in (1, -1) if mirrored or side == "sides" else (1,):
            shares = {
                "front": [(1.0, sign * a, b) for a, b in corners],
                "back": [(0.0, sign * a, b) for a, b in corners],
                "sides": [(a, sign * 1.0, b) for a, b in corners],
                "top": [(a, sign * b, 1.0) for a, b in corners],
            }[side]
            self._faces.append((np.array([block.at(*share) for share in shares]), paint, centre, self.layer))

    def tube(self, start: Point, end: Point, radius: float, paint: Paint, sides: int = 4) -> None:
        axis = np.subtract(end, start) / np.linalg.norm(np.subtract(end, start))
        u = np.cross(axis, [1, 0.01, 0.02])
        u /= np.linalg.norm(u)
        ring = radius * _circle(sides) @ np.array([u, np.cross(axis, u)])
        self.loft(np.array([ring + start, ring + end]), paint)

    def ball(self, centre: Point, radii: Point, paint: Paint, sides: int = 6) -> None:
        latitudes = np.linspace(-1.1, 1.1, sides // 2 + 1)
        rings = [np.column_stack([_circle(sides) * np.cos(a), np.full(sides, np.sin(a))]) for a in latitudes]
        self.loft(np.array(rings) * radii * 1.1 + centre, paint)

    def wheel(self, x: float, y: float, radius: float, width: float) -> None:
        disc = np.insert(_circle(10), 1, 0, axis=1)
        self.loft(np.array([disc * radius + (x, y + side * width / 2, radius) for side in (-1, 1)]), Paint.BLACK)
        centre = self._faces[-1][2]
        for side in (-1, 1):
            hub = disc * radius * 0.55 + (x, y + side * width / 2, radius)
            self._faces += [(hub[[i, i + 1, 8 - i, 9 - i]], Paint.METAL, centre, self.layer) for i in range(4)]

    def shape(self) -> Shape:
        quads, paints, anchors, layers = (np.array(column) for column in zip(*self._faces, strict=True))
        normals = np.cross(quads[:, 2] - quads[:, 0], quads[:, 3] - quads[:, 1])
        outwards = np.sign(np.sum(normals * (quads.mean(axis=1) - anchors), axis=1, keepdims=True))
        normals *= outwards / np.linalg.norm(normals, axis=1, keepdims=True)
        points = np.unique(quads.reshape(-1, 3).round(2), axis=0)
        share = points[:, 2] / points[:, 2].max()
        casters = [points[share < 0.6], points[share > 0.4]]
        return Shape(quads, normals, paints, anchors, layers, np.abs(points[:, :2]).max(axis=0), casters)


def _circle(count: int) -> Floats:
    angles = (np.arange(count) + 0.5) * 2 * np.pi / count
    return np.column_stack([np.cos(angles), np.sin(angles)])
