"""Fits the network that doubles the size of luma, and writes weights/upscale.net. Run it with `scripts/fit.sh upscale`.

src/effects/upscale/doubling.h describes what goes into the network and how its result is bounded.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

import motion_sources as sources
from motion_sources import Clip
from network import Layer, Network, fit_quickly, save

LAYERS = (Layer(16), Layer(16), Layer(16), Layer(16), Layer(4, relu=False))
SIDE = 48
BATCH = 8
STEPS = 24000
# These match doubling.h.
DETAIL_GAIN = 8
CHANGE_GAIN = 1 / 8
SLOPE = 1 / 8
OVERSHOOT = 0.25


@dataclass
class Example:
    small: Clip
    truth: Clip
    share: float  # How often it is drawn, against the others.
    plain_error: float  # Bicubic's mean squared error. Scores are in decibels, so each clip counts by its own.


def example(truth: Clip, shrink: str, crf: int | None, share: float) -> Example:
    truth = truth[:, :truth.shape[1] // 4 * 4, :truth.shape[2] // 4 * 4]
    small = sources.filtered(truth, f"scale=iw/2:ih/2:flags={shrink}", crf)
    plain = functional.interpolate(values(small[::7]), scale_factor=2, mode="bicubic")
    return Example(small, truth, share, float((plain - values(truth[::7])).square().mean()) + 2 / 255 ** 2)


def examples(random: np.random.Generator) -> Iterator[Example]:
    """Most are shrunk by the mean over each pixel, as a game's own anti-aliasing does, and then compressed."""
    def any_kind(truth: Clip, share: float) -> Example:
        shrink = str(random.choice(["area", "area", "area", "bicubic", "bilinear"]))
        return example(truth, shrink, (None, None, 16, 18, 23, 28)[random.integers(6)], share)

    for clip in sources.matches():
        weight = 2.5 if clip.shape[1] > 400 else 1
        for x, y in ((0, 0), (1, 1), (4, 3)):
            yield example(clip[x:, y:, x:], "area", 20 + x // 2, weight)
        for scale in (1, 1, 0.75):
            yield any_kind(sources.filtered(clip[30:150], f"scale=iw*{scale}:-2:flags=area"), weight / 3)
    for clip in sources.tournament():
        yield any_kind(clip, 0.2)
    for clip in sources.stage_pans(random, 6):
        yield any_kind(sources.filtered(clip, f"scale={random.choice([912, 1216, 1824])}:-2:flags=area"), 0.2)


def values(clip: Clip) -> Tensor:
    return torch.from_numpy(sources.display(clip) / 255)[:, None]


def network_input(padded: Tensor) -> Tensor:
    own = padded[..., 1:-1, 1:-1]
    return torch.cat([(own - functional.avg_pool2d(padded, 3, 1)) * DETAIL_GAIN, own - 0.5], 1)


def doubled(network: Network, padded: Tensor) -> Tensor:
    """`padded` has one more pixel on each side than is enlarged."""
    with torch.no_grad():
        across = (padded[..., 1:-1, 2:] - padded[..., 1:-1, :-2]) * SLOPE
        down = (padded[..., 2:, 1:-1] - padded[..., :-2, 1:-1]) * SLOPE
        plain = padded[..., 1:-1, 1:-1] + torch.cat([-across - down, across - down, down - across, across + down], 1)
        low, high = -functional.max_pool2d(-padded, 3, 1), functional.max_pool2d(padded, 3, 1)
        slack = (high - low) * OVERSHOOT + 2 / 255  # The two codes let the fit learn in plain areas too.
    result = plain + network(network_input(padded).contiguous(memory_format=torch.channels_last))[0] * CHANGE_GAIN
    held = torch.minimum(torch.maximum(result, low - slack), high + slack)
    return functional.pixel_shuffle(held + 0.1 * (result - result.detach()), 2)


def batch(pool: list[Example], random: np.random.Generator) -> tuple[Tensor, Tensor, Tensor]:
    """Patches, their truths and their weights. A patch with little to restore is often passed over, and counts for more
    when it is not."""
    shares = np.array([one.share for one in pool])
    smalls, truths, weights = [], [], []
    for index in random.choice(len(pool), 20 * BATCH, p=shares / shares.sum()):
        one = pool[index]
        i, y, x = random.integers(np.array(one.small.shape) - (0, SIDE + 1, SIDE + 1))
        small = one.small[i, y:y + SIDE + 2, x:x + SIDE + 2]
        truth = one.truth[i, 2 * y + 2:2 * (y + SIDE) + 2, 2 * x + 2:2 * (x + SIDE) + 2]
        stir = np.square(np.diff(small.astype(np.float32) / 219)).mean() / one.plain_error
        chance = float(np.clip(np.sqrt(stir / 8), 0.2, 1))
        if random.random() < chance:
            mirror = random.choice([1, -1])
            smalls.append(small[:, ::mirror])
            truths.append(truth[:, ::mirror])
            weights.append(1 / (one.plain_error * chance))
        if len(smalls) == BATCH:
            break
    return values(np.array(smalls)), values(np.array(truths)), torch.tensor(weights)


def fitted(pool: list[Example], steps: int, random: np.random.Generator) -> Network:
    network = Network(2, LAYERS, normalised=False)
    network.convolutions[-1].weight.data *= 0.1

    def loss() -> Tensor:
        small, truth, weights = batch(pool, random)
        return ((doubled(network, small) - truth).square().mean((1, 2, 3)) * weights).mean()

    fit_quickly(network, steps, loss, 0.015)
    return network


def main() -> None:
    torch.manual_seed(1)
    random = np.random.default_rng(1)
    pool = list(examples(random))
    typical = torch.cat([batch(pool, random)[0] for _ in range(30)])
    save(fitted(pool, STEPS, random), "upscale", network_input(typical))


if __name__ == "__main__":
    main()
