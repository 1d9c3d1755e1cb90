"""Motorcycles cut out of their pictures and pasted into bunches, since the data hold few dense queues."""

from dataclasses import dataclass

import cv2
import numpy as np

from .stills import BOX, LABEL_WIDTH, MAY_BE, OPEN_TOP, Array, Still, areas, is_class, overlaps

HEIGHT = 80  # of a stored cutout, in pixels
MARGIN = 8
LEAST_VISIBLE = 0.35
PEDESTRIAN_TRUST = 1  # at 2, riders seen head-on are taken for people on foot
LEAST_CONTRAST = 38  # grey levels; a darker cutout is just a blot once it is away from its road


@dataclass(frozen=True)
class Cutout:
    colour: Array
    opacity: Array


def cut_out(stills: list[Still], wanted: int, rng: np.random.Generator) -> list[Cutout]:
    """Cut out large motorcycles that stand clear of other vehicles, at most two from a picture."""
    cutouts: list[Cutout] = []
    for index in rng.permutation(len(stills)):
        still = stills[index]
        boxes = still.relative_labels
        clear = (overlaps(boxes, boxes).sum(1) < 1.02 * areas(boxes)) & (boxes[:, :2].min(1) > 0.02) & (boxes[:, 2:4].max(1) < 0.98)
        usable = clear & is_class(boxes, "MC") & (boxes[:, OPEN_TOP] == 0) & (boxes[:, 3] - boxes[:, 1] > 0.11)
        for row in np.flatnonzero(usable)[:2]:
            if cutout := separate(still.picture, still.labels[row, BOX]):
                cutouts.append(cutout)
        if len(cutouts) >= wanted:
            break
    return cutouts


