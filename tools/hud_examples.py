"""Examples to fit the HUD's networks to: drawn pieces over real scenes, spoilt as a capture would spoil them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

import cv2
import numpy as np
import numpy.typing as npt

import hud_drawing as hud
import hud_pieces
import smash_sources
from hud_drawing import Plane
from hud_pieces import Random
from network import WORK
from smash_sources import Picture

MATTE_SCALE = 2 / 3  # The networks that cut a piece out see it at 720p.
FINDER_SCALE = 1 / 4
FINDER_CELL = 8  # The finder gives one answer for each square of this many of its pixels.
PANEL, TIMER, TAG = range(3)
ANCHORS = ((192, 120), (144, 48), (108, 60))  # The point of each kind of piece that the finder places.
Pair = hud.Point | npt.NDArray[np.float64]
Pieces = npt.NDArray[np.uint8]


@cache
def pieces(draw: Callable[[Random], hud.Sprite], count: int) -> Pieces:
    """Drawing is slow, so they are kept in build/fit. Delete them there after changing how they are drawn."""
    path = WORK / f"{draw.__name__}s.npy"
    if not path.exists():
        WORK.mkdir(parents=True, exist_ok=True)
        random = np.random.default_rng(count)
        np.save(path, np.stack([(draw(random).pixels.clip(0, 1) * 255 + 0.5).astype(np.uint8) for _ in range(count)]))
    return np.asarray(np.load(path, mmap_mode="r"))


def any_piece(random: Random, kind: int | None, troubled: bool = False) -> Pieces:
    """None is a decoy. With `troubled`, a panel may be in the middle of a hit or a KO."""
    panels = (hud_pieces.troubled_panel, 5000) if troubled else (hud_pieces.panel, 9000)
    pool = pieces(*{None: (hud_pieces.decoy, 1500), PANEL: panels, TIMER: (hud_pieces.timer, 1501),
                    TAG: (hud_pieces.tag, 4000)}[kind])
    return np.asarray(pool[random.integers(len(pool))])


@dataclass
class Backdrops:
    """Pictures with no HUD in them."""

    groups: Sequence[tuple[float, Sequence[Picture]]]  # Each with the odds of taking a picture from it.
    effects: Sequence[Picture]  # Hits and sparks on black.
    traps: Sequence[tuple[Picture, float, float]] = ()  # Places that have been taken for a tag.

    def crop(self, random: Random, size: tuple[int, int], scale: float, trap: bool = False) -> Plane:
        """`scale` is the size of the result's pixels against those of 1080p."""
        odds = np.array([odds for odds, _ in self.groups])
        group = self.groups[random.choice(len(odds), p=odds / odds.sum())][1]
        picture, centre = group[random.integers(len(group))], None
        if trap and self.traps:
            picture, *centre = self.traps[random.integers(len(self.traps))]
        result = window(random, picture, size, scale, centre)
        if random.random() < 0.3 and not trap:
            sparks = window(random, self.effects[random.integers(len(self.effects))], size, scale, None)
            result += (1 - result) * cv2.transform(sparks, np.eye(3)[random.permutation(3)])
        if random.random() < 0.5:
            mixing = np.eye(3)[random.permutation(3)] if random.random() < 0.5 else np.eye(3)
            contrast = np.exp(random.uniform(-1.2, 0.3))
            lift = (1 - contrast) * random.choice([0, 0, 0.3, 1]) * random.uniform(0.7, 1, 3)
            result = cv2.transform(result, np.column_stack([mixing * contrast, lift])).clip(0, 1)
        return result


def window(random: Random, picture: Picture, size: tuple[int, int], scale: float, centre: list[float] | None) -> Plane:
    step = picture.shape[1] / 1920 / scale * np.exp(random.uniform(-0.1, 0.1) if centre else random.uniform(-0.5, 0.4))
    width, height = min(int(size[0] * step), picture.shape[1]), min(int(size[1] * step), picture.shape[0])
    room = np.array([picture.shape[1] - width, picture.shape[0] - height])
    corner = random.random(2) * room if centre is None else np.array(centre) - (width / 2, height * 0.62)
    x, y = corner.clip(0, room).astype(int)
    part = picture[y:y + height, x:x + width]
    part = cv2.resize(cv2.blur(part, (2, 2)) if step > 1.6 else part, size)
    return np.asarray(cv2.flip(part, 1) if random.random() < 0.5 else part, np.float32) * np.float32(1 / 255)


