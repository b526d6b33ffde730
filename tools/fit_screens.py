"""Fits the network that tells a scene from a menu, a victory screen or something else, in a picture with no HUD."""

import argparse
import itertools
import json
from collections.abc import Sequence

import cv2
import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import cross_entropy

import hud_drawing as hud
import hud_examples
import hud_pieces
import other_screens
import smash_sources
from arena import Arena
from fit_graphics import draw_blast
from fit_hud import as_batch
from hud_drawing import Plane
from hud_pieces import Random, any_colour, resized
from make_clip import scene_on_screen
from network import Layer, Network, fit_quickly, save
from smash_sources import FOLDER, Picture

SCENE, MENU, VICTORY, OTHER = range(4)
SEEN_AT = (192, 108)
DRAWN_AT = (384, 216)
LAYERS = [Layer(16, 4, 2), Layer(32, 3, 2), Layer(32), Layer(48, 3, 2), Layer(48), Layer(64, 3, 2), Layer(64),
          Layer(4, 1, relu=False)]
Groups = Sequence[tuple[int, float, Sequence[Picture]]]  # Each with its right answer, and the odds of drawing on it.


def session_groups() -> Groups:
    """One evening's screens. Pictures that are alike count as one, so a long menu does not outweigh a short one."""
    answers = {"pause": SCENE, "match": SCENE, "victory": VICTORY, "results": VICTORY, "select": MENU, "versus": MENU,
               "loading": MENU}
    found: dict[int, list[Picture]] = {SCENE: [], MENU: [], VICTORY: []}
    for name, kind in json.loads((FOLDER / "session.json").read_text()).items():
        picture = smash_sources.read(FOLDER / name)[16:465, 20:621]
        picture = picture[:360] if kind == "match" else picture
        group = found.get(answers.get(kind, -1))
        if group is not None and not any(other.shape == picture.shape and cv2.absdiff(picture, other).mean() < 12
                                         for other in group):
            group.append(picture)
    return [(SCENE, 1.5, found[SCENE]), (MENU, 2, found[MENU]), (VICTORY, 4, found[VICTORY])]


def other_groups() -> Groups:
    zoom = [smash_sources.read(path)[60:630] for path in sorted((FOLDER / "tournament").iterdir())]
    stages = [smash_sources.read(path) for path in sorted((FOLDER / "stages").iterdir())]
    clips = [frame[:int(frame.shape[0] * 0.77)] for path in sorted((FOLDER / "clips").iterdir())
             for frame in smash_sources.frames(path.stem, 15)]
    stages += smash_sources.stage_pictures().values()
    # The last twelve results and all of the broadcast after its first interval are kept for checking.
    results = [smash_sources.read(path) for path in sorted((FOLDER / "broadcast" / "results").iterdir())[:12]]
    broadcast = list(itertools.islice(smash_sources.frames("set", folder="broadcast"), 306))
    arena = Arena(640, 360)
    sample = [(scene_on_screen(arena, seconds) * 255).astype(np.uint8) for seconds in range(6)]
    return [(SCENE, 8, stages), (SCENE, 1.5, clips), (SCENE, 1.7, zoom), (SCENE, 0.2, sample), (VICTORY, 2, results),
            (MENU, 0.3, broadcast[22:24]), (OTHER, 1, broadcast[:21] + broadcast[256:]),
            (OTHER, 8, other_screens.photographs()), (OTHER, 0.8, other_screens.test_patterns()),
            (MENU, 2.5, smash_sources.stills("menu", "main", "select", "loading")),
            (VICTORY, 2, smash_sources.stills("victory"))]


def view_of(random: Random, picture: Picture, least: float) -> Plane:
    """A random part of the picture, at least `least` of it each way."""
    share = random.uniform(least, 1) * random.uniform(0.9, 1, 2)
    width, height = (np.array(picture.shape[1::-1]) * share).astype(int)
    x, y = (random.random(2) * (np.array(picture.shape[1::-1]) - (width, height))).astype(int)
    part = cv2.resize(picture[y:y + height, x:x + width], DRAWN_AT)
    return np.asarray((cv2.flip(part, 1) if random.random() < 0.5 else part).astype(np.float32) * np.float32(1 / 255))


def write_on(random: Random, canvas: Plane, left: float, top: float, height: float, colour: hud.Colour) -> None:
    text = hud_pieces.any_name(random, 12)[0].encode("ascii", "replace").decode()
    layer = np.zeros(canvas.shape[:2], np.uint8)
    cv2.putText(layer, text, (int(left), int(top + height)), cv2.FONT_HERSHEY_DUPLEX, height / 22, 255,
                max(int(height / 5), 1), cv2.LINE_AA)
    canvas[layer > 127] = colour


