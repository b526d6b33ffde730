"""Random panels, timers and tags, each with the exact mask that it was drawn with.

The game has some ninety fighters, so the portraits are made as varied as can be: photographs and emoji with their own
outlines, and real faces cut to random outlines. A network that can cut all of these out can cut out a new fighter.
"""

import string
from dataclasses import replace
from functools import cache
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

import hud_drawing as hud
import smash_sources
from hud_drawing import BLACK, WHITE, Colour, Lettering, Plane, Sprite, Word

Random = np.random.Generator
HEAVY = ("Inter-Black.otf", "InterDisplay-Black.otf", "Inter-ExtraBold.otf", "Roboto-Black.ttf", "Lato-Black.ttf",
         "OpenSans-ExtraBold.ttf", "Mplus1-Black.otf", "Mplus2-Black.otf", "DejaVuSans-Bold.ttf")
BOLD = ("Inter-Bold.otf", "Roboto-Bold.ttf", "Lato-Black.ttf", "OpenSans-Bold.ttf", "Mplus2-Bold.otf",
        "DejaVuSans-Bold.ttf")
KANA = "".join(map(chr, [*range(0x3042, 0x3093), *range(0x30A2, 0x30F3)]))
STAMPS = Path("/usr/share/tuxpaint/stamps")


def one_of(random: Random, names: tuple[str, ...]) -> str:
    return names[random.integers(len(names))]


def any_colour(random: Random) -> Colour:
    red, green, blue = random.random(3) ** random.uniform(0.5, 2)
    return red, green, blue


def near(random: Random, colour: Colour, spread: float = 0.04) -> Colour:
    red, green, blue = np.clip(random.normal(colour, spread), 0, 1)
    return red, green, blue


def player_colour(random: Random) -> Colour:
    odds = np.array([6, 5, 2, 2, 1, 1, 1, 1, 5])
    return near(random, (*hud.PLAYER_COLOURS, hud.COMPUTER_COLOUR)[random.choice(9, p=odds / odds.sum())])


def cropped(rgba: Image.Image) -> Plane:
    rgba = rgba.crop(rgba.getchannel("A").getbbox())
    rgba.thumbnail((200, 200))
    return np.asarray(np.asarray(rgba) / 255, np.float32)


@cache
def emoji() -> list[Plane]:
    font, found = ImageFont.truetype("NotoColorEmoji.ttf", 109), []
    for code in (*range(0x1F330, 0x1F380), *range(0x1F400, 0x1F490), *range(0x1F600, 0x1F650, 3),
                 *range(0x1F910, 0x1F9E0)):
        image = Image.new("RGBA", (140, 132))
        ImageDraw.Draw(image).text((0, 0), chr(code), font=font, embedded_color=True)
        if np.asarray(image)[..., 3].mean() > 60:
            found.append(cropped(image))
    return found


@cache
def photographs() -> list[Plane]:
    paths = [path for path in sorted(STAMPS.rglob("*.png")) if "symbols" not in path.parts]
    found = [cropped(Image.open(path).convert("RGBA")) for path in paths]
    return [cut for cut in found if cut[..., 3].mean() > 0.4 and 0.45 < cut.shape[0] / cut.shape[1] < 2.2]


faces = cache(smash_sources.faces)


def resized(picture: Plane | smash_sources.Picture, width: float, height: float) -> Plane:
    shrinks = width < picture.shape[1]
    return np.asarray(cv2.resize(picture, (round(width), round(height)),
                                 interpolation=cv2.INTER_AREA if shrinks else cv2.INTER_LINEAR), np.float32)


def cut_out(random: Random, width: float, height: float) -> Plane:
    """An emoji or a photograph, as RGBA."""
    pool = emoji() if random.random() < 0.5 else photographs()
    return resized(pool[random.integers(len(pool))][:, ::int(random.choice([-1, 1]))], width, height)


