"""Fits the networks for what the game draws over a match now and then. The watcher says roughly where something is in
every frame, and one network each cuts out the banners and the markers."""

import argparse
import pickle
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

import cv2
import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import binary_cross_entropy_with_logits, pixel_shuffle

import graphic_pieces
import hud_drawing as hud
import smash_sources
from fit_hud import PANEL_MATTE, TEXT_MATTE, as_batch
from hud_drawing import Plane
from hud_examples import ANCHORS, PANEL, TAG, TIMER, Backdrops, Pieces, any_piece, captured, effects, lay
from hud_pieces import Random, any_colour, resized
from network import WORK, Layer, Network, fit_quickly, save
from smash_sources import Picture

BANNER, MARKER = range(2)
# These are as in src/screen/graphics.cpp. A scale is against 1080p.
SCALES = (1 / 3, 1 / 2)
WATCHED_AT = (256, 144)
CELL = 8
WATCHER = [Layer(16, 4, 2), Layer(32, 3, 2), Layer(32, 3, 2), Layer(32), Layer(48, 3, 2), Layer(48), Layer(48),
           Layer(32, 1), Layer(32, 1, source=4, joined=8), Layer(3, 1, relu=False)]
MATTES = (PANEL_MATTE[:-2], TEXT_MATTE[:-2])
Example = tuple[Plane, Plane]


@dataclass
class Graphic:
    pixels: Pieces
    corner: Plane  # Its place on the screen, at its kind's scale.


@cache
def pool(kind: int) -> list[Graphic]:
    """Drawing is slow, so they are kept in build/fit. Delete them there after changing how they are drawn."""
    path = WORK / f"graphics-{kind}.pickle"
    if not path.exists():
        random, drawn = np.random.default_rng(kind), []
        for draw in (graphic_pieces.BANNERS, graphic_pieces.MARKERS)[kind] * 70:
            sprite = hud.Sprite(graphic_pieces.SCREEN)
            draw(random, sprite)
            small = np.dstack([resized(np.ascontiguousarray(part), 1920 * SCALES[kind], 1080 * SCALES[kind])
                               for part in np.split(sprite.pixels, [3], axis=2)])
            x, y, width, height = cv2.boundingRect((small[..., 3] > 0.01).astype(np.uint8))
            drawn.append(((small[y:y + height, x:x + width].clip(0, 1) * 255 + 0.5).astype(np.uint8), (x, y)))
        WORK.mkdir(parents=True, exist_ok=True)
        path.write_bytes(pickle.dumps(drawn))
    return [Graphic(pixels, np.array(corner, np.float32)) for pixels, corner in pickle.loads(path.read_bytes())]


def any_graphic(random: Random, kind: int) -> Graphic:
    return pool(kind)[random.integers(len(pool(kind)))]


def real_frames() -> list[Picture]:
    """These have a real HUD and real tags, no banner, and next to no marker. The broadcasts are kept for checking."""
    frames = [frame for clip in smash_sources.HUD_CLIPS[:5] for frame in smash_sources.frames(clip, 12)]
    frames += [smash_sources.read(path) for path in sorted((smash_sources.FOLDER / "tournament").iterdir())]
    return frames + [smash_sources.still(name) for name in ("match-1", "match-2", "match-3")] * 8


def draw_blast(random: Random, canvas: Plane) -> None:
    """The beams of a KO, which are as white as the stock count in front of them."""
    size = np.array(canvas.shape[1::-1])
    angle, spread = random.uniform(0, 7) if random.random() < 0.6 else np.pi / 2, random.choice([0.02, 0.15, 3])
    apex = random.random(2) * size - np.array([np.cos(angle), np.sin(angle)]) * size.max() * min(0.25 / spread, 6)
    layer, tint = canvas.copy(), any_colour(random)
    for _ in range(random.integers(4, 30)):
        turns = angle + random.normal(0, spread / 2) + np.array([0, random.exponential(min(spread, 0.6) / 5)])
        far = apex + np.stack([np.cos(turns), np.sin(turns)], -1) * size.max() * 8
        colour = (hud.WHITE, hud.WHITE, tint, any_colour(random), (1, 0.9, 0.2), hud.BLACK)[random.integers(6)]
        cv2.fillConvexPoly(layer, np.array([apex, *far], np.int32), colour)
    canvas += (cv2.blur(layer, (random.integers(2, 6),) * 2) - canvas) * random.uniform(0.6, 1)


