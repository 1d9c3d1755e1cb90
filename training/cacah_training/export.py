"""The trained network as ONNX files, and back again for fine-tuning."""

import tempfile
from pathlib import Path

import numpy as np
import onnx
import torch
from onnx import numpy_helper
from onnxruntime import quantization
from torch import Tensor, nn

from .manifest import InputError
from .network import Conv, Detector
from .stills import Array

INPUT, OUTPUT = "picture", "cells"
# The focal loss squeezes scores towards the middle. This line through the logit, fitted on validation stills,
# turns a score into roughly the chance that the detection is right.
SCORE_SLOPE, SCORE_SHIFT = 2.5, -0.5


@torch.no_grad()
def export_float(model: Detector, path: Path) -> None:
    """Write plain convolutions in opset 13 for any picture size, which OpenCV 4.6 can load too."""
    folded = Detector().eval()
    folded.load_state_dict(model.state_dict())
    for layer in folded.modules():
        if isinstance(layer, Conv):
            layer.fold()
    _rescale_score(folded, SCORE_SLOPE, SCORE_SHIFT)
    pending = path.with_suffix(".partial")
    sizes = {INPUT: {2: "height", 3: "width"}, OUTPUT: {2: "rows", 3: "columns"}}
    torch.onnx.export(
        folded,
        (torch.zeros(1, 3, 64, 96),),
        pending,
        input_names=[INPUT],
        output_names=[OUTPUT],
        dynamic_axes=sizes,
        opset_version=13,
        dynamo=False,
    )
    pending.replace(path)


def _rescale_score(model: Detector, slope: float, shift: float) -> None:
    weight, bias = model.head.parameters()
    weight[0] *= slope
    bias[0] = slope * bias[0] + shift


class _Samples(quantization.CalibrationDataReader):  # type: ignore[misc]
    def __init__(self, pictures: Tensor) -> None:
        self.pictures = iter(pictures.contiguous().numpy())

    def get_next(self) -> dict[str, Array] | None:
        picture = next(self.pictures, None)
        return None if picture is None else {INPUT: picture[None]}


def export_int8(source: Path, pictures: Tensor, path: Path) -> None:
    """Quantise a float file, with ranges from the sample pictures. The head stays in floats, for steady boxes."""
    head = next(node.name for node in onnx.load(source).graph.node if OUTPUT in node.output)
    with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
        pending = Path(scratch, path.name)
        quantization.quantize_static(
            source,
            pending,
            _Samples(pictures),
            per_channel=True,
            reduce_range=True,  # full 8-bit weights overflow on processors without VNNI
            activation_type=quantization.QuantType.QUInt8,
            nodes_to_exclude=[head],
            extra_options={"CalibMovingAverage": True},
        )
        pending.replace(path)


@torch.no_grad()
def from_onnx(path: Path, pictures: Tensor) -> Detector:
    """Return the network that export_float wrote, with its normalisation set for pictures like the sample."""
    model = Detector().eval()
    try:
        graph = onnx.load(path).graph
        weights = {item.name: torch.from_numpy(np.array(numpy_helper.to_array(item))) for item in graph.initializer}
        # The exporter stores equal weights once.
        weights |= {node.output[0]: weights[node.input[0]] for node in graph.node if node.op_type == "Identity"}
        model.head.load_state_dict({part: weights[f"head.{part}"] for part in ("weight", "bias")})
    except Exception as error:
        raise InputError(f"{path}: not a float.onnx made by this recipe ({error})") from error
    _rescale_score(model, 1 / SCORE_SLOPE, -SCORE_SHIFT / SCORE_SLOPE)
    names: dict[nn.Module, str] = {layer: name for name, layer in model.named_modules() if isinstance(layer, Conv)}

    def assign(layer: nn.Module, inputs: tuple[Tensor, ...]) -> None:
        assert isinstance(layer, Conv)
        layer.assign(weights[f"{names[layer]}.conv.weight"], weights[f"{names[layer]}.conv.bias"], inputs[0])

    hooks = [layer.register_forward_pre_hook(assign) for layer in names]
    model(pictures)
    for hook in hooks:
        hook.remove()
    return model
