"""A broadcast's overlays and cameras on the drawn sample match, and the mask from frame to frame."""

import json
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from drawn_matches import as_codes, check_mask, flat_lut, kept_shares, one_shot, shots
from make_evening import draw_hud
from resuming import contents
from support import SUNSET, process, read_frames, read_image, smashpost, write_frames

Y, X = np.mgrid[:360, :640]
SHAPES = {
    "scoreboard": (abs(X - 320) < 130) & (Y > 3) & (Y < 34),
    "framed": (X > 8) & (X < 110) & (Y > 280) & (Y < 350),
    "bare": (X >= 520) & (Y >= 270),
    "round": np.hypot(X - 70, Y - 120) < 48,
}


def camera_picture(i, seed):
    """A head that sways in front of a wall whose light changes."""
    random = np.random.default_rng(seed)
    picture = random.uniform(20, 90, 3) + 25 * np.sin(X / 37 + Y / 23 + i)[..., None]
    head = np.hypot((X + 9 * np.sin(i)) % 110 - 55, (Y + 5 * np.cos(i)) % 100 - 30) < 20
    return np.where(head[..., None], (215, 165, 130), picture)


@cache
def view(i):
    """The sample match with a camera that moves as the game's does, and its mask."""
    picture = np.roll(one_shot(640, 360, with_hud=False)[0] / 255, (i * 23 % 70 - 35, i * 67), axis=(0, 1))
    kept = draw_hud(picture, i)
    return as_codes(picture), kept


