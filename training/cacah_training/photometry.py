"""What light, lenses and cheap recorders do to a picture."""

import cv2
import numpy as np

from .stills import Array


def degrade(picture: Array, rng: np.random.Generator) -> Array:
    picture = _recolour(picture, rng)
    if rng.random() < 0.25:
        picture = _dapple(picture, rng)
    if rng.random() < 0.2:
        picture = cv2.GaussianBlur(picture, (0, 0), rng.uniform(0.4, 1.2))
    elif rng.random() < 0.12:
        picture = cv2.blur(picture, (int(rng.choice([1, 3, 5])), int(rng.choice([1, 3, 5]))))
    elif rng.random() < 0.2:
        picture = cv2.addWeighted(picture, 1.8, cv2.GaussianBlur(picture, (0, 0), 1), -0.8, 0)
    if rng.random() < 0.15:
        noise = rng.standard_normal((*picture.shape[:2], 1), np.float32) * rng.uniform(2, 9)
        picture = (picture + noise).clip(0, 255).astype(np.uint8)
    if rng.random() < 0.3:
        encoded = cv2.imencode(".jpg", picture, [cv2.IMWRITE_JPEG_QUALITY, int(rng.integers(20, 80))])[1]
        picture = np.asarray(cv2.imdecode(encoded, cv2.IMREAD_COLOR))
    return picture


def _recolour(picture: Array, rng: np.random.Generator) -> Array:
    hsv = cv2.cvtColor(picture, cv2.COLOR_BGR2HSV)
    levels = np.arange(256)
    turn = rng.integers(180) if rng.random() < 0.3 else rng.integers(-6, 7)
    saturation = 0 if rng.random() < 0.06 else rng.uniform(0.5, 1.6)
    table = np.stack([(levels + turn) % 180, (levels * saturation).clip(0, 255), levels], 1)
    picture = cv2.cvtColor(cv2.LUT(hsv, table.astype(np.uint8)[None]), cv2.COLOR_HSV2BGR)
    gain = np.exp(rng.normal(0, 0.28) + rng.normal(0, 0.05, 3))
    haze = rng.uniform(-0.1, 0.25) if rng.random() < 0.5 else 0
    curve = haze + (1 - haze) * gain * (levels[:, None] / 255) ** np.exp(rng.normal(0, 0.25))
    return cv2.LUT(picture, (255 * curve).clip(0, 255).astype(np.uint8)[None])


def _dapple(picture: Array, rng: np.random.Generator) -> Array:
    """Patches of shade and glare, as under trees."""
    cells = int(rng.integers(3, 28))
    field = cv2.resize(rng.standard_normal((cells, cells), np.float32), picture.shape[1::-1], interpolation=cv2.INTER_CUBIC)
    light = 1 + np.tanh(field * rng.uniform(1, 5)) * rng.uniform(0.1, 0.4)
    return np.asarray((picture * light[..., None]).clip(0, 255).astype(np.uint8))