def recoloured(random: Random, picture: Plane) -> Plane:
    if random.random() < 0.3:
        picture = picture[..., random.permutation(3)]
    grey = picture.mean(axis=-1, keepdims=True)
    picture = (grey + (picture - grey) * random.uniform(0.5, 1.2)).clip(0, 1) ** np.exp(random.normal(0, 0.25))
    return np.asarray(picture * random.choice([1, 1, 1, 0.8, 0.5]), np.float32)


def spiky_head(random: Random) -> Plane:
    """A real face inside a random outline of hair, ears and horns. Outside the face, the hair has its colours."""
    size = 200
    angles = np.linspace(0, 2 * np.pi, 120, endpoint=False)
    radius = random.uniform(48, 66) * (1 + sum(random.normal(0, 0.07 / k ** 0.5) * np.sin(k * angles + random.random()
                                                                                          * 7) for k in range(2, 7)))
    radius += random.choice([0, 0, 4, 9]) * random.random(120) * (np.sin(angles) < 0.3)
    for _ in range(random.choice([0, 0, 1, 2, 2, 5])):
        distance = np.abs(angles - random.uniform(0.9, 2.1) * np.pi) / random.uniform(0.1, 0.35)
        radius += random.uniform(10, 38) * np.clip(1 - distance ** random.choice([1, 2]), 0, 1)
    shape = hud.polygon((size, size), 100 + np.stack([np.cos(angles) * 0.92, np.sin(angles)], -1) * radius[:, None])
    face = faces()[random.integers(len(faces()))].astype(np.float32) / 255
    face = resized(face[:, 10:-10], random.uniform(85, 115), random.uniform(95, 125))
    top, left = (size - face.shape[0]) // 2 + 8, (size - face.shape[1]) // 2
    skin = cv2.copyMakeBorder(face, top, size - top - face.shape[0], left, size - left - face.shape[1],
                              cv2.BORDER_REFLECT)
    if random.random() < 0.7:
        strands = cv2.GaussianBlur(random.normal(0, 1, (size, size)).astype(np.float32), (0, 0), 0.9,
                                   sigmaY=random.uniform(2, 7))
        x, y = np.meshgrid(np.linspace(-1, 1, size), np.linspace(-1, 1, size))
        light = 1 + strands * random.uniform(0, 1.5) - random.uniform(0, 0.6) * (x * x + y * y + 0.5 * x + 0.5 * y)
        hair = face[2:14, 20:-20].mean(axis=(0, 1)) * light[..., None] + random.uniform(0, 0.05)
        covered = np.clip((np.hypot(x, y - 0.2) - random.uniform(0.3, 0.5) + strands * 0.3) * 14, 0, 1)[..., None]
        skin += (hair - skin) * covered
    return np.dstack([skin.clip(0, 1), shape]).astype(np.float32)


def placed(rgba: Plane, centre: hud.Point, angle: float = 0) -> Plane:
    """`rgba` on a clear layer of a panel's size."""
    matrix = cv2.getRotationMatrix2D((rgba.shape[1] / 2, rgba.shape[0] / 2), angle, 1)
    matrix[:, 2] += (centre[0] - rgba.shape[1] / 2, centre[1] - rgba.shape[0] / 2)
    layer = cv2.warpAffine(rgba, matrix, hud.PANEL_SIZE, borderMode=cv2.BORDER_REPLICATE)
    layer[..., 3] = cv2.warpAffine(rgba[..., 3].copy(), matrix, hud.PANEL_SIZE)
    return np.asarray(layer, np.float32)


