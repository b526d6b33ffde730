"""What TAA is fitted to: 2x2 blocks of luma with their truth, each in two frames in a row, from Smash, from OpenArena
and from generated scenes."""

import subprocess
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import numpy.typing as npt

import motion_sources as sources
import openarena
import scenes
import taa_model as model
from console_maths import Array
from measure import SMASHPOST
from motion_sources import Clip
from taa_model import LUMA, Floats

Halves = npt.NDArray[np.float16]
FRAMES = (3, 9, 15, 21, 27)
BLOCKS = 2500  # From each pair of frames.


@dataclass
class Blocks:
    """Each array is by block and then by frame. The last axis of the three in the middle is the block's pixels."""

    kind: str
    features: Halves
    candidates: Halves
    bounds: Halves  # The least and the greatest change that stay among the 3x3 pixels round each one.
    wanted: Halves  # The change that gives the truth.
    weights: Floats  # Of the squared error, and of the square of its change from one frame to the next.


def by_block(picture: Floats, chosen: npt.NDArray[np.int64]) -> Floats:
    y, x = np.divmod(chosen, picture.shape[1] // 2)
    return np.stack([picture[2 * y + dy, 2 * x + dx] for dy in (0, 1) for dx in (0, 1)], axis=-1)


def sample(frames: Floats, smoothed: Floats, truth: Floats, kind: str, random: np.random.Generator) -> Blocks:
    """From the middle two of four frames. Some are made to lack a neighbour, as in a live stream or at a cut."""
    flows = [model.flows(frames[i + 1], frames[i]) for i in range(3)]
    luck = random.random()
    whole = np.s_[:frames.shape[1] // 8 * 8, :frames.shape[2] // 8 * 8]
    owns, changes = [frames[i][whole] for i in (1, 2)], []
    for i, own in enumerate(owns):
        before, after = model.warped(frames[i], flows[i][0])[whole], model.warped(frames[i + 2], flows[i + 1][1])[whole]
        before, after = (own, own) if luck < 0.03 else (before, before) if luck < 0.13 else (before, after)
        changes.append(model.candidates(own, smoothed[i][whole], before, after))
    wanted = [one[whole] - own for one, own in zip(truth, owns)]
    # Blocks are drawn by how much can happen in them, and weighed down to match.
    stir = model.pooled(sum(np.abs(change) for change in changes[0]) + np.abs(wanted[0]),
                        2).ravel().astype(float) + 1e-3
    chance = (stir + stir.mean() / 4) / (stir + stir.mean() / 4).sum()
    chosen = random.choice(len(chance), BLOCKS, p=chance)
    # Scores are in decibels, so every frame counts by its own error.
    floor = 0.2 if np.any(wanted[0]) else 6
    errors = np.array([np.square(wanted).mean() + floor, np.square(wanted[1] - wanted[0]).mean() + 2 * floor])

    def gathered(pictures: Sequence[Sequence[Floats]]) -> Halves:
        return np.array([[by_block(one, chosen) for one in row] for row in pictures], np.float16).transpose(2, 0, 1, 3)

    features = [model.features(own, own_changes).reshape(len(chance), -1)[chosen]
                for own, own_changes in zip(owns, changes)]
    return Blocks(kind, np.stack(features, axis=1).astype(np.float16), gathered(changes),
                  gathered([[bound - own for bound in model.bounds(own)] for own in owns]),
                  gathered([[one] for one in wanted]),
                  (1 / (errors * chance[chosen, None] * len(chance))).astype(np.float32))


def smaa(frames: bytes, layout: str, width: int, height: int) -> npt.NDArray[np.uint8]:
    raw = ["-input-format", "rawvideo", "-pixel_format", layout, "-video_size", f"{width}x{height}"]
    return np.frombuffer(subprocess.check_output([*SMASHPOST, *raw, "-", "-aa", "smaa", "-f", "rawvideo", "-"],
                                                 input=frames), np.uint8)


def from_colour(frames: Array, truth: Array, starts: Sequence[int], kind: str,
                random: np.random.Generator) -> Iterator[Blocks]:
    chosen = frames[[i + k for i in starts for k in (0, 1)]].astype(np.uint8)
    smoothed = smaa(chosen.tobytes(), "rgb24", chosen.shape[2], chosen.shape[1]).reshape(-1, 2, *chosen.shape[1:])
    for i, pair in zip(starts, smoothed):
        yield sample(frames[i - 1:i + 3].astype(np.float32) @ LUMA, pair.astype(np.float32) @ LUMA,
                     truth[i:i + 2].astype(np.float32) @ LUMA, kind, random)


def from_luma(frames: Clip, truth: Floats, kind: str, random: np.random.Generator) -> Blocks:
    """`frames` are four, and `truth` has the middle two."""
    height, width = frames.shape[1] // 2 * 2, frames.shape[2] // 2 * 2
    frames = frames[:, :height, :width]
    smoothed = smaa(sources.raw(frames[1:3])[1], "yuv420p", width, height).reshape(2, -1, width)[:, :height]
    return sample(sources.display(frames), sources.display(smoothed), truth[:, :height, :width], kind, random)


def from_game() -> Iterator[Blocks]:
    random = np.random.default_rng(1)
    for name in openarena.TUNING:
        truth = openarena.decode(openarena.rendered(name) / "truth.mkv", openarena.SIZE)
        for kind in openarena.KINDS:
            frames = openarena.decode(openarena.rendered(name) / f"{kind}.mkv", openarena.SIZE)
            starts = (*FRAMES, 6, 18, 24) if kind == "point" else FRAMES[:4]
            yield from from_colour(frames, truth, starts, kind, random)  # type: ignore[arg-type]


def mean_of_light(frames: Clip, side: int) -> Floats:
    light = np.maximum(sources.display(frames) / 255, 0) ** 2.2
    return np.array([model.pooled(one, side) ** (1 / 2.2) * 255 for one in light], np.float32)


def from_smash() -> Iterator[Blocks]:
    """Smash has no truth, so one pixel of each square of nine stands for a frame, and their mean for its truth. The
    recordings as they are, and those means, are examples of what to leave alone."""
    random = np.random.default_rng(4)
    stages = (sources.filtered(pan, "scale=1216:-2:flags=area") for pan in sources.stage_pans(random, 4))
    for clip in [*sources.matches(), *sources.tournament(), *stages]:
        large = clip.shape[1] > 400
        for turn, i in enumerate(range(0, len(clip) - 3, 8 if large else 12)):
            frames = clip[i:i + 4]
            if np.abs(np.diff(frames[:, ::4, ::4].astype(int), axis=0)).mean(axis=(1, 2)).max() > 30:
                continue  # A cut.
            x, y = random.integers(3, size=2)
            part = frames[:, y:y + (frames.shape[1] - y) // 3 * 3, x:x + (frames.shape[2] - x) // 3 * 3]
            yield from_luma(part[:, 1::3, 1::3], mean_of_light(part[1:3], 3), "smash", random)
            if turn % 4 == 1:
                yield from_luma(frames, sources.display(frames[1:3]), "clean", random)
            if turn % 8 == 3:
                means = np.round(mean_of_light(part, 3) * (219 / 255) + 16).astype(np.uint8)
                yield from_luma(means, sources.display(means[1:3]), "clean", random)


def from_scenes() -> Iterator[Blocks]:
    """Hard edges among textures that are already right. The game's own textures are all too soft, and from those alone
    the network would sharpen every clean picture. The seeds are not those of the scenes that are scored."""
    random = np.random.default_rng(2)
    for seed in range(100, 124):
        red, green, blue = random.uniform(0, 1, 3) ** 2
        frames, truth = scenes.parallax(4, 192, 128, seed, random.uniform(0.002, 0.025), random.uniform(-1.2, 1.2),
                                        (red, green, blue))
        yield from from_colour(frames, truth, (1,), "scene", random)
    for seed, discs in enumerate([scenes.particles, scenes.no_discs, scenes.sprite], 100):
        world = scenes.world(seed, discs is scenes.sprite)
        scene = scenes.Scene(lambda frame: world, (random.uniform(0, 1.2), random.uniform(0, 1)), discs=discs)
        yield from from_colour(scene.rendered(), scene.truth(), FRAMES, "scene", random)
