"""Fits the networks that find Smash's HUD: the finder, and one to cut out each kind of piece that it has placed."""

import argparse
from collections.abc import Iterator, Sequence

import cv2
import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits, logsigmoid, max_pool2d, pixel_shuffle

import hud_drawing as hud
import smash_sources
from hud_drawing import Plane
from hud_examples import (ANCHORS, FINDER_CELL, MATTE_SCALE, PANEL, TAG, TIMER, Backdrops, effects, finder_example,
                          matte_example)
from hud_pieces import Random, resized
from network import Layer, Network, fit, load, save
from smash_sources import Picture

# Each network has an encoder that halves the size at every step, and a decoder that joins those sizes again, as in
# U-Net (Ronneberger et al., 2015). The finder's outputs follow "Objects as Points" (Zhou et al., 2019).
FINDER = [Layer(16, 4, 2), Layer(32, 3, 2), Layer(32, 3, 2), Layer(32), Layer(48, 3, 2), Layer(48), Layer(48),
          Layer(32, 1), Layer(32, source=4, joined=8), Layer(7, 1, relu=False)]
# These two give the mask of 2x2 pixels at each place, and then whether the piece is there.
PANEL_MATTE = [Layer(16, 4, 2), Layer(32, 3, 2), Layer(32), Layer(48, 3, 2), Layer(48), Layer(64, 3, 2), Layer(64),
               Layer(64), Layer(48, 1), Layer(48, 1, source=5, joined=9), Layer(32), Layer(32, 1, source=3, joined=11),
               Layer(16), Layer(16, 1, source=1, joined=13), Layer(16), Layer(4, 1, relu=False),
               Layer(16, 3, 2, source=8), Layer(1, 1, relu=False)]
TEXT_MATTE = [Layer(16, 4, 2), Layer(32, 3, 2), Layer(32), Layer(32, 3, 2), Layer(32), Layer(32),
              Layer(32, 1, source=3, joined=6), Layer(16), Layer(16, 1, source=1, joined=8), Layer(16),
              Layer(4, 1, relu=False), Layer(32, 3, 2, source=6), Layer(1, 1, relu=False)]


def as_batch(pictures: Sequence[Plane]) -> Tensor:
    return torch.from_numpy(np.stack(pictures)).permute(0, 3, 1, 2)


def fit_matte(network: Network, steps: int, kind: int, count: int, backdrops: Backdrops, random: Random,
              troubled: bool = False) -> Tensor:
    """Returns a batch of its inputs."""
    def batch() -> tuple[Tensor, Tensor, Tensor]:
        pictures, masks, present = zip(*(matte_example(random, backdrops, kind, troubled) for _ in range(count)))
        return as_batch(pictures), torch.from_numpy(np.stack(masks))[:, None], torch.tensor(present)

    def loss() -> Tensor:
        pictures, masks, present = batch()
        matte, presence = network(pictures)
        matte = pixel_shuffle(matte, 2)
        # The absolute error makes it commit to an answer where the cross-entropy alone would leave a haze.
        return (binary_cross_entropy_with_logits(matte, masks) + (matte.sigmoid() - masks).abs().mean()
                + 0.04 * binary_cross_entropy_with_logits(presence.mean(dim=(1, 2, 3)), present))

    fit(network, steps, loss, rate=4e-4 if troubled else 4e-3)
    return torch.cat([batch()[0] for _ in range(4)])


def fit_finder(network: Network, steps: int, backdrops: Backdrops, random: Random) -> Tensor:
    """Returns a batch of its inputs."""
    def batch(count: int) -> tuple[Tensor, Tensor]:
        pictures, truths = zip(*(finder_example(random, backdrops) for _ in range(count)))
        return as_batch(pictures), torch.from_numpy(np.stack(truths))

    def loss() -> Tensor:
        pictures, truth = batch(16)
        found = network(pictures)[0]
        logits, nearness = found[:, :3] - 4, truth[:, :3]
        chance, centre = logits.sigmoid(), nearness > 0.999
        focal = torch.where(centre, (1 - chance) ** 2 * logsigmoid(logits),
                            (1 - nearness) ** 4 * chance ** 2 * logsigmoid(-logits))
        weight = nearness.amax(dim=1, keepdim=True)
        weight = weight * (weight > 0.3)
        errors = (found[:, 3:] - truth[:, 3:]).abs() * torch.tensor([1, 1, 3, 3])[:, None, None]
        return -focal.sum() / centre.sum().clamp(1) + (errors * weight).sum() / weight.sum().clamp(1) * 0.6

    fit(network, steps, loss)
    return batch(64)[0]


