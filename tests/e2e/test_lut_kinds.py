"""A LUT looks the same wherever it goes, and nothing that was asked for is dropped."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from drawn_matches import one_shot, write_evening
from packs import add_to_pack
from support import (SUNSET, fails, max_error, mean_error, noise, process, read_frames, smashpost, write_cube,
                     write_image)

SHOT = one_shot(640, 360, with_hud=False)[0]


def shown(*options):
    return process([SHOT], "-hud off", *options)[0]


def warm(name="warm.cube"):
    return write_cube(name, lambda colours: colours**[0.8, 1, 1.25])


@pytest.mark.parametrize("name", ["x.cube", "x.png", "x.dds"])
def test_a_stage_lut_is_still_one_in_any_format(name):
    said = smashpost("lut convert", SUNSET, name).stderr + smashpost("lut convert", name, "back.nutexb").stderr
    assert "warning" not in said and b"slot for -lut: stage" in smashpost("lut info", name).stdout
    for lut in (name, "back.nutexb"):
        assert max_error(shown("-lut", lut), shown("-lut", SUNSET)) <= 1
    fails("lut correct -v error", name, "twice.nutexb", code=2, naming=[name, "stage LUT already"])


def test_the_mark_survives_a_text_editor():
    smashpost("lut correct", warm(), "x.cube")
    Path("saved.cube").write_text(Path("x.cube").read_text(), "utf-16", newline="\r\n")
    assert max_error(shown("-lut saved.cube"), shown("-stage-lut x.cube")) == 0


def test_a_display_lut_is_corrected_on_its_way_into_a_nutexb():
    said = smashpost("lut convert", warm(), "x.nutexb").stderr
    assert "lut correct" in said and "warning" not in said
    assert mean_error(shown("-lut x.nutexb"), shown("-lut warm.cube")) < 0.5
    smashpost("lut convert warm.cube -kind stage same.nutexb")
    assert mean_error(shown("-lut same.nutexb"), shown("-stage-lut warm.cube")) < 0.5


def test_a_small_display_strip_is_not_taken_for_a_stage_lut():
    smashpost("lut convert -size 16", warm(), "x.png")
    assert "warning" not in smashpost(write_image("in.png", SHOT), "-lut x.png out.png").stderr


@pytest.mark.parametrize("command", [f"convert {SUNSET}", "neutral", "bake -saturation 0.5"])
def test_no_nutexb_is_written_that_the_game_cannot_use(command):
    fails("lut", command, "-size 33 x.nutexb", code=2, naming=["16 nodes a side"])


def test_a_display_lut_the_sliders_and_a_matrix_all_apply_in_that_order():
    picture = noise(16, 16) // 2 + 60
    swap = "0,1,0,0,1,0,0,0,0,0,1,0,0,0,0,1"
    lut = write_cube("dim.cube", lambda colours: colours * [1, 0.8, 0.6])
    looked = picture * [1, 0.8, 0.6]
    expected = (looked + (looked @ [0.2126, 0.7152, 0.0722])[..., None]) / 2
    assert max_error(process([picture], "-colour-matrix", swap, "-saturation 0.5 -lut", lut),
                     expected[..., [1, 0, 2]]) <= 1

    Path("render.conf").write_text(f"cc.saturation: 0.5; cc.colorMatrix: [{swap}];")
    assert max_error(process([picture], "-config render.conf"), picture[..., [1, 0, 2]]) <= 1
    Path("render.conf").write_text('cc.saturation: 0.5; lut.enabled: 1; lut.file: "dim.cube";')
    assert max_error(process([picture], "-config render.conf"), looked) <= 1


def test_every_lut_of_a_stage_in_a_pack_is_used():
    usual = add_to_pack("spla_parking", SUNSET)
    for variant in ("daytime", "fes"):
        shutil.copy(usual, usual.with_name(f"color_grading_lut_{variant}.nutexb"))
    usual.unlink()
    smashpost("drop pack", write_image("shot.png", SHOT))
    names = ["spla_parking-normal-daytime", "spla_parking-normal-fes"]
    assert sorted(path.name for path in Path().glob("shot-*")) == [f"shot-{name}.png" for name in names]
    smashpost("preview shot.png -lut pack/stage/spla_parking page.html")
    assert all(f'alt="{name}"' in Path("page.html").read_text() for name in names)


def test_a_timeline_may_shout_and_an_empty_one_says_nothing():
    def graded(timeline, *options):
        Path("t.json").write_text(json.dumps(timeline))
        smashpost("in.mkv -ss 1.5 -t 1 -y -c:v ffv1 out.mkv", "-timeline t.json" if timeline else "", *options)
        return read_frames("out.mkv")

    write_evening()
    assert np.array_equal(graded({"Matches": [{"START": 2, "End": 5, "lut": None, "LUT": str(SUNSET)}]}),
                          graded({"matches": [{"start": 2, "end": 5, "lut": str(SUNSET)}]}))
    assert np.array_equal(graded({"version": 1, "matches": []}, "-lut", SUNSET), graded(None, "-lut", SUNSET))


def test_a_misspelt_setting_is_refused():
    Path("a.conf").write_text("grain: 0;\nsaturaton: 0.5;\n")
    fails("-config a.conf -dump-config", naming=["a.conf", "line 2", "saturation"])
    Path("a.cube").write_text("DOMAIN_MAXX 2 2 2\n" + warm().read_text())
    fails("lut info a.cube", naming=["a.cube", "line 1", "DOMAIN_MAX?"])


def settings_in(config):
    return [line for line in config.decode().splitlines() if line and not line.startswith("//")]


def test_a_saved_config_holds_only_what_differs():
    Path("a.conf").write_text("crf: 20;")
    saved = smashpost("-config a.conf -saturation 0.5 -contrast 1 -dump-config").stdout
    assert settings_in(saved) == ["version: 2;", "saturation: 0.5;", "crf: 20;"] and b"\n// contrast: 1;" in saved
    Path("a.conf").write_text("version: 3;")
    fails("-config a.conf -dump-config", naming=["a.conf", "later smashpost"])


@pytest.mark.parametrize("rest, kept", [
    ('backend: "auto"; threads: 0; lut-layout: "auto"; bloom-knee: 0.05; hdr-peak: 1000; hdr-white: 203;', False),
    ('backend: "auto"; threads: 0; lut-layout: "auto"; bloom-knee: 0.05; shutter: "auto";', True),
    ("", True),
])
def test_the_defaults_that_an_earlier_release_saved_follow_todays(rest, kept):
    Path("old.conf").write_text(f'hud: "off"; {rest}')
    found = settings_in(smashpost("-config old.conf -dump-config").stdout)
    assert ('hud: "off";' in found) == kept and not any("hdr" in line for line in found)
