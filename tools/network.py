"""The kind of network that src/net runs: its PyTorch form, how one is fitted, and the file that it is saved as."""

import struct
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

ROOT = Path(__file__).resolve().parent.parent
WEIGHTS = ROOT / "weights"
WORK = ROOT / "build" / "fit"


@dataclass(frozen=True)
class Layer:
    """One convolution. Tensor 0 is the input, and tensor N is the result of the Nth layer."""

    channels: int
    kernel: int = 3
    stride: int = 1
    source: int = -1  # The tensor that it reads. -1 is the one just before.
    joined: int = 0  # A tensor to add to the result, enlarged if it is half the size. 0 is none.
    relu: bool = True


class Network(nn.Module):
    """Its outputs are the tensors that no layer reads. Batch normalisation helps the fit, and is folded away after."""

    def __init__(self, inputs: int, layers: Sequence[Layer], normalised: bool = True) -> None:
        super().__init__()
        self.layers = layers
        self.sources = [i if layer.source < 0 else layer.source for i, layer in enumerate(layers)]
        self.widths = [inputs, *(layer.channels for layer in layers)]
        self.convolutions = nn.ModuleList(
            nn.Conv2d(self.widths[source], layer.channels, layer.kernel, layer.stride, (layer.kernel - 1) // 2)
            for layer, source in zip(layers, self.sources))
        self.norms = nn.ModuleList(
            nn.BatchNorm2d(layer.channels) if normalised and layer.relu else nn.Identity() for layer in layers)
        read = {*self.sources, *(layer.joined for layer in layers)}
        self.outputs = [i for i in range(len(self.widths)) if i not in read]
        self.to(memory_format=torch.channels_last)

    def tensors(self, picture: Tensor) -> list[Tensor]:
        tensors = [picture]
        for layer, source, convolution, norm in zip(self.layers, self.sources, self.convolutions, self.norms):
            result = norm(convolution(tensors[source]))
            if layer.joined:
                other = tensors[layer.joined]
                if other.shape != result.shape:
                    other = nn.functional.interpolate(other, scale_factor=2)[..., :result.shape[2], :result.shape[3]]
                result = result + other
            tensors.append(result.relu() if layer.relu else result)
        return tensors

    def forward(self, picture: Tensor) -> list[Tensor]:
        tensors = self.tensors(picture)
        return [tensors[i].float() for i in self.outputs]


def fit(network: Network, steps: int, loss: Callable[[], Tensor], rate: float = 4e-3, decay: float = 0.02,
        half_precision: bool = True) -> None:
    """`loss` draws a new batch each time, and runs the network on it."""
    optimiser = torch.optim.AdamW(network.parameters(), rate, weight_decay=decay, fused=True)
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, rate, total_steps=steps, pct_start=0.05)
    start, losses = time.monotonic(), []
    network.train()
    for step in range(1, steps + 1):
        with torch.autocast("cpu", torch.bfloat16, enabled=half_precision):
            value = loss()
        optimiser.zero_grad()
        value.backward()
        nn.utils.clip_grad_norm_(network.parameters(), 2)
        optimiser.step()
        schedule.step()
        losses.append(value.item())
        if step % max(steps // 20, 1) == 0:
            print(f"step {step} of {steps}: loss {np.mean(losses):.5f}, {time.monotonic() - start:.0f} s", flush=True)
            losses = []
    network.eval()


def orthogonal(matrix: Tensor) -> Tensor:
    """Near the orthogonal matrix that is closest to this one, by five Newton-Schulz steps."""
    if matrix.shape[0] > matrix.shape[1]:
        return orthogonal(matrix.T).T
    matrix = matrix / (matrix.norm() + 1e-12)
    for _ in range(5):
        square = matrix @ matrix.T
        matrix = 3.4445 * matrix + (2.0315 * square @ square - 4.775 * square) @ matrix
    return matrix


def fit_quickly(network: Network, steps: int, loss: Callable[[], Tensor], rate: float,
                half_precision: bool = False) -> None:
    """As fit(), with Muon (Jordan et al., 2024) for all but the last layer's weights. For a narrow network that
    predicts pixels, it needs several times fewer steps than Adam does."""
    inner = [convolution.weight for convolution in network.convolutions[:-1]]
    momenta = [torch.zeros_like(weight) for weight in inner]
    adam = torch.optim.Adam([one for one in network.parameters() if all(one is not weight for weight in inner)])
    start, losses = time.monotonic(), []
    for step in range(1, steps + 1):
        share = min(step / 50, 1, 1.25 * (1 - (step - 1) / steps))
        with torch.autocast("cpu", torch.bfloat16, enabled=half_precision):
            value = loss()
        network.zero_grad()
        value.backward()
        nn.utils.clip_grad_norm_(network.parameters(), 1)
        adam.param_groups[0]["lr"] = rate * share / 5
        adam.step()
        with torch.no_grad():
            for weight, momentum in zip(inner, momenta):
                momentum.mul_(0.95).add_(weight.grad)
                direction = orthogonal((weight.grad + 0.95 * momentum).flatten(1)).view(weight.shape)
                weight.mul_(1 - 0.02 * rate * share).sub_(rate * share * direction)
        losses.append(value.item())
        if step % max(steps // 20, 1) == 0:
            print(f"step {step} of {steps}: loss {np.mean(losses):.5f}, {time.monotonic() - start:.0f} s", flush=True)
            losses = []


@torch.no_grad()
def load(layers: Sequence[Layer], name: str) -> Network:
    """The network that save() wrote to weights/NAME.net."""
    data, at = (WEIGHTS / f"{name}.net").read_bytes(), 20
    network = Network(struct.unpack_from("<i", data, 12)[0], layers, normalised=False)
    for convolution in network.convolutions:
        weight = convolution.weight.permute(0, 2, 3, 1)
        at += struct.calcsize("<6if")
        for values, form in ((weight, "<f2"), (convolution.bias, "<f4")):
            stored = np.frombuffer(data, form, values.numel(), at)
            values.copy_(torch.from_numpy(stored.astype(np.float32)).view(values.shape))
            at += stored.nbytes
    return network


def test_input(channels: int) -> Tensor:
    """A small pattern of an awkward size. tests/net/network_test.cpp works out the same one."""
    y, x, c = np.mgrid[:22, :38, :channels]
    return torch.from_numpy(np.sin(0.05 * x * y + 0.7 * x + 1.3 * c) * 0.5).float().permute(2, 0, 1)[None]


@torch.no_grad()
def save(network: Network, name: str, examples: Tensor) -> None:
    """Writes weights/NAME.net, in the format that src/net/model.h describes. `examples` are typical inputs, which show
    how large each tensor gets. It also writes tests/net/NAME.outputs, PyTorch's results for test_input()."""
    network.eval()
    ranges = [float(tensor.abs().max()) for tensor in network.tensors(examples)]
    parts = [b"SPNW", struct.pack("<3if", 1, len(network.layers), network.widths[0], ranges[0])]
    for i, (layer, convolution, norm) in enumerate(zip(network.layers, network.convolutions, network.norms)):
        if isinstance(norm, nn.BatchNorm2d):
            convolution = nn.utils.fusion.fuse_conv_bn_eval(convolution, norm)
        parts += [struct.pack("<6if", network.sources[i], layer.joined, layer.kernel, layer.stride, layer.channels,
                              layer.relu, ranges[i + 1]),
                  convolution.weight.permute(0, 2, 3, 1).numpy().astype("<f2").tobytes(),
                  convolution.bias.numpy().astype("<f4").tobytes()]
    outputs = [output[0].permute(1, 2, 0).numpy().astype("<f4") for output in network(test_input(network.widths[0]))]
    for path, contents in ((WEIGHTS / f"{name}.net", parts),
                           (ROOT / "tests" / "net" / f"{name}.outputs", [output.tobytes() for output in outputs])):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(b"".join(contents))
    WORK.mkdir(parents=True, exist_ok=True)
    torch.save(network.state_dict(), WORK / f"{name}.pt")
