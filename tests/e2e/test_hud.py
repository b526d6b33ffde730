"""-hud auto, on clips whose overlay is known."""

from functools import cache
from pathlib import Path

import numpy as np
import pytest

import console_maths as maths
from arena import Arena
from make_clip import gameplay
from scenes import world
from support import SUNSET, process, read_frames, read_image, smashpost, write_frames

HEIGHT, WIDTH = 216, 384


@cache
def backdrop(kind):
    picture = maths.srgb(world(1, kind == "textured")[4::8, 4::8]) * 255
    if kind == "horizon":
        picture[:110] = np.linspace((70, 120, 220), (170, 200, 240), 110)[:, None]
    return picture


def clip(kind="bars", camera=lambda i: (2 * i, 20 + round(15 * np.sin(i / 9))), overlay="panels", count=60):
    """Frames, and the mask of their overlay."""
    frames, mask = [], np.zeros((HEIGHT, WIDTH), bool)
    y, x = np.mgrid[:HEIGHT, :WIDTH]
    for i in range(count):
        left, top = camera(i)
        frame = backdrop(kind)[top:top + HEIGHT, left:left + WIDTH].copy()
        for fighter in (0, 1):
            frame[np.hypot(x - 190 - 120 * np.sin(i / 11 + 3 * fighter), y - 130 - 15 * np.cos(i / 4)) < 18] = (220, 60,
                                                                                                                40)

        def paint(where, colour, opacity=1):
            frame[where] += (np.asarray(colour) - frame[where]) * opacity
            mask[where] = True

        if overlay in ("panels", "glass"):
            for left in (60, 230):
                paint(np.s_[172:206, left:left + 96], (20, 20, 40), 0.7 if overlay == "glass" else 1)
                paint(np.hypot(x - left - 18, y - 189) < 13, (240, 200, 60))
                paint(np.s_[180:198, left + 44:left + 50 + 8 * (i // 12)], (255, 255, 255))
            paint(np.s_[8:26, 310:372], (250, 250, 250))
            paint(np.s_[12:22, 316 + i // 6 * 4:322 + i // 6 * 4], (0, 0, 0))
        if overlay == "stream":
            paint((x < 10) | (x >= 310) | (y < 10) | (y >= 190), (60, 20, 110))
            paint(np.s_[20:80, 20:100], (240, 240, 240))
            paint(np.s_[24:76, 24:96], (120, 110, 100))
            paint(np.hypot(x - 60 - 4 * np.sin(i / 5), y - 50) < 14, (230, 180, 150))
        frames.append(frame)
    return np.round(frames).astype(np.uint8), mask


def check_coverage(frames, known):
    write_frames("in.mkv", frames, "-pix_fmt yuv420p -crf 20", rate=30)
    smashpost("hud in.mkv mask.png")
    found = maths.resize(read_image("mask.png"), *known.shape)[..., 0] / 255
    assert found[known].mean() > 0.9 and found[~known].mean() < 0.02
    assert ((found > 0) & (found < 1)).any()


@pytest.mark.parametrize("kind", ["bars", "textured"])
@pytest.mark.parametrize("overlay", ["panels", "glass", "stream"])
def test_an_overlay_is_found(kind, overlay):
    check_coverage(*clip(kind, overlay=overlay))


def test_fine_text_is_found_to_the_pixel_over_a_dark_zoom():
    y, x = np.mgrid[:HEIGHT, :WIDTH]
    known = (abs(y - 190) < 9) & (abs(x - 190) < 90) & ((x % 11 < 3) | ((y % 8 < 2) & (x % 11 < 7)))
    frames = []
    for i in range(40):
        rows, columns = (90 + (y - 90) / 1.03 ** i).astype(int), (150 + (x - 150) / 1.03 ** i).astype(int)
        frames.append(np.where(known[..., None], 200, backdrop("textured")[rows, columns] * 0.2))
    smashpost("hud", write_frames("in.mkv", frames, "-c:v ffv1", rate=30), "mask.png")
    found = read_image("mask.png")[..., 0] > 127
    assert found[known].mean() >= 0.95 and (found & ~known).mean() <= 0.004


def test_a_sky_that_a_pan_leaves_unchanged_is_not_taken():
    check_coverage(*clip("horizon", camera=lambda i: (2 * i, 20)))


def test_the_sample_clips_hud_is_found():
    arena = Arena(640, 360)
    shots = [gameplay(arena, i / 15) for i in range(45)]
    check_coverage([shot[0] * 255 for shot in shots], shots[0][1] > 0.5)


def test_a_long_recording_is_sampled_past_its_menu():
    frames, known = clip()
    check_coverage(np.concatenate([frames[:1].repeat(200, axis=0)[:, ::-1], *[frames, frames[::-1]] * 5]), known)


@pytest.mark.parametrize("options", [{"camera": lambda i: (0, 0)}, {"kind": "textured", "camera": lambda i: (0, 0)},
                                     {"overlay": None}, {"kind": "textured", "overlay": None}, {"count": 1}])
def test_when_unsure_it_masks_nothing_and_says_so(options):
    write_frames("in.mkv", clip(**options)[0], "-pix_fmt yuv420p -crf 20", rate=30)
    result = smashpost("in.mkv -hud auto -lut", SUNSET, "-f rawvideo -")
    assert "warning: in.mkv: -hud auto" in result.stderr and "nothing is masked" in result.stderr
    assert result.stdout == smashpost("in.mkv -lut", SUNSET, "-f rawvideo -").stdout
    smashpost("hud in.mkv mask.png", code=1)
    assert not Path("mask.png").exists()


def test_a_file_is_masked_from_its_first_frame_as_by_the_saved_mask_and_a_pipe_learns():
    frames, known = clip()
    write_frames("in.mkv", frames, "-c:v ffv1", rate=30)
    smashpost("hud in.mkv mask.png")
    for hud, name in (("auto", "auto.mkv"), ("mask.png", "saved.mkv")):
        smashpost("in.mkv -c:v ffv1 -hud", hud, "-lut", SUNSET, name)
    assert np.array_equal(read_frames("auto.mkv"), read_frames("saved.mkv"))
    for result, index in ((read_frames("auto.mkv"), 0), (process(frames, "-hud auto -lut", SUNSET, rate=30), -1)):
        kept = (result[index] == frames[index]).all(axis=-1)
        assert kept[known].mean() > 0.9 and kept[~known].mean() < 0.02


def test_a_pipe_says_that_it_starts_with_no_mask():
    result = smashpost("-input-format rawvideo -video_size 2x2 - -hud auto -f null -", input=bytes(6))
    assert "nothing is masked" in result.stderr
