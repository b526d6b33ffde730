"""Pictures that are not Smash at all: a broadcast's cameras and wipes, photographs, desktops and test patterns."""

import subprocess
from collections.abc import Sequence

import cv2
import numpy as np

import hud_drawing as hud
import hud_pieces
import smash_sources
from hud_drawing import Plane
from hud_pieces import Random, any_colour, near, resized
from network import WORK
from smash_sources import Picture

PATTERNS = ("testsrc", "testsrc2", "smptebars", "smptehdbars", "rgbtestsrc", "yuvtestsrc", "pal75bars", "mandelbrot")
SKINS: tuple[hud.Colour, ...] = ((0.93, 0.76, 0.66), (0.85, 0.62, 0.5), (0.7, 0.48, 0.35), (0.42, 0.27, 0.2))


def photographs() -> list[Picture]:
    """The photographs, films and screenshots in OpenCV's manual, which scripts/fit.sh unpacks."""
    folder = WORK / "opencv-doc"
    paths = [path for path in sorted(folder.rglob("*.jpg")) if path.is_file() and path.stat().st_size > 15000]
    found = [picture for picture in map(smash_sources.read, paths) if 0.7 < picture.shape[1] / picture.shape[0] < 2.6]
    for name, step in (("Megamind.avi", 9), ("vtest.avi", 100)):
        found += list(smash_sources.frames_of(next(folder.rglob(name)), step))[1:]
    return found


def test_patterns() -> list[Picture]:
    def drawn(name: str, width: int, seconds: float) -> Picture:
        source = f"{name}=s={width}x{width * 9 // 16}"
        raw = subprocess.check_output(["ffmpeg", "-v", "error", "-f", "lavfi", "-i", source, "-ss", str(seconds),
                                       "-frames:v", "1", "-f", "rawvideo", "-pix_fmt", "rgb24", "-"])
        return np.frombuffer(raw, np.uint8).reshape(-1, width, 3)

    return [drawn(name, width, seconds) for name in PATTERNS for width, seconds in ((256, 0), (320, 1.3), (640, 0.6))]


def smooth_noise(random: Random, size: tuple[int, int], cells: int, blocks: bool = False) -> Plane:
    noise = random.random((max(cells * size[1] // size[0], 2), cells, 3)).astype(np.float32)
    return np.asarray(cv2.resize(noise, size, interpolation=cv2.INTER_NEAREST if blocks else cv2.INTER_LINEAR))


def draw_pattern(random: Random, canvas: Plane) -> None:
    size = (canvas.shape[1], canvas.shape[0])
    contrast = random.choice([0, 0.3, 1, 1])
    canvas[:] = (smooth_noise(random, size, random.choice([2, 2, 4, 8, 16, 32, size[0]]), random.random() < 0.6)
                 * contrast + (1 - contrast) * np.array(any_colour(random)))


def draw_person(random: Random, canvas: Plane, x: float, y: float, head: float, cloths: Sequence[Picture]) -> None:
    """A head and shoulders, lit from one side. `head` is half the head's height."""
    size = (canvas.shape[1], canvas.shape[0])
    across = (np.arange(size[0], dtype=np.float32)[None, :, None] - x) / head
    light = (1 + random.uniform(-0.25, 0.25) * across - 0.1 * across ** 2).clip(0.5, 1.2)

    def oval(dx: float, dy: float, wide: float, tall: float, colour: hud.Colour | Plane) -> None:
        shape = np.zeros(canvas.shape[:2], np.uint8)
        cv2.ellipse(shape, (int(x + dx * head), int(y + dy * head)), (int(wide * head) + 1, int(tall * head) + 1), 0, 0,
                    360, 255, -1)
        canvas[shape > 0] = np.broadcast_to(light * np.asarray(colour, np.float32), canvas.shape)[shape > 0]

    skin, hair = near(random, SKINS[random.integers(4)], 0.02), hud.darker((0.5, 0.36, 0.24), random.uniform(0.1, 1))
    shirt = np.array(any_colour(random) if random.random() < 0.4 else (random.random() ** 2,) * 3, np.float32)
    folds = cv2.resize(cloths[random.integers(len(cloths))], size).mean(axis=-1, keepdims=True) / 255
    oval(0, 3.6, random.uniform(1.6, 2.3), 2.6, np.asarray(shirt * (0.7 + 0.4 * folds), np.float32))
    oval(0, 1, 0.4, 0.45, hud.darker(skin, 0.7))
    oval(0, -0.2, 0.85, random.uniform(0.85, 1.2), hair)
    turn = random.uniform(-0.25, 0.25)
    oval(turn / 2, 0.15, 0.7, 0.88, skin)
    for side in (-1, 1):
        oval(turn + side * 0.28, 0, 0.13, 0.04, hud.darker(skin, 0.35))
        if random.random() < 0.4:
            oval(side * 0.82, 0.1, 0.17, 0.33, hud.BLACK)
    oval(turn, 0.58, 0.22, 0.04, hud.darker(skin, 0.55))


def draw_studio(random: Random, canvas: Plane, cloths: Sequence[Picture]) -> None:
    """Players or commentators in front of what the canvas holds, under a venue's coloured lights."""
    size = (canvas.shape[1], canvas.shape[0])
    canvas[:] = cv2.GaussianBlur(canvas, (0, 0), random.uniform(0.3, 3)) * random.uniform(0.25, 1)
    if random.random() < 0.5:
        canvas *= 0.3 + 0.7 * smooth_noise(random, size, 3)
    count = random.choice([1, 1, 2, 2, 3, 9])
    for i in range(count):
        draw_person(random, canvas, size[0] * (i + random.uniform(0.3, 0.7)) / count,
                    size[1] * random.uniform(0.3, 0.5), size[1] * random.uniform(0.12, 0.26) / count ** 0.5, cloths)
    if random.random() < 0.4:
        top = int(size[1] * random.uniform(0.75, 0.88))
        colour = any_colour(random)
        canvas[top:top + random.integers(14, 50), random.integers(40):size[0] - random.integers(40)] = colour


def draw_wipe(random: Random, canvas: Plane) -> None:
    """An event's logo on rays or on a plain field."""
    y, x = np.mgrid[:canvas.shape[0], :canvas.shape[1]] - np.array(canvas.shape[:2])[:, None, None] / 2
    rays = np.sin(np.arctan2(y, x) * random.integers(8, 30)) * random.choice([0, 0.1, 0.2])
    canvas[:] = np.array(any_colour(random)) * (1 + rays - np.hypot(x, y) / random.uniform(250, 2000))[..., None]
    logo = hud_pieces.cut_out(random, *random.uniform(60, 170, 2))
    top, left = (np.array(canvas.shape[:2]) - logo.shape[:2]) // 2
    area = canvas[top:top + logo.shape[0], left:left + logo.shape[1]]
    area += (logo[..., :3] - area) * logo[..., 3:]
    name = hud_pieces.any_name(random, 8)[0].encode("ascii", "replace").decode()
    layer = cv2.putText(np.zeros(canvas.shape[:2], np.uint8), name, (random.integers(70, 130), 120),
                        cv2.FONT_HERSHEY_DUPLEX, 1.5, 255, 5)
    canvas[resized(layer, *canvas.shape[1::-1]) > 127] = any_colour(random)
