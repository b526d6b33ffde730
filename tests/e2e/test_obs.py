"""The OBS filter, in real libobs. The command line says what is right."""

import json
import os
import shutil
import time
from pathlib import Path

import numpy as np
import pytest

import console_maths as maths
import obs_studio
from obs_host import obs_host
from support import (BUILD, CONSOLE, LUTS, SUNSET, max_error, mean_error, needs_data, noise, process, read_frames,
                     read_image, smashpost, wait_for, write_image)

pytestmark = pytest.mark.whole_build
NIGHT = LUTS / "night.nutexb"
PIXELS = np.kron(noise(24, 32), np.ones((4, 4, 1), np.uint8))


@pytest.fixture
def obs():
    with obs_host(BUILD, Path.cwd()) as host:
        yield host


def start(obs, picture=PIXELS, **settings):
    obs.ask("source", "image_source", {"file": str(write_image("in.png", picture).absolute()), "linear_alpha": True})
    obs.ask("filter", "smashpost_filter", {
        name: str(value) if isinstance(value, Path) else value
        for name, value in settings.items()
    })


def shows(obs, *options, picture=PIXELS):
    """Waits until the filter gives the command line's picture, and returns what it gives."""
    expected = process([picture], *options)[0]
    wait_for(lambda: mean_error(obs.picture()[..., :3], expected) < 0.5)
    assert np.percentile(np.abs(obs.picture()[..., :3] - expected), 99) <= 2
    return obs.picture()


def test_each_property_does_what_its_option_does(obs):
    start(obs, lut=SUNSET)
    shows(obs, "-lut", SUNSET)
    obs.ask("set", {"lut_strength": 0.5, "baked_lut": str(NIGHT)})
    shows(obs, "-lut", SUNSET, "-lut-strength 0.5 -baked-lut", NIGHT)
    smashpost("lut convert", NIGHT, "night.cube")
    obs.ask("set", {"lut": "night.cube", "lut_strength": 1, "baked_lut": "", "hud": "0,0,64,40+100,80,28,16"})
    assert max_error(shows(obs, "-lut night.cube -hud 0,0,64,40+100,80,28,16")[:40, :64, :3], PIXELS[:40, :64]) <= 1
    obs.ask("set", {"hud_mask": str(write_image("mask.png", np.repeat(noise(6, 8, 1), 3, 2)))})
    shows(obs, "-lut night.cube -hud mask.png")
    properties = obs.properties()
    assert obs.ask("name", "smashpost_filter") == ["Smash stage LUT"] and "status" not in properties
    assert properties["lut_strength"].split("|")[1] in " ".join(smashpost("-help full").stdout.decode().split())


def test_a_mask_is_straight_at_a_width_that_is_no_multiple_of_four(obs):
    picture = PIXELS[:, :126]
    start(obs, picture, lut=SUNSET, hud="20,10,30,70")
    shows(obs, "-hud 20,10,30,70 -lut", SUNSET, picture=picture)


@pytest.mark.parametrize("options", [{"bloom_threshold": "0.1"}, {"source": "render", "hud": "0,0,100,60"}])
def test_the_games_bloom(obs, options):
    picture = np.zeros((180, 320, 3), np.uint8) + np.uint8([40, 60, 90])
    picture[50:90, 80:200] = (255, 240, 200)
    flags = [f"-{name}={value}" for name, value in options.items()]
    start(obs, picture, lut=SUNSET, bloom=True, **options)
    result = shows(obs, "-bloom game -lut", SUNSET, *flags, picture=picture)
    assert mean_error(result[..., :3], process([picture], "-bloom off -lut", SUNSET, *flags)[0]) > 2


def test_a_saved_file_is_reloaded_and_a_bad_one_keeps_the_last_look(obs):
    lut = Path(shutil.copy(SUNSET, "<b>stage.nutexb"))
    start(obs, lut=lut)
    before = shows(obs, "-lut", SUNSET)
    for harm in (lambda: lut.write_bytes(NIGHT.read_bytes()[:5000]), lut.unlink, lambda: os.mkfifo(lut)):
        status = obs.properties().get("status")
        harm()
        wait_for(lambda: obs.properties().get("status") != status)
        assert "&lt;b>stage.nutexb: " in obs.properties()["status"] and np.array_equal(obs.picture(), before)

    assert obs.log().count("<b>stage.nutexb: ") >= 2
    os.replace(shutil.copy(NIGHT, "new"), lut)
    shows(obs, "-lut", NIGHT)
    wait_for(lambda: "status" not in obs.properties())


def test_a_message_waits_for_a_pause_in_typing(obs):
    start(obs, lut=SUNSET)
    for typed in ("25", "25,", "25,4"):
        obs.ask("set", {"hud": typed})
        wait_for(lambda: f"{typed}: " in obs.properties().get("status", ""))
    assert obs.ask("refreshes") == ["0"]
    wait_for(lambda: obs.ask("refreshes") == ["1"])


