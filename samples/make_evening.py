#!/usr/bin/python3
"""Writes a short stand-in for an evening's recording: two matches, with menus before, between and after them.

None of it is Nintendo's. The matches are the sample scene under a HUD that has the layout and manner of Smash's.
"""

import argparse
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from PIL import Image

import hud_drawing as hud
from arena import Arena
from console_maths import Array
from hud_drawing import BLACK, PLAYER_COLOURS, WHITE, Colour, Lettering, Sprite, Word
from make_clip import as_bytes, encode_recording, scene_on_screen

FONT = "DejaVuSans-Bold.ttf"
NAMES = ("EMBER", "TIDE", "AMBER", "MOSS", "RUST", "FROST", "BLOOM", "DUSK")
RATE = 30
# What is on the screen, and for how many seconds. In a zoom the match goes on with no HUD.
EVENING = (("menu", 1), ("select", 1), ("match", 2), ("zoom", 0.6), ("match", 0.4), ("results", 1.5), ("select", 1),
           ("match", 1.5), ("results", 1))


def disc(sprite: Sprite, centre: hud.Point, radius: float, colour: Colour) -> None:
    angles = np.linspace(0, 2 * np.pi, 40)
    sprite.polygon(list(zip(centre[0] + radius * np.cos(angles), centre[1] + radius * np.sin(angles))), colour)


def draw_face(sprite: Sprite, x: float, y: float, radius: float, suit: Colour) -> None:
    for side in (-1, 1):
        sprite.polygon([(x + side * radius * 0.9, y - radius * 0.3), (x + side * radius * 0.75, y - radius * 1.35),
                        (x + side * radius * 0.2, y - radius * 0.8)], hud.darker(suit, 0.55))
    disc(sprite, (x, y), radius, hud.darker(suit, 0.55))
    disc(sprite, (x, y + radius * 0.22), radius * 0.74, (0.95, 0.77, 0.62))
    for side in (-1, 1):
        disc(sprite, (x + side * radius * 0.3, y + radius * 0.1), radius * 0.11, BLACK)


def panel(player: int, damage: float) -> Sprite:
    sprite, colour = Sprite(hud.PANEL_SIZE), PLAYER_COLOURS[player]
    sprite.polygon([(321, 40), (358, 112), (284, 112)], colour, 0.8)
    hud.draw_name_plate(sprite, NAMES[player], Lettering(FONT, 16), colour)
    sprite.polygon(hud.DIAMOND, colour)
    draw_face(sprite, 108, 122, 56, colour)
    hud.write(sprite, hud.damage_words(damage, FONT, stretch=0.82), hud.damage_colour(damage), shadow=3)
    for stock in range(3):
        disc(sprite, hud.stock_centre(stock), 11.5, BLACK)
        draw_face(sprite, *hud.stock_centre(stock), 9, colour)
    return sprite


def lay(picture: Array, kept: Array, sprite: Sprite, left: float, top: float, scale: float = 1) -> None:
    """Draws a sprite whose corner and scale are in pixels of 1080p, and adds its mask to `kept`."""
    across, down = picture.shape[1] / 1920, picture.shape[0] / 1080
    x, y = round(left * across), round(top * down)
    size = (round(sprite.pixels.shape[1] * scale * across), round(sprite.pixels.shape[0] * scale * down))
    layer = np.dstack([Image.fromarray(np.ascontiguousarray(plane)).resize(size, Image.Resampling.BOX)
                       for plane in sprite.pixels.transpose(2, 0, 1)])
    area = np.s_[max(y, 0):y + size[1], max(x, 0):x + size[0]]
    layer = layer[max(-y, 0):, max(-x, 0):][:kept[area].shape[0], :kept[area].shape[1]]
    picture[area] = picture[area] * (1 - layer[..., 3:4]) + layer[..., :3]
    kept[area] = kept[area] * (1 - layer[..., 3]) + layer[..., 4]


