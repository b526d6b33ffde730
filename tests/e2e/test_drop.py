"""The ways in for someone who has never used the command line."""

import os
import shutil
from pathlib import Path

from support import (LUTS, SUNSET, fails, frame_times, make_clip, max_error, noise, process, read_image, smashpost,
                     write_image)


def test_no_arguments_say_how_to_begin():
    lines = smashpost(code=2).stderr.splitlines()
    assert 3 < len(lines) < 10 and any("-lut stage.nutexb out.mp4" in line for line in lines)


def test_results_go_beside_their_inputs_and_replace_nothing():
    Path("day 2").mkdir()
    clip = make_clip("day 2/a & b.mkv", "-c:a aac")
    Path("day 2/a & b-sunset.mp4").write_text("mine")
    Path("bad.mkv").write_text("no video")
    smashpost("lut convert", LUTS / "night.nutexb", "night.png")
    message = smashpost("drop bad.mkv", clip, SUNSET, write_image("shot.png", noise(16, 24)), "night.png",
                        code=1).stderr
    assert "bad.mkv" in message and Path("day 2/a & b-sunset.mp4").read_text() == "mine"
    assert len(frame_times("day 2/a & b-sunset (2).mp4")) == len(frame_times("day 2/a & b-night.mp4")) == 30
    assert max_error(read_image("shot-sunset.png"), process([noise(16, 24)], "-lut", SUNSET)[0]) == 0
    assert sorted(os.listdir()) == ["bad.mkv", "day 2", "night.png", "shot-night.png", "shot-sunset.png", "shot.png"]


def test_a_folder_dropped_again_does_not_have_its_results_graded():
    Path("set").mkdir()
    make_clip("set/a.mkv")
    smashpost("drop set", SUNSET)
    assert "a-sunset.mp4: passed over" in smashpost("drop set", LUTS / "night.nutexb").stderr
    assert sorted(os.listdir("set")) == ["a-night.mp4", "a-sunset.mp4", "a.mkv"]


def test_what_is_missing_is_named():
    fails("drop", make_clip("in.mkv"), code=2, naming=["no LUT"])
    fails("drop", SUNSET, code=2, naming=["no recording"])
    fails("drop in.mkv", shutil.copy("in.mkv", "broken.nutexb"), naming=["broken.nutexb"])


def test_a_folder_may_hold_the_lut_screenshots_and_strays():
    Path("set").mkdir()
    shutil.copy(make_clip("set/match.mp4"), "set/match-2.mp4")
    write_image("set/shot.png", noise(16, 24))
    shutil.copy(SUNSET, "set")
    for stray in ("set/Thumbs.db", "set/match.srt", "notes.txt"):
        Path(stray).write_text("no picture")
    before = set(os.listdir("set"))
    assert "notes.txt: passed over" in smashpost("drop set notes.txt").stderr
    assert set(os.listdir("set")) - before == {"match-sunset.mp4", "match-2-sunset.mp4", "shot-sunset.png"}
