"""Which cells answer for which vehicle, and what their errors cost."""

import torch
from torch import Tensor
from torch.nn import functional
from torchvision.ops import box_iou, generalized_box_iou_loss

from .crops import Crop
from .network import STRIDE, cell_centres, decode
from .stills import BOX, MAY_BE, OPEN_TOP

CELLS_PER_VEHICLE = 7
CLASS_WEIGHT = torch.tensor([2, 2, 2.5, 7])  # with equal weights, every bicycle is taken for a motorcycle


def detection_loss(cells: Tensor, crops: list[Crop]) -> Tensor:
    """Return the vehicle, class and box losses, each per answering cell."""
    centres = cell_centres(*cells.shape[2:])
    logits, classes, boxes = decode(cells)
    parts = [_crop_loss(logits[i], classes[i], boxes[i], centres, crop) for i, crop in enumerate(crops)]
    total = torch.stack(parts).sum(0)
    return total[:3] / total[3].clamp(min=10)


def _crop_loss(logits: Tensor, classes: Tensor, boxes: Tensor, centres: Tensor, crop: Crop) -> Tensor:
    labels = torch.from_numpy(crop.labels)
    known = labels[:, MAY_BE].any(1)
    vehicles, scores = labels[known], logits.detach().sigmoid()
    cell, owner, quality = _assign(scores, boxes.detach(), centres, vehicles[:, BOX])

    target = torch.zeros_like(scores).index_put((cell,), quality)
    weight = _background_weight(scores, boxes.detach(), centres, crop, labels[~known, BOX], vehicles[:, BOX])
    weight[cell] = 1
    focus = (logits.sigmoid() - target).square()
    vehicle_loss = (functional.binary_cross_entropy_with_logits(logits, target, reduction="none") * focus * weight).sum()

    # A label that allows several classes is satisfied by any of them.
    allowed = (classes[cell].softmax(1) * vehicles[owner, MAY_BE]).sum(1)
    class_weight = vehicles[owner, MAY_BE] @ CLASS_WEIGHT / vehicles[owner, MAY_BE].sum(1)
    class_loss = (-(allowed + 1e-6).log() * quality * class_weight).sum()

    wanted = vehicles[owner, BOX].clone()
    play = vehicles[owner, OPEN_TOP] * 0.17 * (wanted[:, 3] - wanted[:, 1])
    wanted[:, 1] = boxes[cell, 1].detach().clamp(wanted[:, 1] - play, wanted[:, 1] + play)
    box_loss = (generalized_box_iou_loss(boxes[cell], wanted) * quality).sum()
    return torch.stack([vehicle_loss, class_loss, 2 * box_loss, quality.sum()])


def _offsets(centres: Tensor, boxes: Tensor) -> Tensor:
    """How far each cell is from each box's centre: [boxes, cells], 1 on the box's edge."""
    half = ((boxes[:, 2:] - boxes[:, :2]) / 2).clamp(min=STRIDE * 0.75)
    return ((centres[None] - (boxes[:, None, :2] + boxes[:, None, 2:]) / 2).abs() / half[:, None]).amax(2)


def _assign(scores: Tensor, boxes: Tensor, centres: Tensor, vehicles: Tensor) -> tuple[Tensor, Tensor, Tensor]:
    """Give each vehicle the cells near its centre that already fit it best. Returns cell, vehicle and target score."""
    if not len(vehicles):
        return torch.zeros(0, dtype=torch.long), torch.zeros(0, dtype=torch.long), torch.zeros(0)
    offsets, overlap = _offsets(centres, vehicles), box_iou(vehicles, boxes)
    fit = (overlap + 0.02) ** 3 * (scores + 0.02).sqrt() * torch.exp(-1.5 * offsets.square()) * (offsets < 0.8)
    chosen = torch.zeros_like(fit).scatter(1, fit.topk(CELLS_PER_VEHICLE).indices, 1) * (fit > 0)
    claim, owner = (chosen * (overlap + 0.02) * torch.exp(-offsets.square())).max(0)
    cell = claim.nonzero()[:, 0]
    owner = owner[cell]
    fit = fit[owner, cell]
    best_fit, best_overlap = (torch.zeros(len(vehicles)).scatter_reduce(0, owner, v, "amax")[owner] for v in (fit, overlap[owner, cell]))
    return cell, owner, (fit / best_fit).sqrt() * best_overlap.clamp(min=0.1).sqrt()


def _background_weight(scores: Tensor, boxes: Tensor, centres: Tensor, crop: Crop, ignored: Tensor, vehicles: Tensor) -> Tensor:
    """Where labels are known to be missing, a confident box far from all of them is probably a vehicle that was skipped."""
    weight = torch.from_numpy(crop.trust[STRIDE // 2 :: STRIDE, STRIDE // 2 :: STRIDE].flatten())
    near_label = (box_iou(vehicles, boxes) > 0.25).any(0) | (_offsets(centres, vehicles) < 0.9).any(0)
    skipped = (weight < 0.99) & (scores > 0.55)
    weight = torch.where(near_label, 1, torch.where(skipped, 0.25 * weight, weight))
    left_out: Tensor = (_offsets(centres, ignored) < 1).any(0) & ~(box_iou(vehicles, boxes) > 0.4).any(0)
    return weight * ~left_out
