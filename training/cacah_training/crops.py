"""Training crops: mosaics of stills, each scaled so that its vehicles have the sizes met at run time."""

from dataclasses import dataclass

import cv2
import numpy as np

from .cutouts import Cutout, cut_out, paste_bunch, paste_decoys, paste_pedestrians
from .manifest import BACKGROUND_TRUST, DataSet
from .photometry import degrade
from .stills import BOX, MAY_BE, Array, Still, areas, is_class, read_stills

SIDE = 256
TRUST_CELL = 8  # pixels
OUTSIDE = 1.125  # the trust of the grey beyond a still's edge, which also marks it
# The size (root of the box's area) of each class, with a motorcycle's as 1.
RELATIVE_SIZE = np.array([1, 1.9, 3.2, 1])
MOTORCYCLE_SIZES = (12, 68)  # pixels, drawn on a log scale
CLASS_ATTENTION = np.array([1, 0.9, 2.5, 7])  # rare classes are centred more often


@dataclass
class Crop:
    picture: Array
    labels: Array
    trust: Array  # for each pixel, how sure it is that no label means no vehicle


class Crops:
    """Draws crops from the data sets, by their shares."""

    def __init__(self, data_sets: list[DataSet], cutouts: int = 900) -> None:
        self.stills = [
            [s for s in read_stills(data_set) if s.relative_labels[:, MAY_BE].any() or data_set.missing_labels == "none"]
            for data_set in data_sets
        ]
        self.shares = _as_chances(np.array([data_set.share for data_set in data_sets], float))
        self.chances = [_as_chances(_novelty(stills)) for stills in self.stills]
        self.cutouts = cut_out([still for stills in self.stills for still in stills], cutouts, np.random.default_rng(0))
        self.pedestrians: list[Cutout] = []

    def draw(self, rng: np.random.Generator) -> Crop:
        crop = self._mosaic(SIDE, SIDE, rng)
        crop.picture = degrade(crop.picture, rng)
        return crop

    def _mosaic(self, width: int, height: int, rng: np.random.Generator) -> Crop:
        if max(width, height) < 192 or rng.random() < (0.25 if width == height else 0.6):
            return self._tile(width, height, rng)
        across = width > height or (width == height and rng.random() < 0.5)
        cut = round(rng.uniform(0.35, 0.65) * (width if across else height))
        sizes = [(cut, height), (width - cut, height)] if across else [(width, cut), (width, height - cut)]
        first, second = (self._mosaic(w, h, rng) for w, h in sizes)
        second.labels[:, BOX] += [cut, 0, cut, 0] if across else [0, cut, 0, cut]
        return Crop(
            np.concatenate([first.picture, second.picture], int(across)),
            np.vstack([first.labels, second.labels]),
            np.concatenate([first.trust, second.trust], int(across)),
        )

    def _tile(self, width: int, height: int, rng: np.random.Generator) -> Crop:
        size = float(np.exp(rng.triangular(*np.log([MOTORCYCLE_SIZES[0], 32, MOTORCYCLE_SIZES[1]]))))
        crop = _window(self._still(rng), width, height, size, rng)
        if (crop.trust == OUTSIDE).mean() > 0.3:  # grey teaches nothing
            crop = _lay_over(crop, _window(self._still(rng), width, height, size, rng))
        if self.cutouts and rng.random() < 0.18:
            paste_decoys(crop.picture, crop.labels, self.cutouts, max(24, 1.5 * size), rng)
            crop.labels = paste_bunch(crop.picture, crop.labels, self.cutouts, max(24, 1.5 * size), rng)
        if self.pedestrians and rng.random() < 0.4:
            paste_pedestrians(crop.picture, crop.labels, crop.trust, self.pedestrians, max(24, 1.5 * size), rng)
        return crop

    def _still(self, rng: np.random.Generator) -> Still:
        which = rng.choice(len(self.stills), p=self.shares)
        return self.stills[which][rng.choice(len(self.stills[which]), p=self.chances[which])]


def _lay_over(top: Crop, under: Crop) -> Crop:
    bare = top.trust == OUTSIDE
    for label in under.labels:
        left, upper, right, lower = label[BOX].astype(int)
        if bare[upper : lower + 1, left : right + 1].mean() < 0.75:
            label[MAY_BE] = 0
    picture = np.asarray(cv2.copyTo(under.picture, bare.view(np.uint8), top.picture))
    return Crop(picture, np.vstack([top.labels, under.labels]), np.where(bare, under.trust, top.trust))


def _as_chances(weights: Array) -> Array:
    return np.asarray(weights / weights.sum())


