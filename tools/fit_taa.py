"""Fits TAA's network to Smash, OpenArena and generated scenes together, and writes weights/taa.net.

Run it with `scripts/fit.sh taa`. It takes about ten minutes once the OpenArena clips are rendered.
"""

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

import taa_examples
from network import Layer, Network, fit_quickly, save
from taa_examples import Blocks

HIDDEN = (24, 16)
STEPS = 24000
BATCH = 1024
SLACK = 12  # kSlack in src/effects/taa/model.h.
# How much each kind of example counts. Little is wrong with a game's own picture, so harm there counts for more.
CARE = {"point": 2.2, "native": 2.0, "h264": 2.0, "smash": 5.5, "clean": 1.0, "scene": 4.0}
FLICKER = 1.0  # Against the error itself.


def weights_for(network: Network, features: Tensor) -> Tensor:
    """The network's layers are 1x1 convolutions, which are quicker as products of matrices."""
    for layer, convolution in zip(network.layers, network.convolutions):
        features = functional.linear(features, convolution.weight.flatten(1), convolution.bias)
        features = features.relu() if layer.relu else features
    return features


def errors(network: Network, features: Tensor, candidates: Tensor, bounds: Tensor, wanted: Tensor) -> Tensor:
    """For each block, its mean squared error, and that of the error's change from the first frame to the second."""
    change = (weights_for(network, features)[..., None] * candidates).sum(2)
    error = torch.minimum(torch.maximum(change, bounds[:, :, 0] - SLACK), bounds[:, :, 1] + SLACK) - wanted[:, :, 0]
    return torch.stack([error.square().mean((1, 2)), (error[:, 1] - error[:, 0]).square().mean(1)], 1)


def fitted(parts: list[Blocks], steps: int) -> Network:
    features, *others = (torch.from_numpy(np.concatenate([getattr(part, field) for part in parts]))
                         for field in ("features", "candidates", "bounds", "wanted"))
    weights = torch.from_numpy(np.concatenate([part.weights * CARE[part.kind] for part in parts]))
    weights *= torch.tensor([1, FLICKER])
    layers = [*(Layer(width, 1) for width in HIDDEN), Layer(others[0].shape[2], 1, relu=False)]
    network = Network(features.shape[2], layers, normalised=False)
    network.convolutions[-1].weight.data *= 0.1
    network.convolutions[-1].bias.data *= 0
    centre = features[::50].float().mean((0, 1))
    measures = features.shape[2] // 3

    def loss() -> Tensor:
        batch = torch.randint(len(features), (BATCH,))
        given = features[batch].float() - centre
        # Few frames stand behind the frames' measures, and noise keeps them from being learnt by heart.
        given[..., -measures:] += torch.randn(BATCH, 1, measures) * 0.04 + torch.randn(BATCH, 1, 1) * 0.15
        return (errors(network, given, *(one[batch].float() for one in others)) * weights[batch]).mean()

    fit_quickly(network, steps, loss, 0.02)
    first = network.convolutions[0]
    first.bias.data -= first.weight.data.flatten(1) @ centre
    return network


def main() -> None:
    torch.manual_seed(3)
    parts = [*taa_examples.from_game(), *taa_examples.from_smash(), *taa_examples.from_scenes()]
    typical = torch.from_numpy(np.concatenate([part.features[:20] for part in parts])).float()
    save(fitted(parts, STEPS), "taa", typical.permute(2, 0, 1)[None])


if __name__ == "__main__":
    main()
