"""Random forms of what the game draws over a match now and then, each with the exact mask that it was drawn with.

Banners are large: the countdown, GO!, GAME!, the stock count and the pause menu. Markers are fine: the radar, the
bubble and arrows of a fighter who is off the screen, the training counters and the song's title. Each is drawn in its
place on a clear 1280x720 screen.
"""

import cv2
import numpy as np

import hud_drawing as hud
from hud_drawing import BLACK, WHITE, Colour, Lettering, Plane, Sprite, Word
from hud_pieces import BOLD, HEAVY, Random, any_colour, any_name, cut_out, near, one_of, player_colour, resized

SCREEN = (1280, 720)
STARTS = ("GO!", "GO!", "GO!", "GO!", "LOS!", "VIA!", "¡YA!", "START!", "PARTEZ!")
ENDS = ("GAME!", "GAME!", "GAME!", "GAME!", "TIME!", "GAME SET", "TIME UP", "FINI!", "ENDE!", "¡FIN!", "SUDDEN DEATH")


def mottle(random: Random, shape: tuple[int, ...], grain: float) -> Plane:
    small = random.normal(0, 1, (int(shape[0] / grain) + 2, int(shape[1] / grain) + 2)).astype(np.float32)
    return np.asarray(cv2.resize(small, shape[1::-1], interpolation=cv2.INTER_CUBIC))


def ramp(share: Plane, colours: list[Colour]) -> Plane:
    steps = np.linspace(0, 1, len(colours))
    return np.dstack([np.interp(share, steps, channel) for channel in zip(*colours)]).astype(np.float32)


def grown(shape: Plane, radius: float, square: bool) -> Plane:
    if square:
        return np.asarray(cv2.dilate(shape, np.ones((int(radius * 1.8) | 1,) * 2)))
    distance = cv2.distanceTransform((shape < 0.5).astype(np.uint8), cv2.DIST_L2, 5)
    return np.asarray(np.maximum(shape, np.clip(radius + 1 - distance, 0, 1)), np.float32)


def write_large(random: Random, sprite: Sprite, text: str, centre: hud.Point, height: float, slant: float,
                rims: list[tuple[float, Colour]], fill: list[Colour], flames: float = 0) -> None:
    """`rims` are the outlines from the inside out, and `fill` runs from the top of the letters to the bottom."""
    stretch = random.uniform(0.9, 1.35) * min(1, 5.5 / len(text))
    style = Lettering(one_of(random, HEAVY), 60, 0, slant, stretch, random.uniform(0, 2.2))
    shape = np.pad(hud.glyphs(text, style)[0], 16)
    shape = resized(shape, shape.shape[1] * height / 60, shape.shape[0] * height / 60)
    shape = np.clip((shape - 0.5) * height / 70 + 0.5, 0, 1)
    corner = (centre[0] - shape.shape[1] / 2, centre[1] - shape.shape[0] / 2)
    square, shadow = random.random() < 0.5, random.uniform(0, 0.6, 2) * (len(rims) > 1)
    for i in reversed(range(len(rims))):
        shift = shadow * rims[i][0] * (i > 0)
        sprite.paint(grown(shape, sum(width for width, _ in rims[:i + 1]), square),
                     (corner[0] + shift[0], corner[1] + shift[1]), rims[i][1])
    share = (np.arange(shape.shape[0], dtype=np.float32)[:, None] - shape.shape[0] / 2) / height + 0.5
    sprite.paint(shape, corner, ramp(share + flames * mottle(random, shape.shape, random.uniform(12, 40)), fill))


def tints(random: Random, *colours: Colour) -> list[Colour]:
    return [near(random, colour, 0.07) if random.random() < 0.93 else any_colour(random) for colour in colours]


def countdown(random: Random, sprite: Sprite) -> None:
    rims = [(random.uniform(0, 3), WHITE), (random.uniform(4, 10), BLACK), (random.uniform(2, 7), WHITE)]
    fill = tints(random, WHITE, (1, 0.95, 0.75), (0.95, random.uniform(0.2, 0.6), 0.1), (1, 0.85, 0.15))
    centre = (random.normal(640, 12), random.normal(172, 10) if random.random() < 0.8 else random.normal(300, 40))
    write_large(random, sprite, str(random.choice([1, 2, 3, 1, 2, 3, 4, 5])), centre,
                random.uniform(115, 165) * random.choice([1, 1, 1, 1.5]), random.uniform(0.1, 0.3), rims, fill,
                random.uniform(0, 0.2))


def start(random: Random, sprite: Sprite) -> None:
    rims = [(random.uniform(0, 5), WHITE), (random.uniform(9, 22), BLACK)]
    fill = tints(random, (0.95, 0.15, 0.05), (1, 0.4, 0.05), (1, 0.85, 0.1), (1, 0.97, 0.2))
    write_large(random, sprite, one_of(random, STARTS), (random.normal(690, 45), random.normal(250, 20)),
                random.uniform(170, 260), random.choice([0, 0, 0.25]), rims, fill, random.uniform(0.1, 0.4))


