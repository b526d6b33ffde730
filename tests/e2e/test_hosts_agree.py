"""Every host finds the same HUD in the same frame as the command does."""

import ctypes
import shutil
from pathlib import Path

import numpy as np
import pytest

from drawn_matches import RATE, kept_shares, one_shot, shots
from obs_host import obs_host
from support import (BUILD, SUNSET, ffmpeg, max_error, mean_error, process, run, smashpost, wait_for, write_frames,
                     write_image)

pytestmark = pytest.mark.whole_build


@pytest.fixture(autouse=True)
def lut(in_scratch_folder):
    shutil.copy(SUNSET, "stage.nutexb")


def from_the_first_match(layout):
    return write_frames("in.mkv", shots()[0][20:], "-c:v ffv1 -pix_fmt", layout, rate=RATE)


def test_the_ffmpeg_filter_with_and_without_a_timeline():
    def filtered(options):
        return run(BUILD / "ffmpeg" / "bin" / "ffmpeg", "-v error -nostdin -i in.mkv -vf",
                   f"smashpost=lut=stage.nutexb{options}", "-f rawvideo -").stdout

    assert smashpost(from_the_first_match("yuv420p"), "-lut stage.nutexb -f rawvideo -").stdout == filtered("")
    write_frames("in.mkv", shots()[0], "-c:v ffv1 -pix_fmt yuv420p", rate=RATE)
    smashpost("scan in.mkv matches.json")
    assert smashpost("in.mkv -lut stage.nutexb -f rawvideo -").stdout == filtered(":timeline=matches.json")


def test_frei0r(monkeypatch):
    monkeypatch.setenv("FREI0R_PATH", str(BUILD / "frei0r"))
    result = ffmpeg("-i", from_the_first_match("bgr0"), "-vf format=rgba,frei0r=smashpost:stage.nutexb -pix_fmt rgb24",
                    "-f rawvideo -")
    assert result == smashpost("in.mkv -lut stage.nutexb -pix_fmt rgb24 -f rawvideo -").stdout


class Frame(ctypes.Structure):
    _fields_ = [("pixel_format", ctypes.c_char_p), ("width", ctypes.c_int), ("height", ctypes.c_int),
                ("planes", ctypes.c_void_p * 4), ("strides", ctypes.c_ssize_t * 4), ("tags", ctypes.c_int * 4),
                ("time", ctypes.c_double)]


def test_the_c_api_gives_the_mask_itself():
    library = ctypes.CDLL(str(BUILD / "libsmashpost.so"))
    library.smashpost_create.restype = ctypes.c_void_p
    instance = ctypes.c_void_p(library.smashpost_create())
    assert library.smashpost_set_options(instance, b"lut=stage.nutexb") == 0
    frames = shots()[0][[30, 43, 55]]
    expected = kept_shares(lambda lut: process(frames, "-stage-lut", lut, rate=1))
    for time, (picture, kept) in enumerate(zip(frames, expected)):
        mask = np.zeros((360, 640), np.uint8)
        frame = Frame(b"rgb24", 640, 360, (picture.ctypes.data,), (640 * 3,), time=time)
        assert library.smashpost_find_mask(instance, ctypes.byref(frame), ctypes.c_void_p(mask.ctypes.data)) == 0
        assert max_error(mask / 255, kept) < 0.03
    library.smashpost_destroy(instance)


def test_obs_follows_the_hud_within_two_frames_and_leaves_a_menu():
    pictures = [one_shot(640, 360)[0], one_shot(640, 360, with_hud=False)[0], one_shot(640, 360, 4)[0], shots()[0][10]]
    expected = process(pictures, "-lut stage.nutexb", rate=1)
    files = [str(write_image(f"{i}.png", picture).absolute()) for i, picture in enumerate(pictures)]

    with obs_host(BUILD, Path.cwd()) as obs:
        def error(wanted):
            """Each shot is a frame of its own, and the finder has all the time it needs between two."""
            obs.ask("idle")
            return np.percentile(np.abs(obs.picture()[..., :3] - wanted), 99.9)

        obs.ask("source", "image_source", {"file": files[0], "linear_alpha": True})
        obs.ask("filter", "smashpost_filter", {"lut": "stage.nutexb"})
        wait_for(lambda: error(expected[0]) <= 3)
        for file, wanted in zip(files[1:], expected[1:]):
            obs.ask("set_source", {"file": file})
            errors = [error(wanted) for _ in range(3)]
            assert errors[0] > 10 and errors[2] <= 3
        obs.ask("set", {"hud_finding": "off"})
        wait_for(lambda: mean_error(obs.picture()[..., :3], process(pictures[3:], "-lut stage.nutexb -hud off")) < 0.5)
