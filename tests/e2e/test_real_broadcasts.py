"""Whole real broadcasts, held to their labels by their own scorer."""

import json
from pathlib import Path

import numpy as np
import pytest

from packs import add_to_pack
from support import (BINARY, LUTS, SMASH, SUNSET, ffmpeg, needs_smash, process, read_frames, read_image, run,
                     smashpost)

pytestmark = needs_smash
BROADCAST = SMASH / "broadcast"
NIGHT = LUTS / "night.nutexb"


def score(job):
    lines = run("/usr/bin/python3", SMASH / "score_broadcast.py", job, "--run", BINARY, timeout=900).stdout.decode()
    return {line[:28].strip(): float(line[28:]) for line in lines.splitlines()}


def scan(path):
    matches = json.loads(smashpost("scan", path, "-").stdout)["matches"]
    return [(match["start"], match["end"], match["stage"]) for match in matches]


def cut_from_the_set(*spans):
    """Joins spans of its frames, with nothing between them."""
    chosen = "+".join(f"between(n\\,{first}\\,{last})" for first, last in spans)
    ffmpeg("-t", max(spans)[1] + 1, "-i", BROADCAST / "set.mp4", f"-vf select={chosen},setpts=N/TB,scale=854:480",
           "-c:v utvideo in.mkv")
    return Path("in.mkv")


def test_what_is_graded_and_what_is_left():
    found = score("masks")
    least = {"play graded": 0.995, "other frames left": 0.99, "overlays left": 0.98, "scoreboard": 0.98, "camera": 0.98,
             "frames with steady panels": 1, "banner": 0.95, "score": 0.95, "hit": 0.95, "marker": 0.7, "scene": 0.95}
    assert {name: found[name] for name in least if found[name] < least[name]} == {}
    assert found["kept outside"] <= 0.001


def test_the_matches_and_their_stages():
    found = score("scan")
    wanted = {"matches found": 1, "extra matches": 0, "stages named": 1, "stages named wrongly": 0}
    assert {name: found[name] for name in wanted} == wanted


def test_screenshots_of_results_and_menus_are_left():
    stills = [path for path in (SMASH / "stills").iterdir() if path.name.startswith(("main", "menu", "select", "vic"))]
    assert len(results := list((BROADCAST / "results").iterdir())) == 24
    for path in results + stills:
        assert "this is a menu" in smashpost(path, "-lut", SUNSET, "-dry-run out.png").stderr, path.name


def test_matches_with_nothing_between_them_are_parted_and_each_gets_its_stages_lut():
    # The last two have the same fighters on the same stage.
    cut_from_the_set((248, 255), (309, 314), (478, 483), (535, 542))
    assert scan("in.mkv") == [(0, 8, "battlefield"), (8, 20, "animal_village"), (20, 28, "animal_village")]
    add_to_pack("battlefield", SUNSET)
    add_to_pack("animal_village", NIGHT)
    for name, lut in (("pack", "pack"), ("sunset", SUNSET), ("night", NIGHT)):
        smashpost("in.mkv -lut", lut, f"-c:v utvideo {name}.mkv")
    assert np.array_equal(read_frames("pack.mkv"),
                          np.concatenate([read_frames("sunset.mkv")[:8], read_frames("night.mkv")[8:]]))


def test_a_pipe_recognises_the_stage_as_the_frames_come():
    frames = [read_image(SMASH / "tournament" / "12125.jpg").astype(np.uint8)] * 2
    add_to_pack("animal_village", NIGHT)
    assert np.array_equal(process(frames, "-lut pack"), process(frames, "-lut", NIGHT))


@pytest.mark.parametrize("clip, stage", [("broadcast/ko-tower", "zelda_tower"), ("clips/towers-pit", "spla_parking")])
def test_a_stage_is_recognised_under_a_lut_that_is_already_installed(clip, stage):
    smashpost(SMASH / f"{clip}.mp4", "-t 3 -lut", NIGHT, "-preset ultrafast in.mp4")
    assert {found for _, _, found in scan("in.mp4")} == {stage}