def _novelty(stills: list[Still]) -> Array:
    """Weigh down stills that look like many others, so that one camera does not crowd out the rest."""
    small = (cv2.imread(str(still.path), cv2.IMREAD_REDUCED_GRAYSCALE_8) for still in stills)
    thumbs = np.array([cv2.resize(np.asarray(picture), (16, 16), interpolation=cv2.INTER_AREA).ravel() for picture in small], np.float32)
    thumbs -= thumbs.mean(1, keepdims=True)
    thumbs /= np.linalg.norm(thumbs, axis=1, keepdims=True) + 1e-6
    alike = np.array([(thumbs @ thumb > 0.7).sum() for thumb in thumbs])
    vehicles = np.array([len(still.relative_labels) for still in stills])
    return np.asarray(np.sqrt((vehicles + 1) / (alike + 20)))


def _window(still: Still, width: int, height: int, size: float, rng: np.random.Generator) -> Crop:
    """A window on one still, near one of its vehicles, scaled so that a motorcycle there would have that size."""
    picture, labels = still.picture, still.labels
    extent = np.array(picture.shape[1::-1])
    known = labels[labels[:, MAY_BE].any(1)]
    centre, scale = rng.uniform(0, 1, 2) * extent, rng.uniform(0.4, 1.5)
    if len(known) and rng.random() < 0.9:
        sizes = np.sqrt(areas(known))
        may_be = known[:, MAY_BE] / known[:, MAY_BE].sum(1, keepdims=True)
        chosen = rng.choice(len(known), p=_as_chances((may_be @ CLASS_ATTENTION) * np.sqrt(sizes / (may_be @ RELATIVE_SIZE))))
        scale = min(2.2, size * (may_be[chosen] @ RELATIVE_SIZE) / sizes[chosen])
        centre = (known[chosen, :2] + known[chosen, 2:4]) / 2 + rng.uniform(-0.4, 0.4, 2) * [width, height] / scale
    scales = scale * np.exp(rng.normal(0, 0.11) * np.array([1, -1]))
    half = np.minimum(np.array([width, height]) / 2 / scales * 0.9, extent / 2)
    centre = centre.clip(half, extent - half)
    angle = rng.normal(0, 0.1) if rng.random() < 0.3 else 0
    turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]]) @ np.diag(scales * [rng.choice([1, -1]), 1])
    shift = np.array([width, height]) / 2 - turn @ centre
    cells = np.c_[turn * TRUST_CELL, shift + turn @ [TRUST_CELL / 2, TRUST_CELL / 2]]
    trust = cv2.warpAffine(_trust(still), cells, (width, height), flags=cv2.INTER_NEAREST, borderValue=(OUTSIDE,))
    return Crop(_warp(picture, turn, shift, (width, height)), _move(labels, turn, shift, width, height), trust)


def _trust(still: Still) -> Array:
    """By cells. Labellers give up on distant traffic, so the part above the highest label counts less."""
    height, width = still.picture.shape[:2]
    trust = np.full((height // TRUST_CELL, width // TRUST_CELL), BACKGROUND_TRUST[still.data_set.missing_labels], np.float32)
    if still.data_set.missing_labels != "none":
        labels = still.labels
        two_wheelers = labels[is_class(labels, "MC")]
        trust[: int((two_wheelers if len(two_wheelers) else labels)[:, 3].min() / TRUST_CELL)] *= 0.6
    return trust


def _warp(source: Array, turn: Array, shift: Array, size: tuple[int, int]) -> Array:
    """Apply x -> turn @ x + shift, where x is measured from the corner of the first pixel."""
    while abs(np.linalg.det(turn)) < 0.3:  # halve first, or fine detail would alias
        source = cv2.resize(
            source[: source.shape[0] // 2 * 2, : source.shape[1] // 2 * 2], None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA
        )
        turn = turn * 2
    return cv2.warpAffine(source, np.c_[turn, shift + turn @ [0.5, 0.5] - 0.5], size, borderValue=(114,) * 3)


def _move(labels: Array, turn: Array, shift: Array, width: int, height: int) -> Array:
    centres = (labels[:, :2] + labels[:, 2:4]) / 2 @ turn.T + shift
    halves = np.sqrt(((labels[:, 2:4] - labels[:, :2]) / 2) ** 2 @ (turn**2).T)  # the bounds of the inscribed ellipse
    whole = np.hstack([centres - halves, centres + halves])
    moved = labels.copy()
    moved[:, BOX] = whole.clip(0, [width, height, width, height])
    moved[(areas(moved) < 0.3 * areas(whole)) | (areas(moved) < 40), MAY_BE] = 0
    return np.asarray(moved[areas(moved) > 4])