def lay(canvas: Plane, piece: Pieces, anchor: hud.Point, at: Pair, scale: Pair, alpha: float,
        kept: Plane | None = None) -> None:
    """Draws `piece` with its `anchor` at the point `at`, and adds its mask to `kept`."""
    corner = np.array(at) - np.array(anchor) * scale
    left, top = np.maximum(np.floor(corner), 0).astype(int)
    right, bottom = np.minimum(corner + np.array(piece.shape[1::-1]) * scale + 1, canvas.shape[1::-1]).astype(int)
    if right <= left or bottom <= top:
        return
    matrix = np.column_stack([np.diag(scale), corner - (left, top) + (np.array(scale) - 1) / 2])

    def warped(image: Pieces) -> Plane:
        image = cv2.warpAffine(cv2.blur(image, (3, 3)) if max(scale) < 0.42 else image, matrix,
                               (right - left, bottom - top))
        return image.astype(np.float32) * np.float32(alpha / 255)

    planes = cv2.split(piece)
    layer, area = warped(cv2.merge(planes[:4])), np.s_[top:bottom, left:right]
    clear = 1 - layer[..., 3]
    canvas[area] = canvas[area] * cv2.merge([clear] * 3) + cv2.cvtColor(layer, cv2.COLOR_RGBA2RGB)
    if kept is not None:
        kept[area] = kept[area] * clear + warped(planes[4])


def captured(random: Random, canvas: Plane, scale: float, size: tuple[int, int]) -> Plane:
    """The canvas after a capture card and an encoder, at `size`, with its values centred on 0."""
    gain = random.normal(1, 0.06) * random.normal(1, 0.02, 3) * (random.uniform(0.6, 1) if random.random() < 0.1 else 1)
    mixing = np.eye(3) + (np.eye(3) - 1 / 3) * random.uniform(-0.25, 0.1)
    codes = cv2.transform(canvas, np.column_stack([mixing * gain, np.full(3, random.normal(0, 0.025))]) * 255)
    shrink = random.choice([1, 1, 2 / 3, 2 / 3, 2 / 3, 0.45, 1 / 3, 1 / 3]) * random.uniform(0.9, 1.1, 2) / scale
    width, height = np.array(canvas.shape[1::-1]) * np.minimum(shrink, 1)
    small = cv2.convertScaleAbs(np.maximum(hud_pieces.resized(codes, width, height), 0))
    if random.random() < 0.25:
        small = cv2.GaussianBlur(small, (0, 0), random.uniform(0.4, 0.9))
    if random.random() < 0.9:
        quality = [cv2.IMWRITE_JPEG_QUALITY, int(random.integers(35, 98))]
        small = cv2.imdecode(cv2.imencode(".jpg", cv2.cvtColor(small, cv2.COLOR_RGB2BGR), quality)[1], 1)
        small = cv2.cvtColor(small, cv2.COLOR_BGR2RGB)
    return np.asarray(hud_pieces.resized(small, *size) / np.float32(255) - np.float32(0.5))


def opacity(random: Random) -> float:
    """Tags fade in and out, and so does the whole HUD round a finish zoom."""
    return 1 if random.random() < 0.88 else random.uniform(0.3, 1)


