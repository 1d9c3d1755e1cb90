"""People on foot, cut out to be pasted as what is no vehicle. No data set labels them, so a COCO model finds them."""

import tempfile
from pathlib import Path

import cv2
import numpy as np
import onnxruntime

from .cutouts import Cutout, separate
from .stills import Array, Still, areas, overlaps

SIDE = 416
PERSON, BICYCLE, MOTORCYCLE = 0, 1, 3  # COCO's numbers
CELLS = np.array([(x, y, stride) for stride in (8, 16, 32) for y in range(SIDE // stride) for x in range(SIDE // stride)])
WANTED = 700
LEAST_HEIGHT = 36  # pixels
LEAST_SLENDERNESS = 2.2  # height over width; a seated rider is stouter


def find_pedestrians(stills: list[Still], teacher: Path, folder: Path) -> list[Cutout]:
    """The folder keeps them as pictures, to be looked at and to be used again."""
    if not folder.exists():
        with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
            pending = Path(scratch, folder.name)
            pending.mkdir()
            for number, cutout in enumerate(_search(stills, teacher)):
                cv2.imwrite(str(pending / f"{number:04}.png"), np.dstack([cutout.colour, (cutout.opacity * 255).astype(np.uint8)]))
            pending.replace(folder)
    pictures = [np.asarray(cv2.imread(str(path), cv2.IMREAD_UNCHANGED)) for path in sorted(folder.glob("*.png"))]
    return [Cutout(picture[..., :3].copy(), _with_head(picture[..., 3].astype(np.float32) / 255)) for picture in pictures]


def _with_head(opacity: Array) -> Array:
    """Cutting often loses dark hair, and a missing head must not be what marks a pedestrian."""
    height, width = opacity.shape
    head = cv2.ellipse(np.zeros_like(opacity), (width // 2, height // 10), (height // 11, height // 9), 0, 0, 360, (1,), -1)
    return np.asarray(np.maximum(opacity, cv2.GaussianBlur(head, (5, 5), 0)))


def _search(stills: list[Still], teacher: Path) -> list[Cutout]:
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = 1
    model = onnxruntime.InferenceSession(teacher, options)
    found: list[Cutout] = []
    for index in np.random.default_rng(0).permutation(len(stills)):
        still = stills[index]
        picture = still.read(longest_side=2 * SIDE)
        for box in _walkers(*_detect(model, picture), still.labels_on(picture))[:3]:
            if cutout := separate(picture, box):
                found.append(cutout)
        if len(found) >= WANTED:
            break
    return found


def _detect(model: onnxruntime.InferenceSession, picture: Array) -> tuple[Array, Array]:
    """YOLOX's boxes in the picture's pixels, and their scores for each class."""
    scale = SIDE / max(picture.shape[:2])
    small = cv2.resize(picture, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
    padded = np.full((1, 3, SIDE, SIDE), 114, np.float32)
    padded[0, :, : small.shape[0], : small.shape[1]] = small.transpose(2, 0, 1)
    rows = model.run(None, {model.get_inputs()[0].name: padded})[0][0]

    centres, halves = (rows[:, :2] + CELLS[:, :2]) * CELLS[:, 2:], np.exp(rows[:, 2:4]) * CELLS[:, 2:] / 2
    return np.hstack([centres - halves, centres + halves]) / scale, rows[:, 4:5] * rows[:, 5:]


def _walkers(boxes: Array, scores: Array, labels: Array) -> list[Array]:
    """Sure, upright people who stand clear of every labelled vehicle, and of any hint of a two-wheeler."""
    taken = np.vstack([labels[:, :4], boxes[scores[:, [BICYCLE, MOTORCYCLE]].max(1) > 0.03]])
    walkers = []
    for index in np.argsort(-scores[:, PERSON])[: (scores[:, PERSON] > 0.5).sum()]:
        box = boxes[index : index + 1]
        width, height = box[0, 2:] - box[0, :2]
        if height >= max(LEAST_HEIGHT, LEAST_SLENDERNESS * width) and overlaps(box, taken).max(initial=0) < 0.15 * areas(box)[0]:
            walkers.append(box[0])
            taken = np.vstack([taken, box])
    return walkers