def portrait(random: Random, colour: Colour) -> Sprite:
    sprite = Sprite(hud.PANEL_SIZE)
    diamond = hud.polygon(hud.PANEL_SIZE, hud.DIAMOND)
    sprite.paint(cv2.GaussianBlur(diamond, (0, 0), 3) * random.uniform(0, 0.35), (2, 3), BLACK, kept=0)
    mottle = resized(random.normal(1, 0.04, (30, 48)).astype(np.float32), *hud.PANEL_SIZE)
    sprite.paint(diamond, (0, 0), np.clip(mottle[..., None] * np.array(hud.darker(colour, 0.93), np.float32), 0, 1))
    body = placed(cut_out(random, random.uniform(130, 220), random.uniform(90, 140)),
                  (random.normal(112, 12), random.normal(185, 14)))
    sprite.paint(body[..., 3] * diamond, (0, 0), recoloured(random, body[..., :3]))
    head = spiky_head(random) if random.random() < 0.6 else cut_out(random, *random.uniform(105, 180, 2))
    head = placed(head, (random.normal(108, 7), random.normal(112, 8)), random.normal(0, 10))
    # A head may stick out over the two upper sides of the diamond, and seldom over the lower ones.
    left, _, right, bottom = hud.DIAMOND
    allowed = hud.polygon(hud.PANEL_SIZE, [left, (random.uniform(0, 29), 70), (20, 0), (230, 0), (230, 130), right,
                                           bottom])
    shape = head[..., 3] * (allowed if random.random() < 0.85 else 1)
    sprite.paint(np.roll(shape, 5, axis=1) * diamond * random.uniform(0, 0.4), (0, 0), BLACK)
    sprite.paint(shape, (0, 0), recoloured(random, head[..., :3]))
    return sprite


def any_name(random: Random, longest: int) -> tuple[str, str]:
    """A name, and a font that has its letters."""
    japanese = random.random() < 0.2
    letters = KANA if japanese else string.ascii_uppercase + "  " + string.ascii_lowercase * 3 * random.integers(2)
    name = "".join(random.choice(list(letters), random.integers(2, int(longest * 0.6) if japanese else longest + 1)))
    return name.strip() or "A", "Mplus2-Bold.otf" if japanese else one_of(random, BOLD)


def draw_gauge(random: Random, sprite: Sprite, centre: hud.Point, width: float, height: float, angle: float) -> None:
    """A framed bar, as many fighters have for their own charge or supplies."""
    cos, sin = np.cos(angle), np.sin(angle)
    taper = random.choice([1, 1, 0.2])
    frame = one_of(random, ("white", "black", "any"))
    colours = [{"white": WHITE, "black": BLACK, "any": any_colour(random)}[frame], hud.darker(any_colour(random), 0.4),
               near(random, (0.6, 0.6, 0.6), 0.2), any_colour(random)]
    for colour, inset, filled in zip(colours, (0, 2.5, height * 0.27, height * 0.34), (1, 1, 1, random.random())):
        x, y = width / 2 - inset, height / 2 - inset
        end = -x + 2 * x * filled
        corners = [(-x, -y * taper), (end, -y), (end, y), (-x, y * taper)]
        sprite.polygon([(centre[0] + u * cos - v * sin, centre[1] + u * sin + v * cos) for u, v in corners], colour)


def draw_damage(random: Random, sprite: Sprite, struck: bool) -> None:
    damage = random.choice([0, random.uniform(0, 10), random.uniform(10, 100), random.uniform(10, 100),
                            random.uniform(100, 220), random.uniform(100, 200) + 100 * random.integers(9)])
    words = hud.damage_words(damage, one_of(random, HEAVY), 0.2, random.choice([0.82, 0.9, 0.98]),
                             random.choice([4, 5, 6]))
    if random.random() < 0.1:  # The game can hide the tenths.
        words = [replace(word, centre=(word.centre[0] + 22, word.centre[1])) for word in words[:-3]] + words[-1:]
    colour, edge, shadow = near(random, hud.damage_colour(damage), 0.03), BLACK, random.integers(2, 5)
    if struck or random.random() < 0.25:  # A hit shakes the digits apart, and flashes their outline.
        spread = random.uniform(2, 17)
        words = [replace(word, centre=(word.centre[0] + random.normal(0, spread * 0.6),
                                       word.centre[1] + random.normal(0, spread))) for word in words]
        if random.random() < 0.7:
            colour = near(random, hud.damage_colour(random.uniform(0, 200)))
            flash = random.uniform(0, 0.7)
            edge, shadow = near(random, (random.uniform(0.55, 1), flash, flash)), 0
    if not struck:
        return hud.write(sprite, words, colour, edge, shadow)
    # In some frames of a hit the digits are flat, soft shapes, in red, orange or pink.
    warmth = random.random()
    colour = near(random, (random.uniform(0.65, 1), warmth * random.uniform(0.6, 0.9), warmth * random.uniform(0, 0.9)))
    layer = Sprite(hud.PANEL_SIZE)
    hud.write(layer, words, colour if random.random() < 0.6 else near(random, (1, 0.92, 0.92)), near(random, colour))
    layer.pixels = np.asarray(cv2.blur(layer.pixels, (random.integers(1, 5),) * 2))
    lay(sprite, layer, 1)