def end(random: Random, sprite: Sprite) -> None:
    rims = [(random.uniform(0, 4), WHITE), (random.uniform(7, 16), BLACK), (random.uniform(4, 10), WHITE)]
    fill = tints(random, (0.6, 0.75, 0.6), WHITE, (0.55, 0.9, 0.35), (0.2, random.uniform(0.5, 0.9), 0.1))
    write_large(random, sprite, one_of(random, ENDS), (random.normal(640, 15), random.normal(285, 15)),
                random.uniform(120, 160) * random.choice([1, 1, 1, random.uniform(1, 2.1)]), random.uniform(0.1, 0.35),
                rims, fill, random.uniform(0, 0.08))
    haze = random.choice([0, random.uniform(0, 0.6)])  # It flashes white as it lands.
    sprite.pixels[..., :3] += (sprite.pixels[..., 3:4] - sprite.pixels[..., :3]) * haze


def stock_count(random: Random, sprite: Sprite) -> None:
    away = random.uniform(-15, 25) if random.random() < 0.7 else random.uniform(0, 280)
    rim = [(random.uniform(2.5, 6), near(random, (0.27, 0.27, 0.27), 0.01))]
    alpha, height = random.uniform(0.6, 0.85), random.uniform(150, 172)
    for side in (-1, 1):
        tip, stocks = 640 + side * (156 + away), random.integers(1, 5)
        sprite.polygon([(640 + side * 645, 335), (tip + side * 38, 335), (tip, 404), (640 + side * 645, 404)], BLACK,
                       alpha)
        icon = cut_out(random, 36, 36)
        for i in range(stocks):
            sprite.paint(icon[..., 3], (tip + side * (215 + 45 * i) - 18, 352), icon[..., :3])
        write_large(random, sprite, str(stocks if random.random() < 0.8 else random.integers(10)),
                    (tip + side * 120, 310), height, 0, rim, [WHITE, WHITE])
    if away < 120:
        width, thickness = random.uniform(36, 46), random.uniform(15, 21)
        for more, colour in ((rim[0][0], rim[0][1]), (0, WHITE)):
            sprite.box(640 - width - more, 311 - thickness - more, 640 + width + more, 311 + thickness + more, colour)


def write_from(sprite: Sprite, text: str, left: float, y: float, style: Lettering, colour: Colour) -> None:
    width = hud.font_for(style.font, style.height).getlength(text) / hud.FINE
    hud.write(sprite, [Word(text, (left + width / 2, y), style)], colour)


def pause_menu(random: Random, sprite: Sprite) -> None:
    left, top, rows = random.normal(910, 15), random.normal(118, 15), random.integers(4, 7)
    sprite.box(left - 4, top - 4, 1280, top + 94 * rows + 18, near(random, (0.6, 0.6, 0.6), 0.02))
    sprite.box(left, top, 1280, top + 94 * rows + 14, BLACK)
    chosen = random.integers(rows)
    sprite.box(left, top + 18 + 90 * chosen, 1280, top + 104 + 90 * chosen, tints(random, (0.1, 0.93, 0.97))[0])
    for row in range(rows):
        ink, y = BLACK if row == chosen else (0.85, 0.85, 0.85), top + 62 + 90 * row
        sprite.paint(cut_out(random, 48, 48)[..., 3], (left + 28, y - 24), ink)
        name, font = any_name(random, 12)
        write_from(sprite, name, left + 100, y, Lettering(font, 23), ink)
    sprite.polygon([(0, 26), (245, 26), (225, 80), (0, 80)], (0.12, 0.12, 0.12), random.uniform(0.8, 1))
    write_from(sprite, "PAUSE", 88, 53, Lettering(one_of(random, BOLD), 24), (0.85, 0.85, 0.85))


def frame(sprite: Sprite, left: float, top: float, right: float, bottom: float, alpha: float) -> None:
    for box in ((left, top, right, top + 2), (left, bottom - 2, right, bottom), (left, top, left + 2, bottom),
                (right - 2, top, right, bottom)):
        sprite.box(*box, WHITE, alpha, kept=1.5)


def radar(random: Random, sprite: Sprite) -> None:
    size = random.choice([1, 1, random.uniform(0.5, 0.8)])
    width, height, top = 320 * size, random.uniform(170, 195) * size, random.normal(76, 3)
    left = random.choice([20, 1260 - width]) + random.normal(0, 2)
    # The plate only dims the scene, which is therefore graded through it.
    sprite.box(left, top, left + width, top + height, near(random, (0.12, 0.12, 0.12), 0.02),
               random.uniform(0.1, 0.35), kept=0)
    alpha, (across, down) = random.uniform(0.2, 0.6), random.uniform(0.1, 0.25, 2) * (width, height)
    frame(sprite, left, top, left + width, top + height, alpha * random.uniform(0.4, 1))
    frame(sprite, left + across, top + down, left + width - across, top + height - down, alpha)
    for _ in range(random.choice([2, 2, 2, 3, 4])):
        x, y = (left, top) + random.uniform(0.03, 0.97, 2) * (width, height)
        colour, radius, alpha = player_colour(random), random.uniform(4.5, 7), random.choice([1, 1, 0.5])
        for reach, ink in ((radius + 1.5, near(random, (0.7, 0.7, 0.7), 0.05)), (radius, hud.darker(colour, 0.8))):
            sprite.polygon([(x - reach, y), (x, y - reach), (x + reach, y), (x, y + reach)], ink, alpha)


