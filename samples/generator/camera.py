"""A pinhole camera over the ground plane. World axes: x east, y north, z up, in metres."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Picture = NDArray[np.uint8]

NEAR_M = 1.0


class Camera:
    def __init__(self, position: ArrayLike, target: ArrayLike, focal_px: float, size: tuple[int, int]) -> None:
        self.position: Floats = np.asarray(position, float)
        self.size = size
        ahead = np.asarray(target, float) - self.position
        self.ahead: Floats = ahead / np.linalg.norm(ahead)
        right = np.cross(self.ahead, [0, 0, 1])
        right /= np.linalg.norm(right)
        lens = np.array([[focal_px, 0, size[0] / 2], [0, focal_px, size[1] / 2], [0, 0, 1]])
        self.matrix: Floats = lens @ np.array([right, np.cross(self.ahead, right), self.ahead])

    def depth(self, points: ArrayLike) -> Floats:
        return np.asarray((np.asarray(points, float) - self.position) @ self.ahead)

    def project(self, points: ArrayLike) -> Floats:
        """Return the pixels of points that lie in front of the camera."""
        seen: Floats = (np.asarray(points, float) - self.position) @ self.matrix.T
        return seen[..., :2] / seen[..., 2:]

    def project_ground(self, polygon: ArrayLike) -> Floats:
        """Return the pixels of a polygon on the ground, without any part that lies behind the camera."""
        corners = np.pad(np.asarray(polygon, float), ((0, 0), (0, 1)))
        ahead = self.depth(corners) - NEAR_M
        kept = []
        for i in range(len(corners)):
            if ahead[i - 1] * ahead[i] < 0:
                kept.append(corners[i] + (corners[i - 1] - corners[i]) * ahead[i] / (ahead[i] - ahead[i - 1]))
            if ahead[i] >= 0:
                kept.append(corners[i])
        return self.project(np.reshape(kept, (-1, 3)))

    def ground_homography(self) -> Floats:
        return np.column_stack([self.matrix[:, :2], -self.matrix @ self.position])