def draw_lookalikes(random: Random, canvas: Plane, scale: float) -> None:
    """Shields, flames and signs, none of which is kept."""
    size = np.array(canvas.shape[1::-1])
    if random.random() < 0.15:
        draw_blast(random, canvas)
    if random.random() < 0.12:
        layer, centre = canvas.copy(), (random.random(2) * size).astype(int).tolist()
        cv2.circle(layer, centre, int(random.uniform(40, 130) * scale), any_colour(random), -1)
        canvas += (cv2.blur(layer, (3, 3)) - canvas) * random.uniform(0.3, 0.8)
    if random.random() < 0.1:
        flames = graphic_pieces.mottle(random, canvas.shape, random.uniform(40, 130) * scale)
        fire = graphic_pieces.ramp(flames - 0.8, [(1, random.uniform(0.2, 0.9), 0.1), (1, 0.95, 0.3), hud.WHITE])
        canvas += (fire - canvas) * np.clip((flames - 0.7) * 5, 0, 1)[..., None]
    if random.random() < 0.25:
        lay(canvas, any_piece(random, None), (108, 48), random.random(2) * size, (scale * random.uniform(1, 2.5),) * 2,
            1)


def fading(random: Random) -> float:
    return 1 if random.random() < 0.75 else random.uniform(0.4, 1)


def matte_example(random: Random, backdrops: Backdrops, kind: int) -> Example:
    size = ((160, 128), (96, 80))[kind]
    canvas, kept = backdrops.crop(random, size, SCALES[kind]), np.zeros(size[::-1], np.float32)
    draw_lookalikes(random, canvas, SCALES[kind])
    for _ in range(random.choice([0, 1, 1, 1, 1, 1, 1 + kind])):
        pixels = any_graphic(random, kind).pixels
        for _ in range(30):
            y, x = random.integers(pixels.shape[:2])
            if pixels[y, x, 4] > 100:
                break
        scale = np.exp(random.normal(0, 0.06) + random.normal(0, 0.04, 2))
        layer = np.zeros_like(kept)
        alpha = fading(random) if kind == BANNER else random.uniform(0.8, 1.1)
        lay(canvas, pixels, (x, y), random.uniform(0.1, 0.9, 2) * size, scale, min(alpha, 1), layer)
        # The radar's lines are faint, and would look broken if they were only partly kept.
        kept = np.maximum(kept, np.minimum(layer * (1 + 0.6 * kind), 1))
    return captured(random, canvas, 0.45 + 0.2 * kind, size), kept


