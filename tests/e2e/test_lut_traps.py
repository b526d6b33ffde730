"""Uses of a LUT that would end in success and a wrong look, and the commands that bake and compare LUTs."""

import json
import os
import re
import shutil
from pathlib import Path

import pytest

from support import (CONSOLE, LUTS, SUNSET, fails, make_clip, max_error, mean_error, needs_data, noise, process,
                     read_image, smashpost, unmarked_strip, write_cube, write_image)

PACK = {"battlefield-battle": "night", "battlefield-normal": "sunset", "poke_stadium2-normal": "default"}


def make_pack():
    """A mod pack with three LUTs, another texture and a preview picture. Returns the LUTs by their names."""
    luts = {}
    for name, sample in PACK.items():
        luts[name] = Path("pack/stage", *name.split("-"), "lut/color_grading_lut.nutexb")
        luts[name].parent.mkdir(parents=True)
        shutil.copy(LUTS / f"{sample}.nutexb", luts[name])
    Path("pack/stage/battlefield/normal/floor_col.nutexb").write_text("a texture")
    write_image("pack/preview.png", noise(18, 32))
    return luts


def test_a_strip_that_may_be_a_stage_lut_gets_a_warning_and_the_same_picture():
    unmarked_strip(SUNSET, "strip.png")
    write_image("shot.png", noise(16, 24))
    assert "-stage-lut" in smashpost("shot.png -lut strip.png a.png").stderr
    assert "-stage-lut" in smashpost("drop shot.png strip.png").stderr
    assert "-stage-lut" not in smashpost("shot.png -display-lut strip.png b.png").stderr
    assert max_error(read_image("a.png"), read_image("b.png")) == 0
    smashpost("lut display", SUNSET, "look.png")
    assert "-stage-lut" not in smashpost("shot.png -lut look.png c.png").stderr


def test_converting_between_the_two_kinds_names_the_command_that_keeps_the_look():
    assert "lut correct" in smashpost("lut convert", write_cube("look.cube"), "x.nutexb").stderr
    assert "lut display" in smashpost("lut convert", SUNSET, "x.cube").stderr
    assert "warning" not in smashpost("lut convert look.cube x.png").stderr
    assert "warning" not in smashpost("lut convert", SUNSET, "y.nutexb").stderr


def test_a_second_lut_names_the_first_and_the_way_to_have_both():
    write_image("shot.png", noise(16, 24))
    message = smashpost("shot.png -lut", SUNSET, "-lut", write_cube("b.cube"), "o.png", code=2).stderr
    assert not Path("o.png").exists() and re.search("sunset.nutexb.*b.cube.*-stage-lut.*-display-lut", message)
    smashpost("preview shot.png -lut", SUNSET, "-lut b.cube o.html")


def test_a_packs_luts_go_by_their_stage_and_form():
    luts = make_pack()
    make_clip("t.mkv", seconds=0.1)
    for name, lut in luts.items():
        assert f"> {name} >" in smashpost("batch t.mkv -o out -name {name}-{lut}.mp4 -lut", lut).stderr
    assert sorted(path.name for path in Path("out").glob("*.mp4")) == [f"t-{name}.mp4" for name in PACK]
    inside = smashpost(Path("t.mkv").resolve(), "-lut color_grading_lut.nutexb -f null -",
                       cwd=luts["battlefield-normal"].parent)
    assert "battlefield-normal" in inside.stderr


def test_drop_and_preview_take_every_lut_of_a_pack():
    make_pack()
    write_image("t.png", noise(16, 24))
    smashpost("drop pack t.png")
    assert sorted(os.listdir("pack")) == ["preview.png", "stage"]
    for name, sample in PACK.items():
        assert max_error(read_image(f"t-{name}.png"), process([noise(16, 24)], "-lut", LUTS / f"{sample}.nutexb")) == 0
    for way in ("-lut pack", "pack"):
        smashpost("preview -y t.png", way, "o.html")
        assert re.findall('class="graded" alt="(.*?)"', Path("o.html").read_text()) == list(PACK)
    fails("preview t.png -lut pack/stage/none o2.html", naming=["pack/stage/none"])


def test_a_batch_that_named_its_outputs_for_the_luts_file_is_not_redone():
    luts = make_pack()
    make_clip("t.mkv", seconds=0.1)

    def status(lut):
        report = smashpost("batch t.mkv -o out -report - -name {name}-{lut}.mp4 -lut", lut).stdout
        return json.loads(report)["files"][0]["status"]

    # Outside a pack the file still goes by its own name, which gives the output that a record of format 1 has.
    assert status(shutil.copy(luts["battlefield-normal"], ".")) == "done"
    record = next(Path("out/.smashpost").glob("*.json"))
    record.write_text(json.dumps(json.loads(record.read_text()) | {"version": 1}))
    assert [status(luts["battlefield-normal"]) for _ in range(2)] == ["skipped", "skipped"]
    assert status(luts["battlefield-battle"]) == "done"
    assert sorted(path.name for path in Path("out").glob("*.mp4")) == [
        "t-battlefield-battle.mp4", "t-color_grading_lut.mp4"]


@needs_data
@pytest.mark.parametrize("baked", ["b.nutexb", "b.cube"])
@pytest.mark.parametrize("options", ["-lut a.nutexb -lut-strength 0.5 -saturation 0.8", "-lut a.nutexb",
                                     "-contrast 1.1 -brightness -0.03"])
def test_a_baked_lut_gives_the_picture_of_its_options(options, baked):
    shutil.copy(CONSOLE / "stage.nutexb", "a.nutexb")
    smashpost("lut bake", options, baked)
    smashpost(CONSOLE / "capture.jpg", "-hud off", options, "whole.png")
    smashpost(CONSOLE / "capture.jpg", "-hud off -lut", baked, "baked.png")
    assert mean_error(read_image("whole.png"), read_image("baked.png")) <= 1.5


@pytest.mark.parametrize("option", ["-vignette 0.5", "-aa fxaa", "-bloom glow", "-grain 0.2", "-exposure auto",
                                    "-hud game", "-speed 0.5", "-lut-at 3=off", "-source linear", "-sharpen 0.3"])
def test_bake_refuses_by_name_what_no_table_can_hold(option):
    fails("lut bake -saturation 0.8", option, "b.cube", code=2, naming=[option.split()[0] + ":"])


def test_diff_gives_the_mean_the_worst_and_its_place():
    def less_red(colours):
        return colours * [0.8, 1, 1]

    text = smashpost("lut diff", write_cube("a.cube"), write_cube("b.cube", less_red)).stdout.decode()
    # Red loses a fifth, which is 51 codes at the top and half that on average, in one channel of three.
    assert "mean difference: 8.50" in text and "worst difference: 51.00" in text and "worst at RGB: 255 " in text
    smashpost("lut display", SUNSET, "same.cube")
    assert float(smashpost("lut diff", SUNSET, "same.cube").stdout.split()[2]) < 0.3


def test_help_is_one_screen_and_its_topics_cover_every_option():
    def options(*words):
        return set(re.findall(r"^  -([\w:-]+)", smashpost(*words).stdout.decode(), re.M))

    brief = smashpost("-help").stdout.decode().splitlines()
    assert len(brief) <= 24 and max(map(len, brief)) <= 120
    assert set().union(*(options("-help", topic) for topic in brief[-1].replace(",", "").split())) == options(
        "-help full") > options("-help")
    assert options("-help crf") == {"crf"} and "name" in options("-help batch")
    fails("-help zebra", code=2, naming=["zebra", "full"])
