"""Draws a HUD with the layout and manner of Smash Ultimate's, from free fonts and plain shapes.

The sample match uses it as it stands, and tools/hud_pieces.py varies every part of it to fit the networks. Lengths are
in pixels of a 1920x1080 picture. src/screen/layout.h has the same boxes.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np
import numpy.typing as npt
from PIL import Image, ImageDraw, ImageFont

Plane = npt.NDArray[np.float32]
Colour = tuple[float, float, float]
Point = tuple[float, float]

PANEL_SIZE = (384, 240)
PANEL_TOP = 840
PANEL_LEFTS = {2: (357, 1094), 4: (136, 544, 952, 1359)}  # By the number of players.
TIMER_SIZE = (288, 96)
TIMER_CORNER = (1608, 26)
TAG_SIZE = (216, 96)
TAG_POINTER = (108, 76)  # The middle of the triangle under a tag.
DIAMOND = ((29.1, 100.9), (137.4, 46.6), (191.1, 153.7), (84.0, 208.0))  # The tilted square behind a portrait.

BLACK: Colour = (0.02, 0.02, 0.02)
WHITE: Colour = (0.98, 0.98, 0.98)
PLAYER_COLOURS: tuple[Colour, ...] = ((0.95, 0.16, 0.2), (0.15, 0.45, 0.95), (0.98, 0.72, 0.1), (0.15, 0.65, 0.27),
                                      (0.97, 0.48, 0.17), (0.2, 0.78, 0.9), (0.98, 0.55, 0.7), (0.5, 0.37, 0.93))
COMPUTER_COLOUR: Colour = (0.67, 0.67, 0.67)
FINE = 3  # Shapes are drawn this many times too large, and averaged down.


class Sprite:
    """A piece of the HUD. Its five channels are RGB times alpha, alpha, and the share that a mask should keep."""

    def __init__(self, size: tuple[int, int]) -> None:
        self.pixels: Plane = np.zeros((size[1], size[0], 5), np.float32)

    def paint(self, shape: Plane, corner: Point, colour: Colour | Plane, kept: float = 1) -> None:
        """Lays `colour` on top, as thickly as `shape` says. `corner` is where the shape's top left goes."""
        layer = np.empty((*shape.shape, 5), np.float32)
        layer[..., :3], layer[..., 3], layer[..., 4] = colour, 1, kept
        x, y = round(corner[0]), round(corner[1])
        left, top = max(x, 0), max(y, 0)
        right, bottom = min(x + shape.shape[1], self.pixels.shape[1]), min(y + shape.shape[0], self.pixels.shape[0])
        if right > left and bottom > top:
            inside = np.s_[top - y:bottom - y, left - x:right - x]
            under = self.pixels[top:bottom, left:right]
            under += (layer[inside] - under) * shape[inside][..., None]

    def polygon(self, points: Sequence[Point], colour: Colour, alpha: float = 1, kept: float = 1) -> None:
        corner = np.floor(np.min(points, axis=0))
        size = np.ceil(np.max(points, axis=0) - corner + 1).astype(int)
        self.paint(polygon((size[0], size[1]), np.asarray(points) - corner) * alpha, (corner[0], corner[1]), colour,
                   kept)

    def box(self, left: float, top: float, right: float, bottom: float, colour: Colour, alpha: float = 1,
            kept: float = 1) -> None:
        self.polygon([(left, top), (right, top), (right, bottom), (left, bottom)], colour, alpha, kept)


def averaged(image: Image.Image) -> Plane:
    return np.asarray(np.asarray(image.reduce(FINE)) / 255, np.float32)


def polygon(size: tuple[int, int], points: npt.ArrayLike) -> Plane:
    image = Image.new("L", (size[0] * FINE, size[1] * FINE))
    ImageDraw.Draw(image).polygon([(x, y) for x, y in np.asarray(points) * FINE - 0.5], fill=255)
    return averaged(image)


@dataclass(frozen=True)
class Lettering:
    font: str  # A font file's path, or its name in the system's font folders.
    height: int  # Of a capital.
    outline: float = 0
    slant: float = 0
    stretch: float = 1
    weight: float = 0  # How much thicker than in the font each side of a stroke is.


@cache
def font_for(name: str, height: int) -> ImageFont.FreeTypeFont:
    box = ImageFont.truetype(name, 200).getbbox("H")
    return ImageFont.truetype(name, round(200 * height * FINE / (box[3] - box[1])))


@lru_cache(4096)
def glyphs(text: str, style: Lettering) -> tuple[Plane, Plane]:
    """The text's shape, and its shape with the outline. The middle of a capital is the middle of both."""
    font = font_for(style.font, style.height)
    width = int(font.getlength(text) / FINE * max(style.stretch, 1) + style.height * 0.6 + 2 * style.outline) + 8
    size = (width * FINE, (int(style.height * 1.7 + 2 * style.outline) + 4) * FINE)
    x, y = size[0] / 2, size[1] / 2
    shapes = []
    for outline in (style.weight, style.weight + style.outline):
        image = Image.new("L", size)
        ImageDraw.Draw(image).text((x, y + style.height * FINE / 2), text, 255, font, "ms",
                                   stroke_width=round(outline * FINE), stroke_fill=255)
        across = (1 / style.stretch, style.slant, x - x / style.stretch - style.slant * y)
        shapes.append(averaged(image.transform(size, Image.Transform.AFFINE, (*across, 0, 1, 0),
                                               Image.Resampling.BILINEAR)))
    return shapes[0], shapes[1]


