"""Fits TAA's network to the truth of the tuning clips and generated scenes, and writes its weights.inc.

Run it with `scripts/fit-taa.sh`. It is seeded, and takes a few minutes once the clips are rendered.
"""

import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import numpy.typing as npt

import openarena
import scenes
import taa_model as model
from console_maths import Array
from measure import ROOT, SMASHPOST
from taa_model import LUMA, Floats

LAYERS = (36, 24, 16, 9)
FRAMES = (4, 11, 19, 27)
BLOCKS = 5000  # From each of those frames.
STEPS = 30000
BATCH = 768
# Little is wrong with the game's own picture, so there a small harm counts for more.
CARE = {"point": 1.0, "native": 2.0, "h264": 2.0}


@dataclass
class Blocks:
    """With weights `w`, a block's squared error changes by `w @ products @ w - 2 * w @ pulls`."""
    features: Floats
    products: Floats
    pulls: Floats


def by_block(picture: Floats, chosen: npt.NDArray[np.int64]) -> Floats:
    """Every sample of each chosen 2x2 block."""
    y, x = np.divmod(chosen, picture.shape[1] // 2)
    return np.hstack([picture[2 * y + dy, 2 * x + dx] for dy in (0, 1) for dx in (0, 1)])


def sample(frames: Floats, smoothed: Floats, truth: Floats, kind: str, random: np.random.Generator) -> Blocks:
    """From the middle one of three frames. Some are made to lack a neighbour, as in a live stream."""
    own = frames[1]
    before = model.warped(frames[0], model.flow(own, frames[0], False))
    after = model.warped(frames[2], model.flow(frames[2], own, True))
    luck = random.random()
    before, after = (own, own) if luck < 0.04 else (before, before) if luck < 0.18 else (before, after)
    in_luma = model.candidates(own @ LUMA, smoothed @ LUMA, before @ LUMA, after @ LUMA)
    # Subsampled chroma is left as it is.
    changes = ([np.dstack([change] * 3) for change in in_luma] if kind == "h264"
               else model.candidates(own, smoothed, before, after))
    # Blocks are drawn by how much can happen in them, and weighed down to match.
    stir = model.pooled(sum(np.abs(change) for change in in_luma) + np.abs(truth - own) @ LUMA, 2).ravel().astype(float)
    chance = (stir + stir.mean() / 4) / (stir + stir.mean() / 4).sum()
    chosen = random.choice(len(chance), BLOCKS, p=chance)
    columns = np.stack([by_block(change, chosen) for change in changes], axis=1)
    # Scores are in decibels, so every frame counts by its own error.
    weight = (CARE[kind] / (np.square(truth - own).mean() * chance[chosen] * len(chance))).astype(np.float32)
    return Blocks(model.features(own @ LUMA, in_luma).reshape(-1, LAYERS[0])[chosen],
                  columns @ columns.transpose(0, 2, 1) * weight[:, None, None],
                  (columns @ by_block(truth - own, chosen)[..., None])[..., 0] * weight[:, None])


def samples(frames: Array, truth: Array, chosen: Sequence[int], kind: str,
            random: np.random.Generator) -> Iterator[Blocks]:
    raw = ["-input-format", "rawvideo", "-pixel_format", "rgb24", "-video_size", f"{truth.shape[2]}x{truth.shape[1]}"]
    smaa = subprocess.check_output([*SMASHPOST, *raw, "-", "-aa", "smaa", "-f", "rawvideo", "-"],
                                   input=frames[list(chosen)].astype(np.uint8).tobytes())
    for i, smoothed in zip(chosen, np.frombuffer(smaa, np.uint8).reshape(-1, *frames.shape[1:])):
        yield sample(frames[i - 1:i + 2].astype(np.float32), smoothed.astype(np.float32), truth[i].astype(np.float32),
                     kind, random)


def from_game() -> Iterator[Blocks]:
    random = np.random.default_rng(1)
    for name in openarena.TUNING:
        truth = openarena.decode(openarena.rendered(name) / "truth.mkv", openarena.SIZE)
        for kind in openarena.KINDS:
            frames = openarena.decode(openarena.rendered(name) / f"{kind}.mkv", openarena.SIZE)
            yield from samples(frames.astype(float), truth.astype(float), FRAMES, kind, random)


def from_scenes() -> Iterator[Blocks]:
    """Hard edges among textures that are already right. The game's own textures are all too soft, and from those alone
    the network would sharpen every clean picture. The seeds are not those of the scenes that are scored."""
    random = np.random.default_rng(2)
    for seed in range(100, 116):
        red, green, blue = random.uniform(0, 1, 3) ** 2
        frames, truth = scenes.parallax(4, 192, 128, seed, random.uniform(0.002, 0.025), random.uniform(-1.2, 1.2),
                                        (red, green, blue))
        yield from samples(frames, truth, (1, 2), "point", random)
    for seed, discs in enumerate([scenes.particles, scenes.no_discs, scenes.sprite], 100):
        world = scenes.world(seed, discs is scenes.sprite)
        scene = scenes.Scene(lambda frame: world, (random.uniform(0, 1.2), random.uniform(0, 1)), discs=discs)
        yield from samples(scene.rendered()[:, :264], scene.truth()[:, :264], FRAMES, "point", random)


def joined(parts: list[Blocks]) -> Blocks:
    return Blocks(*(np.concatenate([getattr(part, field) for part in parts])
                    for field in ("features", "products", "pulls")))


def fit(blocks: Blocks) -> list[Floats]:
    """Adam (Kingma and Ba, 2015). A layer has a row for each input, and then one of biases."""
    random = np.random.default_rng(3)
    centre = blocks.features.mean(axis=0)
    layers = [(random.normal(size=(ins + 1, outs)) / np.sqrt(ins)).astype(np.float32)
              for ins, outs in zip(LAYERS, LAYERS[1:])]
    layers[-1] *= 0.03
    means, squares = [0 * layer for layer in layers], [0 * layer for layer in layers]
    for step in range(STEPS):
        batch = random.integers(len(blocks.features), size=BATCH)
        values = [blocks.features[batch] - centre]
        # Few frames stand behind the frames' measures, and noise keeps them from being learnt by heart.
        values[0][:, 24:] += random.normal(0, 0.04, (BATCH, 12)) + random.normal(0, 0.15, (BATCH, 1))
        for layer in layers:
            total = values[-1] @ layer[:-1] + layer[-1]
            values.append(total if layer is layers[-1] else np.maximum(total, 0))
        slope = (blocks.products[batch] @ values[-1][..., None])[..., 0] - blocks.pulls[batch]
        rate = 0.005 * min(step / 200 + 0.01, 1) * (1 - step / STEPS)
        for i in reversed(range(len(layers))):
            gradient = np.vstack([values[i].T @ slope, slope.sum(axis=0)])
            slope = slope @ layers[i][:-1].T * (values[i] > 0)
            means[i] += 0.1 * (gradient - means[i])
            squares[i] += (0.005 + 1 / (step + 2)) * (gradient * gradient - squares[i])
            layers[i] -= rate * means[i] / (np.sqrt(squares[i]) + 1e-8)
    layers[0][-1] -= centre @ layers[0][:-1]
    return layers


def main() -> None:
    layers = fit(joined([*from_game(), *from_scenes()]))
    rows = [" ".join(f"{value:.4f}F," for value in row) for layer in layers for row in layer]
    text = "\n".join(["// Written by tools/fit_taa.py. model.h gives the layout.", *rows, ""])
    (ROOT / "src" / "effects" / "taa" / "weights.inc").write_text(text)


if __name__ == "__main__":
    main()
