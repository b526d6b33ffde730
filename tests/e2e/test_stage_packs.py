"""`-lut` with a mod pack. The sample match is on no real stage, so test_real_broadcasts.py tests recognition."""

import json
from pathlib import Path

import numpy as np
import pytest

from drawn_matches import RATE, one_shot, shots, write_evening
from packs import add_to_pack
from support import LUTS, SUNSET, fails, probe, process, read_frames, read_image, smashpost, write_image

NIGHT = LUTS / "night.nutexb"
HANDHELD = LUTS / "handheld.nutexb"


@pytest.fixture(autouse=True)
def pack(in_scratch_folder):
    add_to_pack("poke_stadium2", SUNSET)
    add_to_pack("poke_stadium2", NIGHT, "battle")
    add_to_pack("animal_village", HANDHELD, "battle")
    add_to_pack("battlefield", NIGHT, "normal_s01")


def write_timeline(*stages):
    spans = ({"start": 2, "end": 3}, {"start": 4, "end": 4.2}, {"start": 7.5, "end": 8})
    Path("t.json").write_text(json.dumps({"matches": [span | {"stage": stage} for span, stage in zip(spans, stages)]}))


@pytest.mark.parametrize("stage, form, lut", [
    ("poke_stadium2", "auto", SUNSET), ("POKÉMON STADIUM 2", "normal", SUNSET), ("pokemon stadium 2", "battle", NIGHT),
    ("Smashville", "auto", HANDHELD), ("Small Battlefield", "auto", NIGHT)])
def test_a_stage_that_is_named_gets_its_lut_in_a_still_and_in_a_pipe(stage, form, lut):
    picture = one_shot(640, 360)[0]
    options = ("-lut pack -stage", Path(stage), "-stage-form", form)
    expected = process([picture], "-lut", lut)[0]
    smashpost(write_image("in.png", picture), *options, "out.png")
    assert np.array_equal(read_image("out.png"), expected)
    assert np.array_equal(process([picture], *options)[0], expected)


@pytest.mark.parametrize("options, cause", [("", "its stage is not recognised"),
                                            ("-stage end", "pack has no LUT for Final Destination"),
                                            ("-stage smashville -stage-form normal", "Smashville in its normal form")])
def test_a_match_with_no_lut_is_left_and_one_line_says_why(options, cause):
    write_evening(frames=shots()[0][10:40])
    said = smashpost("in.mkv -lut pack", options, "-c:v ffv1 out.mkv").stderr
    assert options or "each stage's LUT from pack" in said
    warnings = [line for line in said.splitlines() if "warning" in line]
    assert len(warnings) == 1 and "match 1, at 0:01" in warnings[0] and cause in warnings[0]
    assert np.array_equal(read_frames("out.mkv"), shots()[0][10:40])


def test_a_timeline_gives_each_match_its_stage_and_names_its_chapter_and_its_file():
    write_timeline("Pokémon Stadium 2", "animal_village", "poke_stadium2")
    smashpost(write_evening(), "-lut pack -timeline t.json -c:v ffv1 out.mkv")
    result = read_frames("out.mkv")
    for part, lut in ((np.s_[20:30], SUNSET), (np.s_[40:42], HANDHELD)):
        assert np.array_equal(result[part], process(shots()[0][part], "-lut", lut, rate=RATE))
    assert [chapter["tags"]["title"] for chapter in probe("out.mkv")["chapters"]] == [
        "Match 1: Pokémon Stadium 2", "Match 2: Smashville", "Match 3: Pokémon Stadium 2"]
    smashpost("in.mkv -lut pack -timeline t.json -c:v ffv1 set-{stage}.mkv")
    assert {path.name for path in Path().glob("set-*")} == {
        "set-Pokémon Stadium 2.mkv", "set-Smashville.mkv", "set-Pokémon Stadium 2 (2).mkv"}
    assert np.array_equal(read_frames("set-Smashville.mkv"), result[40:42])


def test_a_batch_names_stages_and_is_redone_when_the_pack_changes():
    write_evening()
    write_timeline("animal_village", None)
    batch = "batch in.mkv -o out -lut pack -timeline t.json -c:v ffv1 -name {match}-{stage}.mkv"
    assert "1 done" in smashpost(batch).stderr and "1 skipped" in smashpost(batch).stderr
    assert {path.name for path in Path("out").glob("*.mkv")} == {"1-Smashville.mkv", "2-Unknown stage.mkv"}
    add_to_pack("animal_village", SUNSET)
    assert "1 done" in smashpost(batch).stderr
    assert np.array_equal(read_frames("out/1-Smashville.mkv"), process(shots()[0][20:30], "-lut", SUNSET, rate=RATE))


def test_mistakes_are_explained():
    write_image("in.png", one_shot(640, 360)[0])
    Path("empty").mkdir()
    fails("in.png -lut empty out.png", naming=["empty", "not a mod pack"])
    fails("in.png -lut pack -stage smashvile out.png", code=2, naming=["-stage", "did you mean Smashville?"])
    fails("in.png -lut pack -lut-at 1=off out.png", code=2, naming=["-lut-at", "mod pack"])
    fails("lut bake -lut pack out.cube", code=2, naming=["-stage"])
    broken = add_to_pack("end", SUNSET)
    broken.write_bytes(SUNSET.read_bytes()[:500])
    fails("in.png -lut pack out.png", naming=[broken])