def matte_example(random: Random, backdrops: Backdrops, kind: int, troubled: bool) -> tuple[Plane, Plane, float]:
    """A picture of one piece's box, its mask, and whether the piece is there at all."""
    box = (hud.PANEL_SIZE, hud.TIMER_SIZE, hud.TAG_SIZE)[kind]
    present = random.random() < (0.92, 0.85, 0.65)[kind]
    canvas = backdrops.crop(random, box, 1, trap=kind == TAG and not present and random.random() < 0.7)
    kept = np.zeros(box[::-1], np.float32)
    for _ in range(random.choice([0, 0, 0, 0, 0, 1] if present else [0, 1, 2])):
        lay(canvas, any_piece(random, None), (108, 48), random.random(2) * box, (1.2, 1.2), 1)
    if present:
        # Most pieces are exactly where the game's layout has them. The rest are placed by the finder alone.
        error = 0.2 if kind != TAG and random.random() < 0.6 else 1
        at = ANCHORS[kind] + random.normal(0, (5, 4, 4)[kind] * error, 2)
        scale = np.exp(random.normal(0, 0.04 * error) + random.normal(0, 0.02 * error, 2))
        if kind != TIMER and random.random() < 0.12:  # Neighbours can be close.
            offset = (np.array([random.choice([-1, 1]) * random.uniform(345, 400), 0]) if kind == PANEL else
                      random.normal(0, 60, 2))
            lay(canvas, any_piece(random, kind, troubled), ANCHORS[kind], at + offset, scale, 1, kept)
        lay(canvas, any_piece(random, kind, troubled), ANCHORS[kind], at, scale, opacity(random), kept)
    size = (round(box[0] * MATTE_SCALE), round(box[1] * MATTE_SCALE))
    return captured(random, canvas, 1, size), hud_pieces.resized(kept, *size), float(present)


def finder_example(random: Random, backdrops: Backdrops) -> tuple[Plane, Plane]:
    """A part of a frame, and for each cell: how near each kind of piece is, the way to it, and its log scale."""
    size, drawn_at = (224, 128), 2 * FINDER_SCALE
    canvas = backdrops.crop(random, (size[0] * 2, size[1] * 2), drawn_at)
    y, x = np.mgrid[:size[1] // FINDER_CELL, :size[0] // FINDER_CELL] + 0.5
    truth = np.zeros((7, *x.shape), np.float32)
    taken: list[tuple[Plane, Plane]] = []
    counts = ((None, random.integers(3)), (PANEL, random.choice([0, 1, 1, 2, 2])), (TIMER, random.integers(2)),
              (TAG, random.integers(5)))
    for kind in (kind for kind, count in counts for _ in range(count)):
        usual = random.random() < (0.7 if kind == TAG else 0.45)
        scale = random.normal(0.99, 0.02, 2) if usual else random.uniform(0.5, 1.1) * np.exp(random.normal(0, 0.06, 2))
        piece, anchor = any_piece(random, kind), ANCHORS[TAG if kind is None else kind]
        reach = np.array(piece.shape[1::-1]) * scale * drawn_at * (0.25 if kind == TAG else 0.42)
        at = random.uniform(reach, canvas.shape[1::-1] - reach)
        if any((np.abs(at - other) < reach + others_reach).all() for other, others_reach in taken):
            continue
        lay(canvas, piece, anchor, at, scale * drawn_at, max(opacity(random), 0.45))
        if kind is not None:
            taken.append((at, reach))
            across, down = at[0] / 2 / FINDER_CELL - x, at[1] / 2 / FINDER_CELL - y
            nearness = np.exp(-(across ** 2 + down ** 2) / (2 * 0.8 ** 2))
            closest = nearness > truth[:3].max(axis=0)
            truth[3:, closest] = np.stack([across, down, *(np.full(x.shape, np.log(s)) for s in scale)])[:, closest]
            truth[kind] = np.maximum(truth[kind], nearness / nearness.max())
    return captured(random, canvas, drawn_at, size), truth


def effects() -> list[Picture]:
    """The training stage is a dark grid, so all that is brighter than it is a fighter or an effect."""
    frames = [frame[200:560] for clip in smash_sources.HUD_CLIPS if clip.startswith("training")
              for frame in smash_sources.frames(clip, 4)]
    bright = [frame for frame in frames if (frame.max(axis=-1) > 200).mean() > 0.02]
    return [cv2.convertScaleAbs(cv2.subtract(frame, (125, 125, 125, 0)), alpha=1.9) for frame in bright]