def draw_knockout(random: Random, sprite: Sprite) -> None:
    """The flames and splinters that burst from a panel. They change nothing of its mask, which so stays steady."""
    y, x = np.mgrid[:hud.PANEL_SIZE[1], :hud.PANEL_SIZE[0]]
    heat = resized(random.normal(0, 0.5, (12, 18)).astype(np.float32), *hud.PANEL_SIZE) + random.uniform(0.2, 1.2)
    heat -= np.hypot(x - random.uniform(90, 280), y - random.uniform(70, 170)) / random.uniform(70, 150)
    layer = Sprite(hud.PANEL_SIZE)
    layer.paint(np.clip(heat * 6, 0, 1), (0, 0), np.dstack(
        [np.ones_like(heat), np.clip(0.85 + heat / 4, 0, 1), np.clip(heat * random.uniform(0.3, 1.3), 0.1, 1)]))
    for centre in random.random((random.integers(25), 2)) * hud.PANEL_SIZE:
        layer.polygon([(u, v) for u, v in centre + random.normal(0, 7, (4, 2))], BLACK)
    kept = sprite.pixels[..., 4].copy()
    lay(sprite, layer, 1)
    sprite.pixels[..., 4] = kept


def draw_stocks(random: Random, sprite: Sprite) -> None:
    icon = cut_out(random, *random.uniform(18, 24, 2))
    if random.random() < 0.5:
        icon = resized(spiky_head(random)[25:-25, 25:-25], 27, 27)
    icon = np.pad(icon, ((2, 2), (2, 2), (0, 0)))
    outline, colours = cv2.dilate(icon[..., 3], np.ones((3, 3))), recoloured(random, icon[..., :3])
    count = random.choice([1, 1, 2, 2, 3, 3, 3, 4, 5, 9])
    for index in range(count if count < 9 else 1):
        x, y = hud.stock_centre(index)
        corner = (x - icon.shape[1] / 2, y - icon.shape[0] / 2)
        sprite.paint(outline, corner, (0.1, 0.07, 0.05))
        sprite.paint(icon[..., 3], corner, colours)
    if count == 9:
        style = Lettering(one_of(random, BOLD), 16, 2)
        hud.write(sprite, [Word(f"x{random.integers(6, 99)}", (172, 210), style)], WHITE)


def lay(sprite: Sprite, layer: Sprite, alpha: float) -> None:
    sprite.pixels += (layer.pixels - sprite.pixels * layer.pixels[..., 3:4]) * alpha