def watcher_example(random: Random, stages: Backdrops, real: Sequence[Picture]) -> Example:
    """A frame, and for each cell whether it has a banner, a marker and a tag. -1 is not known."""
    size, scale = (WATCHED_AT[0] * 3 // 2, WATCHED_AT[1] * 3 // 2), WATCHED_AT[0] * 1.5 / 1920
    truth = np.zeros((3, WATCHED_AT[1] // CELL, WATCHED_AT[0] // CELL), np.float32)
    if random.random() < 0.4:
        picture = np.roll(real[random.integers(len(real))], random.choice([0, random.integers(size[0])]), axis=1)
        canvas = np.asarray(picture[:, ::int(random.choice([-1, 1]))] * np.float32(1 / 255), np.float32)
        if random.random() < 0.5:
            canvas = cv2.transform(canvas, np.eye(3)[random.permutation(3)] * random.uniform(0.5, 1))
        truth[2] = -1
    else:
        canvas = stages.crop(random, size, scale)
        for x in hud.PANEL_LEFTS[random.choice([2, 4])] if random.random() < 0.4 else ():
            lay(canvas, any_piece(random, PANEL, troubled=True), (0, 0), (x * scale, hud.PANEL_TOP * scale),
                (scale, scale), 1)
        if random.random() < 0.5:
            lay(canvas, any_piece(random, TIMER), (0, 0), np.array(hud.TIMER_CORNER) * scale, (scale, scale), 1)
    draw_lookalikes(random, canvas, scale)
    for _ in range(random.integers(4) if truth[2, 0, 0] == 0 else 0):
        at = random.uniform(0.04, 0.96, 2) * size
        lay(canvas, any_piece(random, TAG), ANCHORS[TAG], at, (scale, scale), random.uniform(0.8, 1))
        x, y = ((at - (0, 12 * scale)) / 1.5 / CELL).astype(int)
        truth[2, max(y - 1, 0):y + 2, max(x - 1, 0):x + 2] = -1
        truth[2, y, x] = 1
    for kind in [MARKER] * random.choice([0, 1, 1, 2, 3]) + [BANNER] * (random.random() < 0.4):
        graphic, shrink = any_graphic(random, kind), scale / SCALES[kind]
        at = graphic.corner * shrink + random.normal(0, 1.2, 2)
        # The last channel takes the place of the mask, so that the radar's plate counts too.
        pixels = np.dstack([graphic.pixels[..., :4], (graphic.pixels[..., 3] > 12) * np.uint8(255)])
        covered = np.zeros(size[::-1], np.float32)
        lay(canvas, pixels, (0, 0), at, (shrink, shrink), fading(random) if kind == BANNER else 1, covered)
        share = resized((covered > 0.15).astype(np.float32), truth.shape[2], truth.shape[1])
        truth[kind] = np.where((share > 0.12) | (truth[kind] == 1), 1, np.where(share > 0, -1, truth[kind]))
    return captured(random, canvas, 0.4, WATCHED_AT), truth


def fit_to(network: Network, steps: int, count: int, example: Callable[[], Example],
           error: Callable[[Tensor, Tensor], Tensor]) -> Tensor:
    """Returns a batch of its inputs."""
    def batch(size: int) -> tuple[Tensor, Tensor]:
        pictures, truths = zip(*(example() for _ in range(size)))
        return as_batch(pictures), torch.from_numpy(np.stack(truths))

    def loss() -> Tensor:
        pictures, truths = batch(count)
        return error(network(pictures)[0], truths)

    fit_quickly(network, steps, loss, 0.02, half_precision=True)
    return batch(64)[0]


def matte_error(odds: Tensor, masks: Tensor) -> Tensor:
    odds = pixel_shuffle(odds, 2)[:, 0]
    return binary_cross_entropy_with_logits(odds, masks) + (odds.sigmoid() - masks).abs().mean() / 2


def watcher_error(odds: Tensor, truth: Tensor) -> Tensor:
    favour = torch.tensor([1.5, 3, 4])[:, None, None]  # Few cells have anything in them.
    return binary_cross_entropy_with_logits(odds - 4, truth.clamp(0), (truth >= 0).float(), pos_weight=favour) * 10


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("part", choices=("watcher", "banner", "marker"))
    part = parser.parse_args().part
    torch.manual_seed(1)
    torch.set_num_threads(1)
    cv2.setNumThreads(1)
    random, stages = np.random.default_rng(1), list(smash_sources.stage_pictures().values())
    if part == "watcher":
        def small(pictures: Sequence[Picture], width: int) -> list[Picture]:
            return [resized(picture, width, width * 9 / 16).astype(np.uint8) for picture in pictures]

        backdrops, real = Backdrops([(1, small(stages, 480))], small(effects(), 480)), small(real_frames(), 384)
        network = Network(3, WATCHER)
        examples = fit_to(network, 9000, 16, lambda: watcher_example(random, backdrops, real), watcher_error)
    else:
        kind = BANNER if part == "banner" else MARKER
        backdrops, network = Backdrops([(6, stages), (4, real_frames())], effects()), Network(3, MATTES[kind])
        examples = fit_to(network, (9000, 9000)[kind], (12, 20)[kind], lambda: matte_example(random, backdrops, kind),
                          matte_error)
    save(network, f"hud_{part}", examples)


if __name__ == "__main__":
    main()