@dataclass(frozen=True)
class Word:
    text: str
    centre: Point
    style: Lettering


def write(sprite: Sprite, words: Sequence[Word], colour: Colour, edge: Colour = BLACK, shadow: int = 0,
          kept: float = 1) -> None:
    """Draws every shadow, then every outline, and then the letters, so that close letters share one outline."""
    passes = [(1, shadow, edge, 0.85), (1, 0, edge, 1), (0, 0, colour, 1)]
    for which, shift, ink, alpha in passes if shadow else passes[1:]:
        for word in words:
            if which == 0 or word.style.outline > 0:
                shape = glyphs(word.text, word.style)[which]
                corner = (word.centre[0] - shape.shape[1] / 2 + shift, word.centre[1] - shape.shape[0] / 2 + shift)
                sprite.paint(shape * alpha, corner, ink, kept)


def damage_words(damage: float, font: str, slant: float = 0.2, stretch: float = 1, outline: float = 5) -> list[Word]:
    whole = str(int(damage))
    large, small = Lettering(font, 62, outline, slant, stretch), Lettering(font, 25, outline * 0.8, slant, stretch)
    words = [Word(digit, (264 - 47 * (len(whole) - 1 - i), 115), large) for i, digit in enumerate(whole)]
    return words + [Word(".", (289, 135), small), Word(str(int(damage * 10) % 10), (303, 136), small),
                    Word("%", (328, 139), Lettering(font, 20, outline * 0.8, slant, stretch))]


def damage_colour(damage: float) -> Colour:
    """White at 0%, and then through yellow and red to dark red."""
    steps = (0, 20, 38, 62, 105, 150, 250)
    red, green, blue = (float(np.interp(damage, steps, values)) for values in (
        (1, 1, 1, 1, 0.93, 0.68, 0.45), (1, 0.95, 0.82, 0.5, 0.03, 0, 0), (1, 0.8, 0.05, 0.05, 0.08, 0.12, 0.08)))
    return red, green, blue


def draw_name_plate(sprite: Sprite, name: str, style: Lettering, colour: Colour, alpha: float = 0.68) -> None:
    sprite.box(110, 166, 356, 188.9, BLACK, alpha)
    sprite.box(150, 161.4, 356, 166, colour)
    write(sprite, [Word(name, (261, 176.5), style)], (0.9, 0.9, 0.9))


def stock_centre(index: int) -> Point:
    return 131.7 + 26 * index, 210


def draw_timer(minutes: int, seconds: float, font: str, stretch: float = 1, outline: float = 4,
               colour: Colour = WHITE, weight: float = 1) -> Sprite:
    large, small = Lettering(font, 43, outline, 0, stretch, weight), Lettering(font, 26, outline, 0, stretch, weight)
    digits = f"{minutes:2}{int(seconds):02}{int(seconds * 100) % 100:02}"
    words = [Word(digit, (x, 47), large) for digit, x in zip(digits, (34, 73, 133, 173)) if digit != " "]
    words += [Word(digit, (x, 56), small) for digit, x in zip(digits[4:], (220, 246))]
    sprite = Sprite(TIMER_SIZE)
    write(sprite, [*words, Word(":", (102, 47), large), Word(".", (199, 56), small)], colour, (0.33, 0.33, 0.33))
    return sprite


def darker(colour: Colour, share: float) -> Colour:
    return colour[0] * share, colour[1] * share, colour[2] * share


def draw_pointer(sprite: Sprite, colour: Colour) -> None:
    x, y = TAG_POINTER
    sprite.polygon([(x - 15.5, y - 8.5), (x + 15.5, y - 8.5), (x, y + 9.5)], darker(colour, 0.3))
    sprite.polygon([(x - 11, y - 6.5), (x + 11, y - 6.5), (x, y + 6.3)], colour)


def draw_player_tag(text: str, font: str, colour: Colour, stretch: float = 0.85, weight: float = 0.7) -> Sprite:
    """The tag of a player who has no name, such as P1 or CPU."""
    sprite = Sprite(TAG_SIZE)
    style = Lettering(font, 35, 2.6, 0, stretch, weight)
    write(sprite, [Word(text, (TAG_POINTER[0], 44), style)], colour, darker(colour, 0.3))
    draw_pointer(sprite, colour)
    return sprite


def draw_name_tag(name: str, style: Lettering, colour: Colour, alpha: float = 0.38) -> Sprite:
    sprite = Sprite(TAG_SIZE)
    left, top, right, bottom = 18, 25, 198, 62
    corners = [(left + 3, top), (right - 3, top), (right, top + 3), (right, bottom - 3), (right - 3, bottom),
               (left + 3, bottom), (left, bottom - 3), (left, top + 3)]
    # The plate only darkens the scene, so most of what shows through it should still be graded.
    sprite.polygon(corners, BLACK, alpha, kept=0.5)
    pale = (0.72 + 0.28 * colour[0], 0.72 + 0.28 * colour[1], 0.72 + 0.28 * colour[2])
    write(sprite, [Word(name, (TAG_POINTER[0], 44), style)], pale)
    draw_pointer(sprite, colour)
    return sprite