@torch.no_grad()
def tag_places(finder: Network, frame: Picture) -> Iterator[tuple[float, float]]:
    """Where the finder sees even a faint likeness of a tag, in the frame's pixels."""
    shrink = 480 / frame.shape[1]
    found = finder(as_batch([resized(frame / np.float32(255), 480, frame.shape[0] * shrink) - 0.5]))[0]
    logits = found[:, TAG] - 4
    for row, column in ((logits == max_pool2d(logits, 3, 1, 1)) & (logits > -2.4))[0].nonzero().tolist():
        across, down = found[0, 3:5, row, column].tolist()
        yield (column + 0.5 + across) * FINDER_CELL / shrink, (row + 0.5 + down) * FINDER_CELL / shrink


@torch.no_grad()
def without_tags(frame: Picture, finder: Network, text: Network) -> Picture:
    """Real frames have real tags in them. Wherever both networks see one, it is covered with the scene below it."""
    unit = frame.shape[1] / 1920
    width, height = (round(side * unit) for side in hud.TAG_SIZE)
    padded = cv2.copyMakeBorder(frame, *[width] * 4, cv2.BORDER_REFLECT)
    for x, y in tag_places(finder, frame):
        left, top = round(x - ANCHORS[TAG][0] * unit) + width, round(y - ANCHORS[TAG][1] * unit) + width
        box = padded[top:top + height, left:left + width]
        seen = resized(box / np.float32(255), *(side * MATTE_SCALE for side in hud.TAG_SIZE)) - 0.5
        if text(as_batch([seen]))[1].mean() > 0:
            box[:] = padded[top + height:top + 2 * height, left:left + width][::-1]
    return np.asarray(padded[width:-width, width:-width])


def real_scenes() -> list[Picture]:
    """Frames of real matches, cut off above the panels, and with the timer's corner covered."""
    frames = [frame for clip in smash_sources.HUD_CLIPS for frame in smash_sources.frames(clip, 4)]
    frames += [smash_sources.still(name) for name in smash_sources.HUD_STILLS] * 12
    scenes = [frame[:int(frame.shape[0] * 0.77)].copy() for frame in frames]
    for scene in scenes:
        rows, columns = scene.shape[1] // 16, scene.shape[1] // 6
        scene[:rows, -columns:] = scene[2 * rows:rows:-1, -columns:]
    return scenes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=("panel", "hits", "timer", "finder"),
                        help="`hits` goes on from what `panel` has saved, and `finder` fits the network for tags too")
    part = parser.parse_args().part
    torch.manual_seed(1)
    torch.set_num_threads(1)
    cv2.setNumThreads(1)
    random = np.random.default_rng(1)
    clean = [(6, smash_sources.stages()), (1, smash_sources.stills("menu", "main", "select", "victory"))]
    backdrops = Backdrops(clean, effects())
    if part == "hits":
        backdrops.groups = [*clean, (3, real_scenes())]
        network = load(PANEL_MATTE, "hud_panel")
        save(network, "hud_panel", fit_matte(network, 5000, PANEL, 12, backdrops, random, troubled=True))
        return
    if part != "finder":
        backdrops.groups = [*clean, (3, real_scenes())]
        network = Network(3, PANEL_MATTE if part == "panel" else TEXT_MATTE)
        steps, kind, count = (30000, PANEL, 12) if part == "panel" else (6000, TIMER, 16)
        save(network, f"hud_{part}", fit_matte(network, steps, kind, count, backdrops, random))
        return

    # A first, short fit only serves to take the real tags out of the real frames, which the second one then uses.
    finder, text = Network(3, FINDER), Network(3, TEXT_MATTE)
    fit_finder(finder, 4000, backdrops, random)
    fit_matte(text, 3000, TAG, 24, backdrops, random)
    scenes = [without_tags(scene, finder, text) for scene in real_scenes()]
    backdrops.groups = [*clean, (4, scenes)]
    backdrops.traps = [(picture, x, y) for _, group in backdrops.groups for picture in group
                       for x, y in tag_places(finder, picture)]
    save(text, "hud_tag", fit_matte(text, 12000, TAG, 24, backdrops, random))
    save(finder, "hud_finder", fit_finder(finder, 16000, backdrops, random))


if __name__ == "__main__":
    main()
