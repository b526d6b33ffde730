"""-hwaccel gives the frames that software gives, whatever the hardware does."""

import os
from pathlib import Path

import pytest

from support import BUILD, fails, make_clip, smashpost


def frames_of(*options, **environment):
    result = smashpost("in.mkv -loglevel warning", *options, "-f framemd5 -", env=os.environ | environment)
    return result.stdout, result.stderr.splitlines()


def on_stand_in(fails_at):
    shim = BUILD / "tests" / "libfailing_decoder.so"
    assert shim.exists()
    return {"LD_PRELOAD": str(shim), "FAIL_DECODER": str(fails_at)}


@pytest.mark.parametrize("name", ["auto", "vaapi", "cuda", "d3d11va", "vulkan"])
@pytest.mark.parametrize("codec", ["libx264", "ffv1"])
def test_hardware_that_is_absent_costs_one_line(name, codec):
    make_clip("in.mkv", "-c:v", codec, sound=False)
    frames, lines = frames_of("-hwaccel", name)
    assert frames == frames_of("-hwaccel none")[0] and frames.count(b"\n0,") == 30
    if lines or codec == "ffv1" and name != "vulkan":  # A machine may really have the hardware.
        assert len(lines) == 1 and f"in.mkv: -hwaccel {name}" in lines[0] and "in software" in lines[0]


def test_a_name_that_ffmpeg_lacks_is_refused():
    make_clip("in.mkv", sound=False)
    fails("in.mkv -hwaccel cudda out.mkv", code=2, naming=["-hwaccel", "cuda"])


@pytest.mark.whole_build
@pytest.mark.parametrize("codec", ["libx264 -x264-params keyint=12:open-gop=1:bframes=3:b-adapt=0",
                                   "libx265 -x265-params keyint=12:bframes=3:log-level=none", "mpeg2video -g 12 -bf 2"])
def test_software_takes_over_at_any_frame(codec):
    make_clip("in.mkv", "-c:v", codec, seconds=1, sound=False)
    for trim in ("", "-ss 0.45"):
        expected, _ = frames_of(trim)
        assert frames_of(trim, "-hwaccel auto", **on_stand_in(999)) == (expected, [])
        for fails_at in (1, 2, 12, 13, 14, 30, *([] if trim else [59, 60])):
            frames, lines = frames_of(trim, "-hwaccel auto", **on_stand_in(fails_at))
            assert frames == expected and len(lines) == 1 and "in software" in lines[0], fails_at


def test_a_batch_does_not_redo_its_files_for_it():
    Path("rec").mkdir()
    make_clip("rec/a.mkv", sound=False)
    smashpost("batch rec -o out -vignette 1")
    made = Path("out/a.mp4").stat().st_mtime_ns
    smashpost("batch rec -o out -vignette 1 -hwaccel auto")
    assert Path("out/a.mp4").stat().st_mtime_ns == made
