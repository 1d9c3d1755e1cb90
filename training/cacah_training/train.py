"""The training loop. A checkpoint holds all of its state, so a stopped run goes on where it was."""

import copy
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import torch
from torch import Tensor

from .crops import Crop, Crops
from .loss import detection_loss
from .network import Detector

BATCH = 8
PEAK_RATE = 1.6e-3
WARM_UP_STEPS = 100
CHECKPOINT_STEPS = 100
HAS_BFLOAT16 = torch.cpu._is_avx512_bf16_supported()  # emulated, it would be slower than float32


def as_batch(crops: list[Crop]) -> Tensor:
    return torch.from_numpy(np.stack([crop.picture for crop in crops])).permute(0, 3, 1, 2).float()


def train(crops: Crops, start: Callable[[], Detector], steps: int, checkpoint: Path, rate: float = PEAK_RATE) -> Detector:
    """Train up to that many steps and return the running average of the weights."""
    model = (Detector() if checkpoint.exists() else start()).to(memory_format=torch.channels_last)
    average: Detector = copy.deepcopy(model).eval()
    model.train().freeze_early_layers()
    learning = [p for p in model.parameters() if p.requires_grad]
    groups = [{"params": [p for p in learning if (p.ndim > 1) == decays], "weight_decay": 0.05 * decays} for decays in (True, False)]
    optimiser = torch.optim.AdamW(groups, betas=(0.9, 0.99), fused=True)
    parts: dict[str, Detector | torch.optim.Optimizer] = {"model": model, "average": average, "optimiser": optimiser}
    done = 0
    if checkpoint.exists():
        state = torch.load(checkpoint)
        done = state["step"]
        for name, part in parts.items():
            part.load_state_dict(state[name])

    losses, since = [], time.monotonic()
    for step in range(done + 1, steps + 1):
        rng = np.random.default_rng(step)
        batch = [crops.draw(rng) for _ in range(BATCH)]
        for group in optimiser.param_groups:
            group["lr"] = rate * _rate_share(step, steps)
        with torch.autocast("cpu", torch.bfloat16, enabled=HAS_BFLOAT16):
            cells = model(as_batch(batch))
        loss = detection_loss(cells.float(), batch)
        optimiser.zero_grad()
        loss.sum().backward()  # type: ignore[no-untyped-call]
        torch.nn.utils.clip_grad_norm_(learning, 5)
        optimiser.step()
        _follow(average, model, max(0.004, 8 / (step + 8)))
        losses.append(loss.detach())
        if step % CHECKPOINT_STEPS == 0 or step == steps:
            pending = checkpoint.with_suffix(".partial")
            torch.save({"step": step} | {name: part.state_dict() for name, part in parts.items()}, pending)
            pending.replace(checkpoint)
            vehicle, kind, box = torch.stack(losses).mean(0)
            speed = BATCH * len(losses) / (time.monotonic() - since)
            print(f"step {step}/{steps}: loss vehicle {vehicle:.3f}, class {kind:.3f}, box {box:.3f}; {speed:.1f} crops/s", flush=True)
            losses, since = [], time.monotonic()
    return average


def _rate_share(step: int, steps: int) -> float:
    """Level until half way, so that a run can be lengthened, then down to almost nothing."""
    return min(step / WARM_UP_STEPS, 1, 0.02 + 2 * (steps - step) / steps)


@torch.no_grad()
def _follow(average: Detector, model: Detector, share: float) -> None:
    for slow, fast in zip(average.state_dict().values(), model.state_dict().values(), strict=True):
        if slow.is_floating_point():
            slow.lerp_(fast, share)
