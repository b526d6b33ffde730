"""Fits the network that mixes a frame between two others, and writes weights/between.net. Run it with
`scripts/fit.sh between`. src/motion/pair.h describes the method, and pair.cpp has the same features.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import cv2
import numpy as np
import torch
from torch import Tensor

import motion_sources as sources
from motion_sources import Clip
from network import Layer, Network, fit_quickly, save
from taa_model import Floats, pooled, resized, warped

LAYERS = (Layer(16), Layer(16, stride=2), Layer(16, stride=2), Layer(16), Layer(16, source=2, joined=4),
          Layer(16, 1, source=1, joined=5), Layer(6, relu=False))
WIDTH, HEIGHT = 320, 180  # Of the flow. The network works at half of that.
LARGEST_LOGIT = 3
SIDE = 64
BATCH = 8
STEPS = 5000


@dataclass
class Example:
    """Both are by channel, row and column. With shares `s`, a cell's squared error is `s @ products @ s`."""

    features: Tensor
    products: Tensor
    weight: float = 1


def flow(first: Floats, second: Floats) -> Floats:
    dis = cv2.DISOpticalFlow_create(cv2.DISOPTICAL_FLOW_PRESET_FAST)
    dis.setFinestScale(0)
    dis.setPatchStride(4)
    dis.setGradientDescentIterations(12)
    dis.setVariationalRefinementIterations(0)
    return np.asarray(dis.calc(first.astype(np.uint8), second.astype(np.uint8), None))


def guesses(first: Floats, second: Floats, paths: list[Floats], time: float) -> list[Floats]:
    """Each frame moved along each path, and then each where it is."""
    return [*(warped(frame, path * share, cv2.INTER_LINEAR) for path in paths
              for frame, share in ((first, -time), (second, 1 - time))), first, second]


def features(pictures: list[Floats], paths: list[Floats]) -> Floats:
    def level(square: Floats, floor: float) -> Floats:
        return np.asarray(np.log(pooled(square, 2) / floor + 1) / 4 - 0.5)

    pairs = ((0, 1), (2, 3), (4, 5), (0, 2), (1, 3), (0, 4), (3, 5))
    change = pooled(pictures[1] - pictures[0] + pictures[3] - pictures[2], 2)
    return np.array([*(level(np.square(pictures[a] - pictures[b]), 4) for a, b in pairs),
                     *(level(np.square(one).sum(-1), 0.25) for one in (paths[0] - paths[1], *paths)),
                     change / (np.abs(change) + 32), pooled(pictures[0] + pictures[3], 2) / 255 - 1], np.float32)


def example(frames: Clip, time: float) -> Example:
    first, truth, second = frames.astype(np.float32)
    small = [cv2.GaussianBlur(cv2.resize(one, (WIDTH, HEIGHT), interpolation=cv2.INTER_AREA), (3, 3), 0.6)
             .astype(np.float32) for one in frames[::2]]
    onward, back = flow(small[0], small[1]), flow(small[1], small[0])
    paths = [warped(onward, -time * onward, cv2.INTER_LINEAR), -warped(back, (time - 1) * back, cv2.INTER_LINEAR)]
    height, width = truth.shape
    whole = [resized(path, height, width, cv2.INTER_LINEAR) * (width / WIDTH) for path in paths]
    errors = [one - truth for one in guesses(first, second, whole, time)]
    products = [pooled(errors[i] * errors[k], 2 * width // WIDTH) for i, k in zip(*np.triu_indices(6))]
    return Example(torch.from_numpy(features(guesses(small[0], small[1], paths, time), paths)).half(),
                   torch.from_numpy(np.array(products)))


def pan(frame: Clip, time: float, random: np.random.Generator) -> Clip:
    """Three views of one frame, from a camera that moves and zooms evenly. Real moves are seldom so clean."""
    height, width = frame.shape
    step = np.hstack([np.eye(2) * random.normal(0, 0.01), random.normal(0, width / 80, (2, 1))])
    return np.array([cv2.warpAffine(frame, np.eye(2, 3) + step * at, (width, height), flags=cv2.INTER_CUBIC,
                                    borderMode=cv2.BORDER_REFLECT) for at in (0, time, 1)])


def examples(random: np.random.Generator) -> Iterator[Example]:
    """Most are a frame with the two beside it, and some lie a third of the way. Half of them run backwards. Each clip
    counts by a plain blend's error."""
    for clip in [*sources.matches(), *sources.tournament()]:
        change = np.abs(np.diff(clip[:, ::4, ::4].astype(int), axis=0)).mean(axis=(1, 2))
        found = []
        for turn, i in enumerate(range(0, len(clip) - 3, 1 if clip.shape[1] > 400 and len(clip) > 100 else 2)):
            span = 3 if turn % 5 == 4 else 2
            if turn % 8 == 0:
                time = random.uniform(0.2, 0.8)
                found.append(example(pan(clip[i], time, random), time))
            elif 0.2 < change[i:i + span].min() and change[i:i + span].max() < 30:
                frames = clip[[i, i + 1, i + span]]
                found.append(example(frames, 1 / span) if turn % 2 else example(frames[::-1], 1 - 1 / span))
        blend_error = sum(float(one.products[-3:].mean()) / len(found) for one in found)
        for one in found:
            one.weight = 1 / (10 + blend_error)
        yield from found


def error(network: Network, given: Tensor, products: Tensor) -> Tensor:
    logits = network(given.float().contiguous(memory_format=torch.channels_last))[0]
    held = logits.clamp(-LARGEST_LOGIT, LARGEST_LOGIT)
    mismatches = torch.nn.functional.avg_pool2d(given[:, :3].float(), 5, 1, 2, count_include_pad=False)
    shares = (held + 0.05 * (logits - logits.detach()) - 4 * mismatches.repeat_interleave(2, 1)).softmax(1)
    first, second = torch.triu_indices(6, 6)
    return (shares[:, first] * shares[:, second] * products * (1 + (first != second))[:, None, None]).sum(1).mean((1,
                                                                                                                   2))


def fitted(pool: list[Example], steps: int, random: np.random.Generator) -> Network:
    network = Network(len(pool[0].features), LAYERS, normalised=False)
    network.convolutions[-1].weight.data *= 0.1
    # A few hard frames hold most of the error, so they are drawn more often and count for less.
    chances = np.sqrt([one.weight * float(one.products[0].mean()) + 0.02 for one in pool])
    chances /= chances.sum()

    def loss() -> Tensor:
        parts, weights = [], []
        for index in random.choice(len(pool), BATCH, p=chances):
            y, x = np.clip(random.integers(-8, (HEIGHT // 2 - SIDE + 8, WIDTH // 2 - SIDE + 8)), 0,
                           (HEIGHT // 2 - SIDE, WIDTH // 2 - SIDE))
            axes = [axis for axis in (1, 2) if random.random() < 0.5]
            parts.append([one[:, y:y + SIDE, x:x + SIDE].flip(axes)
                          for one in (pool[index].features, pool[index].products)])
            weights.append(float(pool[index].weight / (chances[index] * len(pool))))
        return (error(network, *map(torch.stack, zip(*parts))) * torch.tensor(weights)).mean()

    fit_quickly(network, steps, loss, 0.01)
    return network


def main() -> None:
    torch.manual_seed(5)
    cv2.setNumThreads(1)
    random = np.random.default_rng(5)
    pool = list(examples(random))
    save(fitted(pool, STEPS, random), "between",
         torch.stack([one.features for one in pool[::20]]).float())


if __name__ == "__main__":
    main()