def draw_cards(random: Random, canvas: Plane, grid: tuple[int, int]) -> None:
    """Rows of flat, slanted tiles with a face or a word on each, which is what the game's menus are made of."""
    rows, columns = grid
    left, top = random.uniform(0, 0.15, 2) * DRAWN_AT
    width, height = (DRAWN_AT[0] - 2 * left) / columns, (DRAWN_AT[1] - top * random.uniform(1.5, 3)) / rows
    slant, gap, shared = random.choice([0, 0, 0.15]) * height, random.uniform(1, 6), any_colour(random)
    with_faces, alike = random.random() < 0.55, random.random() < 0.4
    for x, y in ((left + i * width, top + j * height) for j in range(rows) for i in range(columns)):
        corners = np.array([(x + slant, y), (x + width - gap + slant, y), (x + width - gap, y + height - gap),
                            (x, y + height - gap)], np.int32)
        cv2.fillConvexPoly(canvas, corners, shared if alike else any_colour(random))
        side = min(width, height) * 0.7
        if with_faces:
            face = hud_pieces.faces()[random.integers(len(hud_pieces.faces()))]
            area = canvas[int(y + 1):int(y + 1 + side), int(x + slant + 1):int(x + slant + 1 + side)]
            area[:] = cv2.resize(face, area.shape[1::-1]) / 255
        write_on(random, canvas[:, :int(x + width - gap)], x + width * 0.15, y + height * 0.6,
                 np.clip(height * 0.25, 5, 20), hud.WHITE if random.random() < 0.7 else hud.BLACK)


def drawn_menu(random: Random, scene: Plane) -> Plane:
    ramp = np.linspace(any_colour(random), any_colour(random), DRAWN_AT[1], dtype=np.float32)[:, None]
    canvas = (np.repeat(ramp, DRAWN_AT[0], axis=1) if random.random() < 0.7 else
              np.asarray(cv2.GaussianBlur(scene, (0, 0), 6) * random.uniform(0.3, 1), np.float32))
    draw_cards(random, canvas, [(1, 2), (1, 4), (2, 2), (2, 3), (4, 1), (6, 1), (3, 6), (5, 11)][random.integers(8)])
    if random.random() < 0.6:
        canvas[:random.integers(12, 28)] = any_colour(random)
        write_on(random, canvas, random.uniform(10, 150), 3, 9, hud.WHITE)
    return canvas


def draw_figure(random: Random, canvas: Plane, x: float, shade: float = 1) -> None:
    """A fighter close to the camera, which only the screens before and after a match have."""
    for top, side, head in ((0.75, random.uniform(110, 220), False), (0.36, random.uniform(70, 170), True)):
        rgba = hud_pieces.spiky_head(random) if head and random.random() < 0.6 else hud_pieces.cut_out(random, 200, 200)
        rgba = np.dstack([hud_pieces.recoloured(random, rgba[..., :3]) * shade * rgba[..., 3:], rgba[..., 3],
                          rgba[..., 3]])
        hud_examples.lay(canvas, (rgba.clip(0, 1) * 255).astype(np.uint8), (100, 100),
                         (x * DRAWN_AT[0], top * DRAWN_AT[1]), (side / 200, side / 200), 1)


def draw_victory(random: Random, canvas: Plane) -> None:
    """Another winner on the same cliff: alone, before the black and white rays, or blurred behind the results."""
    phase = random.random()
    if phase < 0.25:
        y, x = np.mgrid[:DRAWN_AT[1], :DRAWN_AT[0]] - random.uniform(90, 220, (2, 1, 1))
        rays = random.random(90)[((np.arctan2(y, x) + np.pi) * 14).astype(int)]
        canvas[:] = (rays * random.uniform(150, 500) > np.hypot(x, y))[..., None]
    draw_figure(random, canvas, random.uniform(0.3, 0.8))
    if phase < 0.25 or (phase < 0.5 and random.random() < 0.7):
        write_on(random, canvas, random.uniform(5, 40), random.uniform(70, 160), random.uniform(25, 45), hud.BLACK)
    if phase > 0.75:
        canvas[:] = cv2.GaussianBlur(canvas, (0, 0), 3)
        draw_cards(random, canvas, (1, random.integers(2, 5)))


def draw_versus(random: Random, canvas: Plane) -> None:
    """Two to four fighters, each on a field of the player's colour. They are shadows at first."""
    count, shade = random.choice([2, 2, 2, 3, 4]), random.choice([1, 1, random.uniform(0, 0.4)])
    for i in range(count):
        left = DRAWN_AT[0] * i // count
        corners = np.array([(left + 12 * (i > 0), 0), (DRAWN_AT[0], 0), DRAWN_AT, (left - 12, DRAWN_AT[1])], np.int32)
        cv2.fillConvexPoly(canvas, corners, hud.darker(hud_pieces.player_colour(random), random.uniform(0.35, 0.9)))
    for i in range(count):
        draw_figure(random, canvas, (i + 0.5) / count, shade)
        write_on(random, canvas, DRAWN_AT[0] * (i + 0.15) / count, 8, 14, hud.WHITE)