def separate(picture: Array, box: Array) -> Cutout | None:
    """Part what is in the box from its background, or return None if that fails."""
    scale = HEIGHT / (box[3] - box[1])
    width = round(float((box[2] - box[0]) * scale))
    shift = np.array([[scale, 0, MARGIN - box[0] * scale], [0, scale, MARGIN - box[1] * scale]])
    patch = cv2.warpAffine(picture, shift, (width + 2 * MARGIN, HEIGHT + 2 * MARGIN), borderMode=cv2.BORDER_REPLICATE)
    inside = np.s_[MARGIN:-MARGIN, MARGIN:-MARGIN]
    mask = np.full(patch.shape[:2], cv2.GC_BGD, np.uint8)
    mask[inside] = cv2.GC_PR_FGD
    cv2.ellipse(mask, (MARGIN + width // 2, MARGIN + HEIGHT // 2), (width // 7, HEIGHT // 3), 0, 0, 360, (cv2.GC_FGD,), -1)
    cv2.setRNGSeed(0)
    cv2.grabCut(patch, mask, (0, 0, 0, 0), np.zeros((1, 65)), np.zeros((1, 65)), 2, cv2.GC_INIT_WITH_MASK)
    opacity = (mask & 1).astype(np.float32)[inside]
    if not 0.4 < opacity.mean() < 0.85 or opacity.any(1).mean() < 0.85:
        return None
    if patch[inside][opacity > 0].std() < LEAST_CONTRAST:
        return None
    return Cutout(patch[inside].copy(), cv2.GaussianBlur(opacity, (3, 3), 0))


def paste_decoys(picture: Array, labels: Array, cutouts: list[Cutout], height: float, rng: np.random.Generator) -> None:
    """Paste scraps of background in the outline of motorcycles, so that a pasted edge alone means nothing."""
    for _ in range(4):
        size = np.array([height * rng.uniform(0.4, 1), height]).astype(int)
        room = picture.shape[1::-1] - size
        if room.min() < 1:
            return
        corners = rng.integers(room, size=(2, 2))
        boxes = np.hstack([corners, corners + size])
        if not overlaps(boxes, labels).any():
            scrap, under = (picture[top:bottom, left:right] for left, top, right, bottom in boxes)
            opacity = cv2.resize(cutouts[rng.integers(len(cutouts))].opacity, size.tolist())
            under[:] = under + (scrap * rng.uniform(0.3, 1) - under) * opacity[..., None]


def paste_pedestrians(picture: Array, labels: Array, trust: Array, people: list[Cutout], height: float, rng: np.random.Generator) -> None:
    """Paste a few people where no vehicle is labelled, and make it sure that none is there."""
    for _ in range(rng.integers(1, 6)):
        person = people[rng.integers(len(people))]
        h = round(height * rng.uniform(0.7, 1.3))
        size = np.array([max(4, round(h * person.opacity.shape[1] / HEIGHT * rng.uniform(0.9, 1.35))), h])
        room = picture.shape[1::-1] - size
        if room.min() < 1:
            continue
        left, top = corner = rng.integers(room)
        if overlaps(np.r_[corner, corner + size][None], labels).sum() < 0.1 * size.prod():
            mirror, place = rng.choice([1, -1]), np.s_[top : top + h, left : left + size[0]]
            colour, opacity = (
                cv2.resize(x, size.tolist(), interpolation=cv2.INTER_AREA)[:, ::mirror] for x in (person.colour, person.opacity)
            )
            under = picture[place]
            under[:] = (under + (colour * rng.uniform(0.6, 1.15) - under) * opacity[..., None]).clip(0, 255)
            trust[place] = PEDESTRIAN_TRUST


def paste_bunch(picture: Array, labels: Array, cutouts: list[Cutout], height: float, rng: np.random.Generator) -> Array:
    """Paste a bunch of motorcycles of about that height, far ones first, and return all the labels."""
    feet = _bunch_feet(picture, labels, height, rng)
    first = len(labels)
    pasted: list[tuple[Array, float]] = []
    owner = np.full(picture.shape[:2], -1, np.int16)  # which cutout shows at each pixel
    light = rng.uniform(0.7, 1.15)
    for x, y in feet:
        cutout = cutouts[rng.integers(len(cutouts))]
        h = round(height * rng.uniform(0.88, 1.12))
        w = max(4, round(h * cutout.opacity.shape[1] / HEIGHT))
        left, top = round(x - w / 2), round(y - h)
        x0, y0, x1, y1 = max(left, 0), max(top, 0), min(left + w, picture.shape[1]), min(top + h, picture.shape[0])
        if x1 - x0 < 3 or y1 - y0 < 3:
            continue
        mirror = rng.choice([1, -1])
        colour, opacity = (
            cv2.resize(layer, (w, h), interpolation=cv2.INTER_AREA)[:, ::mirror][y0 - top : y1 - top, x0 - left : x1 - left]
            for layer in (cutout.colour, cutout.opacity)
        )
        under = picture[y0:y1, x0:x1]
        under[:] = (under + (colour * light - under) * opacity[..., None]).clip(0, 255)
        owner[y0:y1, x0:x1][opacity > 0.5] = len(pasted)
        row = np.zeros(LABEL_WIDTH, np.float32)
        row[:5] = x0, y0, x1, y1, 1
        pasted.append((row, cutout.opacity.mean() * w * h))
    labels = np.vstack([labels, *(row for row, _ in pasted)])
    for index, label in enumerate(labels):
        x0, y0, x1, y1 = label[BOX].round().astype(int)
        shown = owner[y0:y1, x0:x1]
        visible = (shown == index - first).sum() / pasted[index - first][1] if index >= first else (shown < 0).sum() / max(shown.size, 1)
        if visible < LEAST_VISIBLE:
            label[MAY_BE] = 0
    return labels


def _bunch_feet(picture: Array, labels: Array, height: float, rng: np.random.Generator) -> list[Array]:
    """Where the wheels touch the ground, in a cluster with room for each machine, from the top of the picture down."""
    centre = rng.uniform(0.2, 0.9, 2) * picture.shape[1::-1]
    taken = [np.array([(box[0] + box[2]) / 2, box[3]]) for box in labels[is_class(labels, "MC")]]
    feet: list[Array] = []
    for _ in range(rng.integers(3, 18)):
        foot = centre + rng.normal(0, [0.7 * height, 0.5 * height])
        if all((abs(foot - other) > [0.33 * height, 0.36 * height]).any() for other in taken + feet):
            feet.append(foot)
    return sorted(feet, key=lambda foot: foot[1])