def panel(random: Random, struck: bool = False, with_damage: bool = True) -> Sprite:
    sprite, colour = Sprite(hud.PANEL_SIZE), player_colour(random)
    width, height = random.uniform(45, 95), random.uniform(65, 95)
    emblem = cut_out(random, width, height)
    marks = emblem[..., :3].mean(axis=-1)
    holes = np.clip((marks - np.quantile(marks[emblem[..., 3] > 0.5], random.uniform(0, 0.5))) * 30 + 1, 0, 1)
    sprite.paint(emblem[..., 3] * holes * random.uniform(0.72, 0.9), (321 - width / 2, 80 - height / 2),
                 near(random, colour))
    name, font = any_name(random, 14)
    hud.draw_name_plate(sprite, name, Lettering(font, 16, stretch=min(1.05, 11.5 / len(name))), colour,
                        random.uniform(0.6, 0.8))
    # A portrait fades while a fighter is behind it.
    lay(sprite, portrait(random, colour), 1 if random.random() < 0.93 else random.uniform(0.2, 0.9))
    if random.random() < 0.25:
        places = (((68, 66), 104, 42, 0), ((48, 68), 90, 26, -np.pi / 2), ((168, 58), 135, 44, -0.5),
                  ((random.uniform(50, 200), random.uniform(40, 70)), random.uniform(40, 110), 28, 0),
                  ((270, 197), 170, 14, 0))
        draw_gauge(random, sprite, *places[random.integers(len(places))])
    if random.random() < 0.93 and with_damage:
        draw_damage(random, sprite, struck)
    if random.random() < 0.7:
        draw_stocks(random, sprite)
    if random.random() < 0.06:  # A point won or lost in a timed match.
        word = Word(one_of(random, ("+1", "-1", "+2")), (240, random.uniform(45, 85)),
                    Lettering(one_of(random, HEAVY), 34, 4))
        hud.write(sprite, [word], player_colour(random), WHITE)
    return sprite


def troubled_panel(random: Random) -> Sprite:
    """A panel during a hit or a KO, or as it usually is."""
    luck = random.random()
    sprite = panel(random, struck=luck < 0.35, with_damage=luck < 0.9)
    if luck > 0.82:
        draw_knockout(random, sprite)
    return sprite


def timer(random: Random) -> Sprite:
    return hud.draw_timer(random.integers(10 if random.random() < 0.9 else 100), random.uniform(0, 60),
                          one_of(random, HEAVY), random.choice([0.85, 0.93, 1]), random.choice([3, 4, 5]),
                          WHITE if random.random() < 0.95 else (1, random.random(), 0.1), random.choice([0, 1, 1.7]))


def tag(random: Random) -> Sprite:
    kind, colour, weight = random.random(), player_colour(random), random.choice([0, 0.7, 1.4])
    if kind < 0.22:
        return hud.draw_player_tag(one_of(random, ("CPU", "CPU", "CPU", "CP", "COM")), one_of(random, HEAVY),
                                   near(random, hud.COMPUTER_COLOUR, 0.015), random.choice([0.72, 0.8, 0.88]), weight)
    if kind < 0.52:
        text = one_of(random, ("P{}", "P{}", "J{}", "{}P", "S{}", "G{}")).format(random.choice([1, 2, 1, 2, *range(9)]))
        return hud.draw_player_tag(text, one_of(random, HEAVY), colour, random.choice([0.8, 0.9, 1]), weight)
    name, font = any_name(random, 10)
    sprite = hud.draw_name_tag(name, Lettering(font, random.integers(18, 23), stretch=min(1, 9 / len(name))), colour,
                               random.uniform(0.28, 0.48))
    if kind > 0.95:
        draw_gauge(random, sprite, (108, 34), random.uniform(120, 170), 56, 0)
    return sprite


def decoy(random: Random) -> Sprite:
    """Something that a scene or a caption might hold, and which looks a little like the HUD."""
    sprite, kind = Sprite(hud.TAG_SIZE), random.random()
    if kind < 0.45:
        text = any_name(random, 6)[0] if random.random() < 0.7 else str(random.integers(9999))
        style = Lettering("Mplus2-Bold.otf" if not text.isascii() else one_of(random, HEAVY + BOLD),
                          random.integers(16, 50), random.choice([0, 0, 3]))
        hud.write(sprite, [Word(text, (108, 48), style)], WHITE if random.random() < 0.4 else any_colour(random))
    elif kind < 0.55:
        sprite.polygon([(x, y) for x, y in random.uniform(30, 70, (3, 2))], player_colour(random))
    else:
        thing = cut_out(random, *random.uniform(30, 95, 2))
        sprite.paint(thing[..., 3], (60, 0), recoloured(random, thing[..., :3]))
    sprite.pixels[..., 4] = 0
    return sprite