def draw_pause(random: Random, canvas: Plane) -> None:
    """A pause is still the match: a dark list of choices over one side of the scene."""
    left, top = int(random.uniform(250, 300)), int(random.uniform(10, 50))
    canvas[top:int(random.uniform(140, 205)), left:] *= random.uniform(0, 0.3)
    canvas[top + 4:top + 24, left:] = any_colour(random)
    for row in range(5):
        write_on(random, canvas, left + 15, top + 9 + 24 * row, 7, hud.WHITE)


def draw_scoreboard(random: Random, canvas: Plane) -> None:
    """A broadcast may leave its scoreboard and its face cameras on any screen."""
    left = random.integers(50, 120)
    canvas[2:random.integers(12, 28), left:-left] = any_colour(random)
    write_on(random, canvas, left + 10, 4, 7, hud.WHITE)
    if random.random() < 0.5:
        canvas[-42:-4, 4:62], canvas[-42:-4, -62:-4] = other_screens.smooth_noise(random, (58, 38), 6) * 0.5, 0.2


def example(random: Random, groups: Groups, sparks: Sequence[Picture]) -> tuple[Plane, int]:
    odds = np.array([odds for _, odds, _ in groups])
    answer, _, pictures = groups[random.choice(len(groups), p=odds / odds.sum())]
    canvas = view_of(random, pictures[random.integers(len(pictures))], 0.7 if answer != SCENE else 0.45)
    # Every victory is won on the same cliff at sunset, so those keep their colours, and only the fighter changes.
    if answer != VICTORY and random.random() < 0.4:
        canvas = np.ascontiguousarray(hud_pieces.recoloured(random, canvas))
    if answer == VICTORY and random.random() < 0.6:
        draw_victory(random, canvas)
    for _ in range(random.integers(3) if answer == SCENE else 0):
        size = random.uniform(0.2, 0.8)
        hud_examples.lay(canvas, hud_examples.any_piece(random, None), (108, 48), random.random(2) * DRAWN_AT,
                         (size, size), 1)
    if answer == OTHER:
        luck = random.random()
        if luck < 0.4:
            other_screens.draw_studio(random, canvas, pictures)
        elif luck < 0.47:
            other_screens.draw_wipe(random, canvas)
        elif luck < 0.56:
            other_screens.draw_pattern(random, canvas)
    if answer == SCENE:
        luck = random.random()
        if luck < 0.15:
            canvas, answer = drawn_menu(random, canvas), MENU
        elif luck < 0.22:
            draw_versus(random, canvas)
            answer = MENU
        elif luck < 0.3:
            draw_pause(random, canvas)
        elif luck < 0.55:
            canvas += (1 - canvas) * view_of(random, sparks[random.integers(len(sparks))], 0.25)
        elif luck < 0.62:
            draw_blast(random, canvas)
    # The broadcast's cameras are blurred, which must not be what gives a camera away.
    if random.random() < 0.1:
        canvas = np.asarray(cv2.GaussianBlur(canvas, (0, 0), random.uniform(1, 4)))
    if random.random() < 0.2:
        draw_scoreboard(random, canvas)
    return hud_examples.captured(random, canvas, 0.2, SEEN_AT), answer


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--without-session", action="store_true",
                        help="leave that source out, so that it can show how well the network does on a new one")
    without_session = parser.parse_args().without_session
    torch.manual_seed(1)
    torch.set_num_threads(1)
    cv2.setNumThreads(1)
    random, sparks = np.random.default_rng(1), hud_examples.effects()
    groups = [(answer, odds, [resized(picture, 640, 640 * picture.shape[0] / picture.shape[1]).astype(np.uint8)
                              for picture in pictures])
              for answer, odds, pictures in [*other_groups(), *([] if without_session else session_groups())]]
    network = Network(3, LAYERS)

    def batch(count: int) -> tuple[Tensor, Tensor]:
        pictures, answers = zip(*(example(random, groups, sparks) for _ in range(count)))
        return as_batch(pictures), torch.tensor(answers)

    def loss() -> Tensor:
        pictures, answers = batch(32)
        return cross_entropy(network(pictures)[0].mean(dim=(2, 3)), answers, label_smoothing=0.03)

    fit_quickly(network, 6000, loss, 0.02, half_precision=True)
    save(network, "screen_kind", batch(128)[0])


if __name__ == "__main__":
    main()