def draw_arrow(sprite: Sprite, centre: Plane, way: Plane, size: float, colour: Colour, alpha: float) -> None:
    side = np.array([-way[1], way[0]])
    for reach, ink in ((size + 3, (0.85, 0.85, 0.85)), (size, colour)):
        corners = centre + reach * np.array([way * 1.1, side - way * 0.6, -side - way * 0.6])
        sprite.polygon([(x, y) for x, y in corners], ink, alpha)


def off_screen(random: Random, sprite: Sprite) -> None:
    """The bubble round a fighter who is past an edge, or the arrows that point the way back, or both."""
    out = np.array([(-1, 0), (1, 0), (-1, 0), (1, 0), (0, -1), (0, 1)][random.integers(6)], np.float32)
    along = out[::-1] * random.uniform(-0.85, 0.85) * (640, 360)
    centre, colour = (640, 360) + out * (np.array([640, 360]) - random.uniform(60, 115)) + along, player_colour(random)
    luck = random.random()
    if luck < 0.7:
        radius, angle = random.uniform(28, 54), np.arctan2(out[1], out[0]) + random.normal(0, 0.35)
        way, side = np.array([np.cos(angle), np.sin(angle)]), np.array([-np.sin(angle), np.cos(angle)])
        distance = np.hypot(*(np.mgrid[:120, :120] - 59.5)).astype(np.float32)
        inside, corner = np.clip(radius - distance, 0, 1), (centre[0] - 60, centre[1] - 60)
        sprite.paint(inside * random.uniform(0.2, 0.85), corner, near(random, (0.6, 0.6, 0.65), 0.06), kept=0)
        fighter = cut_out(random, radius * 1.2, radius * 1.2)
        sprite.paint(fighter[..., 3] * random.uniform(0.5, 1), (centre[0] - radius * 0.6, centre[1] - radius * 0.6),
                     fighter[..., :3], kept=0)
        alpha = random.choice([1, 1, random.uniform(0.5, 1)])
        sprite.paint(inside * np.clip(distance - radius + random.uniform(3.5, 6), 0, 1) * alpha, corner, colour)
        base, reach = centre + way * (radius + 2), radius * random.uniform(0.5, 0.8)
        sprite.polygon([(x, y) for x, y in (base + side * radius / 5, base - side * radius / 5, base + way * reach)],
                       colour, alpha)
    if luck > 0.4:
        middle, size = centre - out * random.uniform(0, 45) + out[::-1] * random.normal(0, 8), random.uniform(10, 14)
        alphas = random.permutation([1, random.choice([0, 0.3, 1]), random.choice([0, 0.3])])
        for step, alpha in zip((-1, 0, 1), alphas):
            draw_arrow(sprite, middle + out * step * size * 2.5, -out, size, colour, alpha)


def counters(random: Random, sprite: Sprite) -> None:
    left, top, alpha = random.normal(1097, 4), random.normal(142, 4), random.uniform(0.35, 0.7)
    for row in range(3):
        y, (name, font) = top + 73 * row, any_name(random, 9)
        sprite.box(left, y, left + 160, y + 30, BLACK, alpha)
        hud.write(sprite, [Word(name, (left + 80, y + 15), Lettering(font, 17))], (0.88, 0.88, 0.88))
        sprite.box(left, y + 30, left + 160, y + 65, (0.9, 0.9, 0.9), 0.87)
        hud.write(sprite, [Word(str(random.integers(999)), (left + 115, y + 48), Lettering(font, 18))], (0.3, 0.3, 0.3))


def song_title(random: Random, sprite: Sprite) -> None:
    text, font = " ".join(any_name(random, 9)[0] for _ in range(random.integers(2, 5))), "Mplus2-Regular.otf"
    width = hud.font_for(font, 18).getlength(text) / hud.FINE
    sprite.box(0, 58, width + random.uniform(70, 140), 98, BLACK, random.uniform(0.45, 0.7))
    write_from(sprite, text, 36, 78, Lettering(font, 18), WHITE)


BANNERS = (countdown, countdown, countdown, start, start, end, end, end, stock_count, stock_count, stock_count,
           pause_menu)
MARKERS = (radar, radar, radar, radar, off_screen, off_screen, off_screen, off_screen, off_screen, off_screen, counters,
           song_title)
