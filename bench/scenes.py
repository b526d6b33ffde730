"""Moving scenes with ground truth, for measuring anti-aliasing.

A world is painted in linear light at eight times the frame's resolution. A frame takes one point of it at each pixel's
centre, as a renderer does; the truth is the exact mean over each pixel. Both come out as 8-bit sRGB values.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from console_maths import Array, linearise, srgb

WIDTH, HEIGHT = 480, 270
FINE = 8
MARGIN = 48
FRAMES = 32
SETTLE = 8  # Frames left out of the scores, while a history fills.
Colour = tuple[float, float, float]  # Linear.
Disc = tuple[float, float, float, Colour]  # x, y, radius


@cache
def world(seed: int, textured: bool, bars: int = 46, widths: tuple[float, float] = (0.7, 5)) -> Array:
    """Thin rotated bars and a few discs on a gradient."""
    rng = np.random.default_rng(seed)
    x = (np.arange((WIDTH + MARGIN) * FINE)[None, :] + 0.5) / FINE
    y = (np.arange((HEIGHT + MARGIN) * FINE)[:, None] + 0.5) / FINE
    base, slope = rng.uniform(0.06, 0.25, 3), rng.uniform(-0.04, 0.1, 3)
    picture = base + (x / WIDTH + y / HEIGHT)[..., None] * slope / 2
    if textured:
        grain = rng.uniform(-1, 1, (HEIGHT + MARGIN, WIDTH + MARGIN))[(y / 1.3).astype(int), (x / 1.3).astype(int)]
        picture *= (1 + 0.25 * grain + 0.2 * np.sin(x * 2.3 + y * 0.9) * np.sin(y * 1.9 - x * 0.4))[..., None]
    for i in range(bars + 6):
        cx, cy, angle = rng.uniform(0, WIDTH + MARGIN), rng.uniform(0, HEIGHT + MARGIN), rng.uniform(0, np.pi)
        length, width = (rng.uniform(30, 90), rng.uniform(*widths)) if i >= 6 else (rng.uniform(8, 24), 0)
        rows = slice(max(int((cy - length - width) * FINE), 0), int((cy + length + width) * FINE))
        columns = slice(max(int((cx - length - width) * FINE), 0), int((cx + length + width) * FINE))
        dx, dy = x[:, columns] - cx, y[rows] - cy
        inside = np.hypot(dx, dy) < length if width == 0 else (
            (np.abs(dx * np.cos(angle) + dy * np.sin(angle)) < length)
            & (np.abs(dy * np.cos(angle) - dx * np.sin(angle)) < width / 2))
        picture[rows, columns][inside] = rng.uniform(0, 1, 3) ** 2 * rng.choice([0.1, 0.9])
    return np.asarray(picture, np.float32)


def box_mean(picture: Array, edges: Array, axis: int) -> Array:
    """The mean between each pair of neighbouring `edges`, which are in texels."""
    first, spans = edges[:-1].astype(int), np.diff(edges)
    shape = (-1, 1, 1) if axis == 0 else (1, -1, 1)
    mean: Array = np.zeros(1, picture.dtype)
    for step in range(int(np.ceil(spans.max())) + 1):
        texels = first + step
        covered = np.maximum(np.minimum(texels + 1, edges[1:]) - np.maximum(texels, edges[:-1]), 0)
        mean = mean + picture.take(texels, axis) * (covered / spans).astype(np.float32).reshape(shape)
    return mean


def halton(index: int, base: int) -> float:
    return 0.0 if index == 0 else (index % base + halton(index // base, base)) / base


def jitter_of(frame: int) -> tuple[float, float]:
    return halton(frame % 8 + 1, 2) - 0.5, halton(frame % 8 + 1, 3) - 0.5


def no_discs(frame: int) -> list[Disc]:
    return []


@dataclass(frozen=True)
class Scene:
    backdrop: Callable[[int], Array]
    pan: tuple[float, float] = (0.73, 0.31)  # Pixels a frame.
    zoom: float = 0
    discs: Callable[[int], list[Disc]] = no_discs

    def sample(self, frame: int, x: Array, y: Array) -> Array:
        """The light at the frame's points `x` by `y`."""
        columns, rows = self.to_world(frame, x, y)
        picture: Array = self.backdrop(frame)[np.ix_(rows.astype(int), columns.astype(int))]
        for cx, cy, radius, colour in self.discs(frame):
            picture[np.hypot(x[None, :] - cx, y[:, None] - cy) < radius] = colour
        return picture

    def to_world(self, frame: int, x: Array, y: Array) -> tuple[Array, Array]:
        scale = (1 + self.zoom) ** -frame
        return (((x - WIDTH / 2) * scale + WIDTH / 2 + 4 + self.pan[0] * frame) * FINE,
                ((y - HEIGHT / 2) * scale + HEIGHT / 2 + 4 + self.pan[1] * frame) * FINE)

    def rendered(self, shrink: int = 1, jitter: Callable[[int], tuple[float, float]] = lambda frame: (0, 0)) -> Array:
        x, y = np.arange(WIDTH // shrink) + 0.5, np.arange(HEIGHT // shrink) + 0.5
        frames = [self.sample(i, (x - jitter(i)[0]) * shrink, (y - jitter(i)[1]) * shrink) for i in range(FRAMES)]
        return np.asarray(np.round(srgb(np.array(frames)) * 255))

    def truth(self) -> Array:
        frames = []
        for i in range(FRAMES):
            columns, rows = self.to_world(i, np.arange(WIDTH + 1.0), np.arange(HEIGHT + 1.0))
            picture = box_mean(box_mean(self.backdrop(i), rows, 0).astype(np.float32), columns, 1)
            for cx, cy, radius, _ in self.discs(i):
                xs = np.arange(max(int(cx - radius), 0), min(int(cx + radius) + 1, WIDTH))
                ys = np.arange(max(int(cy - radius), 0), min(int(cy + radius) + 1, HEIGHT))
                within = (np.arange(FINE) + 0.5) / FINE
                fine = self.sample(i, np.add.outer(xs, within).ravel(), np.add.outer(ys, within).ravel())
                picture[np.ix_(ys, xs)] = fine.reshape(len(ys), FINE, len(xs), FINE, 3).mean(axis=(1, 3))
            frames.append(picture)
        return srgb(np.array(frames)) * 255


def sprite(frame: int) -> list[Disc]:
    return [(30 + 13.4 * frame, 100 + 2.3 * frame, 18, (0.9, 0.05, 0.6))]


def particles(frame: int) -> list[Disc]:
    rng = np.random.default_rng(5)
    start, speed = rng.uniform(0, 1, (60, 2)) * [WIDTH, HEIGHT], rng.uniform(-7, 7, (60, 2))
    places = (start + speed * frame) % [WIDTH, HEIGHT]
    return [(x, y, radius, (1, 0.8, 0.3)) for (x, y), radius in zip(places, rng.uniform(0.8, 2.5, 60))]


CUT_AT = 18
SCENES = {
    "pan": Scene(lambda frame: world(1, False)),
    "textured pan": Scene(lambda frame: world(1, True)),
    "slow pan": Scene(lambda frame: world(2, False), pan=(0.13, 0.07)),
    "zoom": Scene(lambda frame: world(1, True), pan=(0, 0), zoom=0.004),
    "sprite": Scene(lambda frame: world(1, True), discs=sprite),
    "particles": Scene(lambda frame: world(2, False), discs=particles),
    "cut": Scene(lambda frame: world(1 if frame < CUT_AT else 2, False)),
    "long edges": Scene(lambda frame: world(3, False, 14, (12, 40))),
}
STILL = Scene(lambda frame: world(1, True), pan=(0, 0))


def parallax(count: int = 14, width: int = 192, height: int = 112, seed: int = 7, rough: float = 0.012,
             slant: float = 0.3, ball_colour: Colour = (0.7, 0.05, 0.4)) -> tuple[Array, Array]:
    """A floor that slides the faster the nearer it is, behind a ball that goes the other way.

    Its texture is as fine as a mipmapped one, so only the edges alias. Returns the frames and their truth.
    """
    rng = np.random.default_rng(seed)
    waves = np.column_stack([rng.uniform(-1.9, 1.9, (24, 2)), rng.uniform(0, 6.3, 24)])

    def light(frame: int, x: Array, y: Array) -> Array:
        along = x + frame * (0.4 + 3.5 * y / height)
        grain = sum(np.sin(along * u + y * v + phase) for u, v, phase in waves) * rough
        floor = 0.2 + grain + 0.3 * ((along + y * slant) % 47 < 9)
        ball = np.hypot(x - 30 - 7.3 * frame, y - 50 - 0.8 * frame) < 17
        return np.asarray(np.where(ball[..., None], ball_colour, floor[..., None] * [1, 0.9, 0.7]))

    y, x = (np.mgrid[:height * 3, :width * 3] + 0.5) / 3
    fine = np.array([light(frame, x, y) for frame in range(count)])
    return (np.round(srgb(fine[:, 1::3, 1::3]) * 255),
            srgb(fine.reshape(count, height, 3, width, 3, 3).mean(axis=(2, 4))) * 255)


def decibels(error: Array) -> float:
    return float(10 * np.log10(255 ** 2 / np.mean(np.square(error))))


def scores(frames: Array, truth: Array) -> tuple[float, float]:
    """PSNR, and flicker: the PSNR of the frame-to-frame change in the error."""
    error = (frames - truth)[SETTLE:]
    return decibels(error), decibels(np.diff(error, axis=0))


def blurred(frames: Array, sigma: float, in_light: bool) -> Array:
    result: Array = (linearise(frames / 255) if in_light else frames).astype("float32")
    kernel = np.exp(-np.arange(-2, 3) ** 2 / (2 * sigma ** 2), dtype=np.float32)
    for axis in (1, 2):
        places = np.arange(result.shape[axis])
        result = np.asarray(sum(weight * result.take(places + shift, axis, mode="clip")
                                for shift, weight in zip(range(-2, 3), kernel / kernel.sum())))
    return np.asarray(srgb(result) * 255 if in_light else result)


def best_blur(frames: Array, truth: Array) -> tuple[float, float]:
    """The scores of the Gaussian blur with the highest PSNR, in linear light or in display values."""
    return max(scores(blurred(frames, sigma, in_light), truth)
               for sigma in (0.35, 0.4, 0.45, 0.5, 0.55, 0.6) for in_light in (True, False))
