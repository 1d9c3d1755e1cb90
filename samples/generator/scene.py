"""Puts simulated traffic in front of a camera."""

import math

import numpy as np

from . import render, scenery
from .camera import Camera, Picture
from .fleet import models, palette
from .render import Light, Placed, Sprite
from .traffic import Junction, Pose, Trip


class Scene:
    def __init__(self, junction: Junction, trips: list[Trip], camera: Camera, light: Light, rng: np.random.Generator) -> None:
        self._junction, self._trips, self._camera, self._light = junction, trips, camera, light
        self._background = scenery.background(junction, camera, light, rng)
        self._palettes = [palette(rng) for _ in range(min(len(trips), 251))]
        self._last: dict[Pose, Sprite | None] = {}

    def draw(self, poses: list[Pose], time_s: float) -> tuple[Picture, list[Sprite]]:
        """Return the picture and what is in it, from far to near."""
        # A vehicle that stands keeps its sprite.
        places = [pose._replace(speed=0) for pose in poses]
        self._last = {pose: self._last[pose] if pose in self._last else self._sprite(pose) for pose in places}
        signal = render.sprite(scenery.signal_head(self._junction, self._junction.aspect(time_s)), self._camera, self._light)
        sprites = render.far_to_near([s for s in (*self._last.values(), signal) if s], self._camera)
        return render.compose(self._background, sprites, self._light), sprites

    def _sprite(self, pose: Pose) -> Sprite | None:
        shape = models()[self._trips[pose.trip].model].shape
        x, y = pose.x - shape.half_size[0] * math.cos(pose.heading), pose.y - shape.half_size[0] * math.sin(pose.heading)
        colours = self._palettes[pose.trip % len(self._palettes)]
        return render.sprite(Placed(shape, colours, x, y, pose.heading), self._camera, self._light)
