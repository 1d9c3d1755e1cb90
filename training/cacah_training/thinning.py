"""Starts the detector's narrow backbone from the ImageNet ResNet-18.

Each layer keeps the channels that explain the most of all its channels, and its weights are fitted by least squares to
give the wide network's values for them. That keeps much of the pretraining at a third of the arithmetic.
"""

import timm
import torch
from torch import Tensor, nn
from torch.nn import functional

from .network import Block, Conv, Detector

PRETRAINED = "resnet18.a1_in1k"


@torch.no_grad()
def from_imagenet(pictures: Tensor) -> Detector:
    """Return a detector whose backbone imitates ResNet-18 on the sample pictures."""
    wide, narrow = timm.create_model(PRETRAINED, pretrained=True).eval(), Detector().eval()
    part = wide.get_submodule
    mean, deviation = (torch.tensor(values)[:, None, None] for values in ((0.485, 0.456, 0.406), (0.229, 0.224, 0.225)))
    stem = part("bn1")(part("conv1")((pictures.flip(1) / 255 - mean) / deviation))
    theirs = functional.max_pool2d(stem.relu(), 3, 2, 1)
    ours = pictures
    for name, stage in (("layer1", narrow.stage4), ("layer2", narrow.stage8), ("layer3", narrow.stage16)):
        blocks = list(part(name).children())
        values = [theirs]
        for block in blocks:
            values.append(block(values[-1]))
        width = stage.get_parameter("0.second.conv.weight").shape[0]
        if stage is narrow.stage4:  # the stem shares this stage's channels
            kept = _telling_channels([theirs], width)
            _fit(narrow.stem, pictures, stem[:, kept])
            ours = narrow.pooled(pictures)
        else:
            kept = _telling_channels(values[1:], width)
        for source, block, their_input in zip(blocks, stage, values, strict=False):
            assert isinstance(block, Block)
            ours = _imitate(source, their_input, block, ours, kept)
        theirs = values[-1]
    return narrow


def _imitate(source: nn.Module, theirs: Tensor, block: Block, ours: Tensor, kept: list[int]) -> Tensor:
    part = source.get_submodule
    middle = part("bn1")(part("conv1")(theirs))
    shortcut = part("downsample")(theirs) if isinstance(block.shortcut, Conv) else theirs
    total = (part("bn2")(part("conv2")(middle.relu())) + shortcut)[:, kept]
    influence = (part("conv2").get_parameter("weight") * _gain(part("bn2"))[:, None, None, None]).square().sum((0, 2, 3)).sqrt()
    _fit(block.first, ours, middle[:, _telling_channels([middle.relu() * influence[:, None, None]], block.first.conv.out_channels)])
    if isinstance(block.shortcut, Conv):
        _fit(block.shortcut, ours, shortcut[:, kept])
    _fit(block.second, block.first(ours).relu(), total - block.shortcut(ours))
    result: Tensor = block(ours)
    return result


def _gain(norm: nn.Module) -> Tensor:
    return norm.get_parameter("weight") / (norm.get_buffer("running_var") + 1e-5).sqrt()


def _telling_channels(activations: list[Tensor], count: int) -> list[int]:
    """Choose channels one at a time, each explaining the most of the variance that is left."""
    covariance = sum((torch.cov(a.transpose(0, 1).flatten(1)).double() for a in activations), torch.zeros(()))
    kept: list[int] = []
    for _ in range(count):
        explained = covariance.square().sum(0) / (covariance.diagonal() + 1e-9)
        explained[kept] = -1
        kept.append(int(explained.argmax()))
        column = covariance[:, kept[-1]]
        covariance = covariance - torch.outer(column, column) / (column[kept[-1]] + 1e-9)
    return kept


def _fit(layer: Conv, inputs: Tensor, targets: Tensor) -> None:
    """Ridge regression of the targets on the patches that the layer sees."""
    conv = layer.conv
    size = conv.weight[0].numel()
    moments, products = torch.zeros(size + 1, size + 1).double(), torch.zeros(size + 1, conv.out_channels).double()
    skip = max(1, targets[0, 0].numel() // 1000) | 1
    for picture, target in zip(inputs, targets, strict=True):
        kernel = conv.kernel_size[0]
        patches = functional.unfold(picture[None], kernel, padding=kernel // 2, stride=conv.stride[0])[0, :, ::skip]
        patches = torch.cat([patches, torch.ones_like(patches[:1])]).double()
        moments += patches @ patches.T
        products += patches @ target.flatten(1)[:, ::skip].T.double()
    ridge = torch.diag(moments.diagonal() * 2e-4 + 1e-6)
    solution = torch.linalg.solve(moments + ridge, products).float()
    layer.assign(solution[:-1].T.reshape(conv.weight.shape), solution[-1], inputs)
