"""The detector: a thinned ResNet-18, a top-down neck and one anchor-free head at stride 8.

It takes BGR pictures from 0 to 255 whose sides are multiples of 32. For each cell it gives nine numbers: the logit
that a vehicle is centred there, four class logits, and the log distances in cells to the left, top, right and bottom.
"""

import torch
from torch import Tensor, nn
from torch.nn import functional

STRIDE = 8


class Conv(nn.Module):
    """A convolution with batch normalisation and no activation."""

    def __init__(self, inputs: int, outputs: int, kernel: int = 3, stride: int = 1) -> None:
        super().__init__()
        self.conv = nn.Conv2d(inputs, outputs, kernel, stride, kernel // 2, bias=False)
        self.norm = nn.BatchNorm2d(outputs, momentum=0.03)

    def forward(self, x: Tensor) -> Tensor:
        result: Tensor = self.conv(x) if self.conv.bias is not None else self.norm(self.conv(x))
        return result

    def fold(self) -> None:
        """Move the normalisation into the convolution, for export."""
        self.conv = nn.utils.fuse_conv_bn_eval(self.conv, self.norm)

    @torch.no_grad()
    def assign(self, weight: Tensor, bias: Tensor, sample: Tensor) -> None:
        """Compute the convolution with that weight and bias, in training too on input like the sample."""
        # Normalisation makes the weights' length free; one length for all lets one learning rate suit all.
        length = weight.flatten(1).norm(dim=1).clamp(min=1e-8) / 1.2
        self.conv.weight.copy_(weight / length[:, None, None, None])
        variance, mean = torch.var_mean(self.conv(sample), (0, 2, 3))
        self.norm.load_state_dict(
            {
                "running_mean": mean,
                "running_var": variance,
                "weight": length * (variance + self.norm.eps).sqrt(),
                "bias": bias + length * mean,
            },
            strict=False,
        )


class Block(nn.Module):
    """ResNet's basic block with a narrower middle."""

    def __init__(self, inputs: int, middle: int, outputs: int, stride: int = 1) -> None:
        super().__init__()
        self.first = Conv(inputs, middle, stride=stride)
        self.second = Conv(middle, outputs)
        self.shortcut = Conv(inputs, outputs, 1, stride) if stride > 1 else nn.Identity()

    def forward(self, x: Tensor) -> Tensor:
        return functional.relu(self.second(functional.relu(self.first(x))) + self.shortcut(x))


def _stage(inputs: int, middle: int, outputs: int, stride: int) -> nn.Sequential:
    return nn.Sequential(Block(inputs, middle, outputs, stride), Block(outputs, middle, outputs))


def _layer(inputs: int, outputs: int, kernel: int = 3, stride: int = 1) -> nn.Sequential:
    return nn.Sequential(Conv(inputs, outputs, kernel, stride), nn.ReLU())


def _doubled(x: Tensor) -> Tensor:
    return functional.interpolate(x, scale_factor=2.0)


class Detector(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.stem = Conv(3, 32, 7, 2)
        self.stage4 = _stage(32, 32, 32, 1)
        self.stage8 = _stage(32, 64, 80, 2)
        self.stage16 = _stage(80, 128, 160, 2)
        self.context32 = nn.Sequential(_layer(160, 128, stride=2), _layer(128, 96))
        self.lateral16 = _layer(160, 96, 1)
        self.merge16 = nn.Sequential(_layer(96, 96), _layer(96, 64, 1))
        self.lateral8 = _layer(80, 64, 1)
        self.merge8 = nn.Sequential(_layer(64, 64), _layer(64, 48))
        self.head = nn.Conv2d(48, 9, 1)
        nn.init.normal_(self.head.weight, std=0.01)
        self.head.bias = nn.Parameter(torch.tensor([-4.0, 0, 0, 0, 0, 0.5, 0.8, 0.5, 0.8]))

    def pooled(self, pictures: Tensor) -> Tensor:
        return functional.max_pool2d(functional.relu(self.stem(pictures)), 3, 2, 1)

    def freeze_early_layers(self) -> None:
        """Edges and textures need no retraining, and leaving them saves a third of the time."""
        for part in (self.stem, self.stage4):
            part.eval().requires_grad_(False)

    def forward(self, pictures: Tensor) -> Tensor:
        at8 = self.stage8(self.stage4(self.pooled(pictures)))
        at16 = self.stage16(at8)
        merged = self.merge16(self.lateral16(at16) + _doubled(self.context32(at16)))
        cells: Tensor = self.head(self.merge8(self.lateral8(at8) + _doubled(merged)))
        return cells


def decode(cells: Tensor) -> tuple[Tensor, Tensor, Tensor]:
    """Split the output into vehicle logits [B, N], class logits [B, N, 4] and boxes in pixels [B, N, 4]."""
    centres = cell_centres(*cells.shape[2:])
    rows = cells.flatten(2).transpose(1, 2)
    reach = rows[..., 5:].clamp(max=5).exp() * STRIDE
    return rows[..., 0], rows[..., 1:5], torch.cat([centres - reach[..., :2], centres + reach[..., 2:]], -1)


def cell_centres(rows: int, columns: int) -> Tensor:
    y, x = torch.meshgrid(torch.arange(rows), torch.arange(columns), indexing="ij")
    return (torch.stack([x, y], -1).reshape(-1, 2) + 0.5) * STRIDE