def test_hotkeys_step_with_a_fade_and_the_choice_is_saved(obs):
    for name, lut in (("A", SUNSET), ("b", NIGHT), ("c", LUTS / "handheld.nutexb")):
        Path("stages", name).mkdir(parents=True)
        shutil.copy(lut, f"stages/{name}/color_grading_lut.nutexb")
    start(obs, lut="stages/A/color_grading_lut.nutexb", lut_folder="stages", lut_fade=2)
    first, second = shows(obs, "-lut", SUNSET)[..., :3], process([PIXELS], "-lut", NIGHT)[0]
    assert obs.ask("press", "smashpost.next") == ["1"]

    def part_way():
        seen = obs.picture()[..., :3]
        share = mean_error(seen, first) / mean_error(second, first)
        assert mean_error(seen, first + (second - first) * share) < 1
        return 0.2 < share < 0.8

    wait_for(part_way)
    obs.ask("set", {"lut_fade": 0})
    obs.ask("reopen")
    shows(obs, "-lut", NIGHT)
    for _ in range(2):
        assert obs.ask("press", "smashpost.previous") == ["1"]
    shows(obs, "-lut", LUTS / "handheld.nutexb")
    obs.ask("remove")
    assert obs.ask("press", "smashpost.next") == ["0"]


def test_two_filters_on_one_source_each_apply_their_own_look(obs):
    start(obs, lut=SUNSET, hud="0,0,64,40")
    first = shows(obs, "-hud 0,0,64,40 -lut", SUNSET)[..., :3].astype(np.uint8)
    obs.ask("filter", "smashpost_filter", {"lut": str(NIGHT)})
    shows(obs, "-lut", NIGHT, picture=first)


def test_alpha_is_kept(obs):
    alpha = np.repeat([0, 128, 255], 32)[:, None, None].repeat(128, 1)
    start(obs, np.dstack([PIXELS, alpha]), lut=SUNSET)
    expected = process([PIXELS], "-lut", SUNSET)[0]
    wait_for(lambda: mean_error(obs.picture()[64:, :, :3], expected[64:]) < 0.5)
    result = obs.picture()
    assert np.array_equal(result[..., 3:], alpha) and result[:32].max() == 0
    assert mean_error(maths.linearise(result[32:64, :, :3] / 255),
                      maths.linearise(expected[32:64] / 255) * 128 / 255) < 0.005


def test_an_hdr_source_passes_through_with_a_message(obs):
    obs.ask("source", "hdr_source", {})
    before = obs.picture()
    obs.ask("filter", "smashpost_filter", {"lut": str(SUNSET)})
    wait_for(lambda: "HDR" in obs.properties().get("status", ""))
    time.sleep(0.3)
    assert np.array_equal(obs.picture(), before) and before.max() > 0 and "HDR" in obs.log()


def test_an_sdr_source_on_an_hdr_canvas_is_graded(obs):
    obs.ask("hdr_canvas")
    start(obs, lut=SUNSET)
    shows(obs, "-lut", SUNSET)


@pytest.fixture
def obs_that_draws_at_once(monkeypatch):
    """With threads of its own, Mesa's software driver queues its drawings, and each place in that queue keeps its last
    textures until it is used again. How many dead tables that holds depends on how busy the machine has been."""
    monkeypatch.setenv("LP_NUM_THREADS", "0")
    with obs_host(BUILD, Path.cwd()) as host:
        yield host


def test_adding_and_removing_it_200_times_leaks_nothing(obs_that_draws_at_once):
    obs = obs_that_draws_at_once
    start(obs, lut=SUNSET)
    graded = shows(obs, "-lut", SUNSET)

    def usage_after(rounds):
        for index in range(rounds):
            obs.ask("remove")
            obs.ask("filter", "smashpost_filter", {"lut": str(SUNSET), "bloom": index % 20 == 1, "hud": "0,0,1,1"})
            if index % 4 < 2:  # The others go while they are still baking.
                wait_for(lambda: mean_error(obs.picture(), graded) < 1)
        obs.ask("remove")
        usage = [
            *map(int, obs.ask("memory")),
            *(len(os.listdir(f"/proc/{obs.process.pid}/{part}")) for part in ("fd", "task"))
        ]
        obs.ask("filter", "smashpost_filter", {})
        return np.array(usage)

    before = usage_after(8)
    blocks, heap, files, threads = usage_after(200) - before
    assert (blocks, files, threads) == (0, 0, 0) and abs(heap) < 1 << 18  # One table is 2 MiB.


@needs_data
def test_obs_itself_records_the_command_lines_picture_and_reopens_its_collection():
    home = Path.cwd()
    smashpost(CONSOLE / "capture.jpg", "capture.png")
    smashpost("capture.png -lut", CONSOLE / "stage.nutexb", "-hud 0,900,1920,180 expected.png")
    settings = {"lut": str(CONSOLE.resolve() / "stage.nutexb"), "hud": "0,900,1920,180"}
    collection = obs_studio.prepare(home, BUILD / "obs" / "smashpost-obs.so", home / "capture.png", "1920x1080",
                                    settings)
    for _ in range(2):
        with obs_studio.running(home, "--startrecording"):
            wait_for(lambda: any(path.stat().st_size > 8e6 for path in home.glob("*.avi")))
        recording, = home.glob("*.avi")
        assert mean_error(read_frames(recording)[-2], read_image("expected.png")) <= 1.0
        recording.unlink()
        saved = json.loads(collection.read_text())
        source, = (source for source in saved["sources"] if source["name"] == "Capture")
        assert "transitions" in saved and source["filters"][0]["settings"] == settings  # OBS has written it anew.
        assert "smashpost.next" in source["hotkeys"]