def draw_hud(picture: Array, time: float, players: int = 2, tags: Sequence[hud.Point] = ()) -> Array:
    """Draws the HUD on an sRGB picture, and returns its mask. More than four panels are made smaller to fit."""
    kept = np.zeros(picture.shape[:2])
    scale = min(1, 4.6 / players)
    lefts = hud.PANEL_LEFTS.get(players) or [
        940 + scale * (min(520, 1850 / players / scale) * (i - (players - 1) / 2) - 192) for i in range(players)]
    for player, left in enumerate(lefts):
        lay(picture, kept, panel(player, int(time * 3) * (11.7 + 5 * player) % 200), left, 1080 - 240 * scale, scale)
    lay(picture, kept, hud.draw_timer(6, 59.99 - time % 60, FONT, 0.85), *hud.TIMER_CORNER)
    for player, (x, y) in enumerate(tags):
        tag = hud.draw_player_tag(f"P{player + 1}", FONT, PLAYER_COLOURS[player])
        lay(picture, kept, tag, x - hud.TAG_POINTER[0], y - hud.TAG_POINTER[1])
    return kept


def menu(kind: str, width: int, height: int) -> Array:
    """One of the screens that are not a match."""
    sprite = Sprite((640, 360))
    sprite.box(0, 0, 640, 360, (0.1, 0.12, 0.2) if kind != "results" else (0.55, 0.42, 0.3))
    sprite.box(0, 0, 640, 34, BLACK)
    hud.write(sprite, [Word({"menu": "Main menu", "select": "Choose a fighter", "results": "Results"}[kind], (150, 17),
                            Lettering(FONT, 15))], WHITE)
    rows, columns = {"menu": (2, 2), "select": (3, 7), "results": (1, 2)}[kind]
    across, down = 600 / columns, 300 / rows
    for i in range(rows * columns):
        x, y = 22 + i % columns * across, 48 + i // columns * down
        sprite.box(x, y, x + across - 5, y + down - 5, hud.darker(PLAYER_COLOURS[i % 8], 0.9))
        if kind != "menu":
            draw_face(sprite, x + across / 2, y + down * 0.42, min(across, down) * 0.27, PLAYER_COLOURS[(i + 3) % 8])
        text = ("Fight", "Train", "Online", "Options")[i] if kind == "menu" else NAMES[i % 8]
        hud.write(sprite, [Word(text, (x + across / 2, y + down * 0.8), Lettering(FONT, int(across / 10), 1.5))], WHITE)
    picture = np.zeros((height, width, 3))
    lay(picture, np.zeros((height, width)), sprite, 0, 0, 3)
    return picture


@dataclass(frozen=True)
class Shot:
    kind: str
    picture: Array  # sRGB.
    kept: Array  # What should be left as it is, from 0 to 1.


def match_shot(arena: Arena, time: float, players: int = 2, with_hud: bool = True) -> Shot:
    picture = scene_on_screen(arena, time)
    tags = [(x * 1080 + 960, (y - 0.125) * 1080) for x, y in arena.fighters_in_view(time)]
    kept = draw_hud(picture, time, players, tags) if with_hud else np.zeros(picture.shape[:2])
    return Shot("match" if with_hud else "zoom", picture, kept)


def evening(arena: Arena, parts: Sequence[tuple[str, float]] = EVENING, rate: int = RATE) -> Iterator[Shot]:
    frame = 0
    for kind, seconds in parts:
        still = None if kind in ("match", "zoom") else menu(kind, arena.width, arena.height)
        for frame in range(frame, frame + round(seconds * rate)):
            yield (match_shot(arena, frame / rate, with_hud=kind == "match") if still is None else
                   Shot(kind, still, np.ones(still.shape[:2])))
        frame += 1


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("output", type=Path)
    parser.add_argument("--size", default="960x540")
    options = parser.parse_args()
    width, height = (int(side) for side in options.size.split("x"))
    arena = Arena(width, height)
    options.output.parent.mkdir(parents=True, exist_ok=True)
    encode_recording((as_bytes(shot.picture) for shot in evening(arena)), arena, RATE,
                     sum(seconds for _, seconds in EVENING), options.output)


if __name__ == "__main__":
    main()