@cache
def broadcast():
    frames = []
    for i in range(16):
        frame = view(i)[0].astype(float)
        frame[SHAPES["scoreboard"]] += ((40, 10, 70) - frame[SHAPES["scoreboard"]]) * 0.85
        frame[10:28, 200:440][(X[10:28, 200:440] * 7 + Y[10:28, 200:440] // 6 * 11) % 23 < 8] = 240
        for seed, name in enumerate(("framed", "bare", "round")):
            frame[SHAPES[name]] = camera_picture(i, seed)[SHAPES[name]]
        frame[SHAPES["framed"] & ~((X > 11) & (X < 107) & (Y > 283) & (Y < 347))] = (250, 150, 30)
        frames.append(frame)
    return np.round(frames).clip(0, 255).astype(np.uint8)


def kept_in_file(*options):
    def graded(lut):
        smashpost("in.mkv -stage-lut", lut, *options, "-c:v ffv1 -y out.mkv")
        return read_frames("out.mkv")

    return kept_shares(graded)


def grown(shape, pixels):
    return np.lib.stride_tricks.sliding_window_view(np.pad(shape, pixels), (2 * pixels + 1,) * 2).any(axis=(2, 3))


def check_overlays(kept, i):
    for name, shape in SHAPES.items():
        assert (kept[~grown(~shape, 1)] > 0.9).all(), name
    others = grown(np.any([*SHAPES.values(), view(i)[1] > 0.02], axis=0), 4)
    assert (kept[~others] > 0.5).mean() < 0.001


def test_overlays_and_cameras_of_any_shape_are_left_whole_by_default():
    write_frames("in.mkv", broadcast(), "-pix_fmt yuv420p -crf 18", rate=1)
    kept = kept_in_file()
    for i in (0, 7, 15):
        check_overlays(kept[i], i)
    only_the_game = kept_in_file("-hud game")
    # The round camera is left out of this, since it is much like the bubble that the game draws.
    assert all(only_the_game[:, SHAPES[name]].mean() < 0.02 for name in ("scoreboard", "framed", "bare"))


def test_a_pipe_learns_the_overlays():
    check_overlays(kept_shares(lambda lut: process(broadcast(), "-stage-lut", lut, rate=1))[-1], 15)


def test_an_overlay_that_is_taken_away_leaves_no_hole():
    plain = [view(i)[0] for i in (16, 17)]
    write_frames("in.mkv", [*broadcast(), *plain], "-pix_fmt yuv420p -crf 18", rate=1)
    kept = kept_in_file()
    assert kept[0][SHAPES["framed"]].mean() > 0.95 and kept[-1][SHAPES["framed"] | SHAPES["scoreboard"]].mean() < 0.02


def test_camera_shots_part_matches_and_are_left_in_a_file_a_trim_and_a_pipe():
    play = [one_shot(640, 360, time=i * 0.9)[0] for i in range(5)]
    desk = [camera_picture(i / 20, 5).clip(0, 255).astype(np.uint8) for i in range(80)]
    frames = np.stack([*play, *desk[:4], *play, *desk])
    is_play = np.repeat([True, False, True, False], [5, 4, 5, 80])
    write_frames("in.mkv", frames, "-c:v utvideo", rate=1)
    found = json.loads(smashpost("scan in.mkv -").stdout)
    assert [(match["start"], match["end"]) for match in found["matches"]] == [(0, 5), (9, 14)] and not found["scenes"]
    smashpost("in.mkv -ss 70 -t 3 -lut", SUNSET, "-c:v utvideo trim.mkv")
    assert np.array_equal(read_frames("trim.mkv"), frames[70:73])
    changed = (process(frames[:20], "-lut", SUNSET, rate=1) != frames[:20]).any(axis=(1, 2, 3))
    assert np.array_equal(changed, is_play[:20])


@cache
def at_full_rate():
    """Half a second with the HUD, in which the damage changes between two points of the grid."""
    return [one_shot(640, 360, time=1.2 + i / 60) for i in range(30)]


def test_the_mask_follows_the_tags_and_the_digits_between_searches():
    frames = [picture for picture, _ in at_full_rate()]
    for kept, (_, known) in zip(kept_shares(lambda lut: process(frames, "-stage-lut", lut)), at_full_rate()):
        check_mask(kept, known)


def test_a_hud_that_comes_or_goes_between_searches_is_followed_at_once():
    shown = np.arange(15) % 7 >= 3
    taken = [one_shot(640, 360, time=1.2 + i / 60, with_hud=bool(own)) for i, own in enumerate(shown)]
    found = kept_shares(lambda lut: process([picture for picture, _ in taken], "-stage-lut", lut))
    for kept, (_, known), own in zip(found, taken, shown):
        check_mask(kept, known) if own else np.testing.assert_array_less(kept, 0.02)


def test_a_covered_panel_is_held():
    frames = np.stack([picture for picture, _ in at_full_rate()])
    frames[10:22, 275:, 110:250] = (255, 240, 90)
    kept = kept_shares(lambda lut: process(frames, "-stage-lut", lut))
    assert kept[:, 315:330, 148:163].min() > 0.95


def test_pieces_give_the_frames_of_a_whole_run_though_the_mask_is_tracked():
    frames = [picture for picture, _ in at_full_rate()]
    write_frames("loop.mkv", frames + frames[::-1], "-c:v utvideo -pix_fmt yuv420p", rate=15)
    smashpost("loop.mkv -vf loop=5:60,setpts=N/15/TB -t 20.3 -c:v libx264 -preset ultrafast in.mkv")
    job = ("in.mkv -lut", SUNSET, "-crf 0 -preset ultrafast")
    smashpost(*job, "whole.mkv")
    assert smashpost(*job, "-piece plan out.mkv").stdout == b"2\n"
    for step in ("2", "1", "join"):
        smashpost(*job, "-piece", step, "out.mkv")
    assert contents("out.mkv") == contents("whole.mkv")


@pytest.mark.parametrize("options, index", [("", 30), ("-ss 0", 0)])
def test_a_picture_of_a_recording_is_of_play_unless_a_time_is_given(options, index):
    write_frames("in.mkv", shots()[0], "-c:v utvideo", rate=10)
    for name, own in (("found", options), ("asked", f"-ss {index / 10}")):
        smashpost("stages in.mkv -stage-lut", flat_lut(1), own, f"{name}.png")
        smashpost("preview in.mkv -lut", SUNSET, own, f"{name}.html")
    assert np.array_equal(read_image("found.png"), read_image("asked.png"))
    assert Path("found.html").read_bytes() == Path("asked.html").read_bytes()
