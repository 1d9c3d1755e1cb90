"""Random arrivals at the junction."""

from collections.abc import Mapping

import numpy as np

from .fleet import models
from .traffic import Trip


def arrivals(
    rng: np.random.Generator,
    arm: str,
    period_s: tuple[float, float],
    per_hour: float,
    classes: Mapping[str, float],
    turns: Mapping[str, float],
) -> list[Trip]:
    """Return Poisson arrivals on one arm, with the given shares of classes and turns."""
    count = rng.poisson(per_hour * (period_s[1] - period_s[0]) / 3600)
    shares = {name: classes[model.vehicle_class] * model.share for name, model in models().items()}
    return [Trip(rng.uniform(*period_s), _pick(rng, shares), arm, _pick(rng, turns)) for _ in range(count)]


def _pick(rng: np.random.Generator, shares: Mapping[str, float]) -> str:
    weights = np.array(list(shares.values()))
    return list(shares)[rng.choice(len(weights), p=weights / weights.sum())]
