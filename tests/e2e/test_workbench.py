"""The lut commands, -baked-lut, -lut-at, stages and preview."""

import os
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

import console_maths as maths
from arena import Arena
from make_clip import gameplay
from support import (CONSOLE, DATA, LUTS, SUNSET, SUNSET_CUBE, both_backends, fails, ffmpeg, max_error, mean_error,
                     needs_data, noise, process, read_frames, read_image, run, smashpost, write_cube, write_frames,
                     write_image, write_pfm)

NIGHT = LUTS / "night.nutexb"
PIXELS = noise(24, 32)


def warm(colours):
    """A smooth edit that clips nothing."""
    return 0.02 + 0.9 * (colours @ np.array([[0.9, 0.1, 0.0], [0.15, 0.8, 0.1], [0.0, 0.05, 0.75]])) ** [0.85, 1, 1.2]


def ocio(path, colour):
    return np.array(run("ociochecklut", path, *map(str, colour)).stdout.split()[-3:], float)


def agrees_with_ocio(path):
    colours = PIXELS[:1, :8]
    expected = np.clip([ocio(path, colour / 255) for colour in colours[0]], 0, 1) * 255
    return max_error(process([colours], "-display-lut", path)[0, 0], expected) < 1


@needs_data
def test_the_strip_converts_to_the_games_file():
    smashpost("lut convert", CONSOLE / "stage_strip.png", "out.nutexb")
    assert Path("out.nutexb").read_bytes() == (CONSOLE / "stage.nutexb").read_bytes()


@needs_data
@pytest.mark.parametrize("name", sorted(path.name for path in (DATA / "luts").glob("*")))
def test_every_public_lut_loads_and_agrees_with_its_peer(name):
    path = DATA / "luts" / name
    ours = process([PIXELS], "-display-lut", path)[0]
    if path.suffix in (".cube", ".3dl"):
        assert agrees_with_ocio(path)
    elif name.startswith("obs_"):
        cube = read_image(path).reshape(8, 64, 8, 64, 3).transpose(0, 2, 1, 3, 4).reshape(64, 64, 64, 3)
        assert mean_error(ours, maths.trilinear(cube, PIXELS / 255)) < 0.5
    elif name.startswith("hald"):
        ffmpeg("-i", write_image("in.png", PIXELS), "-i", path, "-lavfi haldclut peer.png")
        assert max_error(ours, read_image("peer.png")) <= 1
    else:
        assert max_error(ours, maths.default_curve(PIXELS / 255) * 255 if "default" in name else PIXELS) <= 2


@pytest.mark.parametrize("name, form", [("a.3dl", "flame"), ("a.csp", "cinespace"), ("a.spi3d", None),
                                        ("a.clf", Path("Academy/ASC Common LUT Format"))])
def test_opencolorio_formats_as_users_save_them(name, form):
    if form:
        run("ociobakelut --lut", write_cube("in.cube", warm), "--cubesize 17 --format", form, name)
    else:
        nodes = maths.identity_cube(9).reshape(-1, 3)
        np.savetxt(name, np.hstack([nodes * 8, warm(nodes)]), "%d %d %d %f %f %f", header="SPILUT 1.0\n3 3\n9 9 9",
                   comments="")
    assert agrees_with_ocio(Path(name))
    odd = Path("$HOME %PATH% " + name.upper())
    odd.write_text(Path(name).read_text(), "utf-16", newline="\r\n")
    assert np.array_equal(process([PIXELS], "-lut", odd), process([PIXELS], "-lut", name))
    odd.write_text(Path(name).read_text()[:900])
    fails("lut info", odd, naming=[odd])


def test_other_tools_read_what_it_writes():
    write_cube("in.cube", warm, 16)
    write_image("in.png", PIXELS)
    for options, peer in (("-size 33 out.cube", "-vf lut3d=out.cube"), ("-out-layout hald -size 64 out.png",
                                                                        "-i out.png -lavfi haldclut")):
        smashpost("lut convert in.cube", options)
        ffmpeg("-i in.png", peer, "peer.png")
        assert max_error(read_image("peer.png"), process([PIXELS], "-lut in.cube")[0]) <= 2
    smashpost("lut convert", SUNSET, "out.dds")
    assert np.array_equal(read_image("out.dds"), np.round(SUNSET_CUBE[0] * 255))


def test_info_neutral_and_mistakes():
    smashpost("lut neutral strip.png")
    assert np.array_equal(read_image("strip.png"), np.round(maths.identity_cube().reshape(16, 256, 3) * 255))
    assert re.search("smush.*16x16x16", smashpost("lut info strip.png").stdout.decode(), re.S)
    fails("lut convert strip.png -y strip.png", naming=["never overwritten"])
    fails("lut convert strip.png out.jpg", code=2, naming=[".cube"])
    fails("lut neutral -size 17 -out-layout hald out.png", code=2, naming=["-size 17"])
    fails("lut corect", code=2, naming=["did you mean correct"])


@needs_data
@pytest.mark.parametrize("command, files, most", [
    ("correct", ["edit_strip.png"], 1.55), ("fit", ["capture.jpg", "capture_edited.jpg"], 1.15)])
def test_an_edit_reaches_the_game(command, files, most):
    assert "warning" not in smashpost("lut", command, *[CONSOLE / name for name in files], "out.nutexb").stderr
    smashpost(CONSOLE / "capture.jpg", "-lut out.nutexb out.png")
    assert mean_error(read_image("out.png"), read_image(CONSOLE / "capture_edited.jpg")) <= most


@pytest.mark.parametrize("baked", [LUTS / "default.nutexb", SUNSET])
def test_correcting_no_edit_keeps_the_stages_look(baked):
    smashpost("lut correct", write_cube("edit.cube"), "-baked-lut", baked, "out.nutexb")
    scene = [(PIXELS / 255) ** 2]
    assert max_error(process(scene, "-bloom off -lut out.nutexb"), process(scene, "-bloom off -lut", baked)) <= 1


@pytest.mark.parametrize("name", ["out.cube", "out.png"])
def test_a_stage_lut_as_a_display_lut(name):
    smashpost("lut display", SUNSET, name)
    result = process([PIXELS], "-lut", name)[0]
    expected = maths.srgb(maths.final_pass(maths.undo(PIXELS / 255), SUNSET_CUBE)) * 255
    assert mean_error(result, expected) < 0.4
    assert max_error(result, expected) < 255 / 63  # One cell. The undo bends most in a channel's first, next to 0.


@pytest.mark.parametrize("name", ["out.nutexb", "out.cube"])
def test_a_fit_carries_over_to_other_content_and_honours_the_hud(name):
    arena = Arena(480, 270)
    before, hud = gameplay(arena, 0)
    write_image("before.png", before * 255)
    write_image("after.png", np.where(hud[..., None] > 0, noise(270, 480), warm(before) * 255))
    write_image("hud.png", hud[..., None].repeat(3, axis=2) * 255)
    assert "not a pure colour change" in smashpost("lut fit before.png after.png", name).stderr
    message = smashpost("lut fit before.png after.png -hud hud.png -y", name).stderr
    assert "warning" not in message and float(re.search(r"mean error ([\d.]+)", message)[1]) < 1
    later = gameplay(arena, 1.7)[0]
    for other in (later, later[..., [1, 2, 0]]):  # The second has hues that the first frame lacks.
        other = np.round(other * 255).astype(np.uint8)
        assert mean_error(process([other], "-lut", name)[0], warm(other / 255) * 255) < 3
    fails("lut fit before.png", write_image("small.png", PIXELS), "new.cube", naming=["small.png", "32x24"])


@both_backends
def test_a_baked_lut_is_undone(backend):
    baked = maths.stage_lut_for(warm)
    Path("baked.nutexb").write_bytes(maths.nutexb(baked))
    scene = np.random.default_rng(2).uniform(0, 0.75, (48, 64, 3)) ** 2.2
    capture = np.round(maths.srgb(maths.final_pass(scene, baked)) * 255).astype(np.uint8)
    unclipped = capture.max(axis=-1) < 255
    result = process([capture], "-baked-lut baked.nutexb -backend", backend, "-lut", SUNSET)[0]
    assert mean_error(result[unclipped], maths.srgb(maths.final_pass(scene, SUNSET_CUBE))[unclipped] * 255) < 1.5
    assert max_error(process([PIXELS], "-baked-lut", LUTS / "default.nutexb", "-backend", backend, "-lut", SUNSET),
                     process([PIXELS], "-lut", SUNSET)) <= 1


def test_a_baked_lut_that_folds_colours_gets_a_warning():
    for name, warns in (("handheld", True), ("sunset", False)):
        message = smashpost(write_image("in.png", PIXELS), "-baked-lut", LUTS / f"{name}.nutexb", "-lut", NIGHT,
                            "-f null -").stderr
        assert ("cannot be recovered" in message) == warns


@both_backends
def test_luts_switch_and_fade_along_a_clip(backend):
    write_cube("warm.cube", warm)
    frames = [PIXELS] * 9
    sunset, night, edit = (process([PIXELS], "-lut", lut)[0] for lut in (SUNSET, NIGHT, "warm.cube"))
    cut = process(frames, "-backend", backend, "-lut", SUNSET, "-lut-at 0.5=warm.cube -lut-at 0.7=off -lut-at",
                  Path(f"0.2={NIGHT}"), rate=10)
    assert max_error(cut, [sunset] * 2 + [night] * 3 + [edit] * 2 + [PIXELS] * 2) <= 1
    fade = process(frames, "-backend", backend, "-lut-at 0.2=warm.cube -lut-fade 0.4", rate=10)
    assert max_error(fade, [PIXELS + (edit - PIXELS) * np.clip((i - 2) / 4, 0, 1) for i in range(9)]) <= 1


def test_a_cue_counts_from_the_start_of_a_late_recording():
    write_frames("in.mkv", [PIXELS] * 6, "-c:v ffv1 -output_ts_offset 100")
    smashpost("in.mkv -c:v ffv1 out.mkv -lut-at", Path(f"0.05={NIGHT}"))
    assert [max_error(frame, PIXELS) > 1 for frame in read_frames("out.mkv")] == [False] * 3 + [True] * 3


def test_stages_shows_each_step_of_the_maths():
    scene = Arena(320, 180).frame(0)[0]
    smashpost("stages", write_pfm("in.pfm", scene), "-lut", SUNSET, "out.png")
    lit = scene + maths.bloom(scene)
    final = maths.final_pass(lit, SUNSET_CUBE)
    sheet = read_image("out.png")
    for i, expected in enumerate([scene, lit - scene, lit, final / maths.GAIN ** 2.2, final]):
        assert mean_error(sheet[36:216, 8 + 328 * i:328 + 328 * i], maths.srgb(expected) * 255) < 0.5
        assert sheet[:36, 8 + 328 * i:108 + 328 * i].max() > 200


def test_plot_shows_the_luts_grey_axis():
    smashpost("lut plot", SUNSET, "out.png")
    greys = np.linspace(0, 1, 480)[:, None] * np.ones(3)
    assert max_error(read_image("out.png")[515, 1032:1512], maths.trilinear(SUNSET_CUBE, greys) * 255) < 1


@pytest.fixture
def browser():
    if not shutil.which("chromium"):
        pytest.skip("this system has no chromium package")
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-background-networking",
                 "disable-component-update", "disable-sync", "host-resolver-rules=MAP * ~NOTFOUND",
                 f"user-data-dir={Path('profile').absolute()}", *["no-sandbox"] * (os.geteuid() == 0)):
        options.add_argument(f"--{flag}")
    with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as driver:
        yield driver


@pytest.mark.posix
def test_the_preview_page_in_chromium(browser):
    markup = '"><img src=x onerror=document.title=1><script>@&amp;'
    grey = np.full((90, 160, 3), 120, np.uint8)
    shutil.copy(NIGHT, f"{markup}.nutexb")
    smashpost("preview", write_image(f"{markup}.png", grey), "-lut", SUNSET, "-lut", Path(f"{markup}.nutexb"),
              "out.html")
    browser.get(Path("out.html").absolute().as_uri())
    assert browser.title == f"{markup}.png" and len(browser.find_elements(By.TAG_NAME, "img")) == 3
    assert [button.text
            for button in browser.find_elements(By.TAG_NAME, "button")] == ["sunset.nutexb", f"{markup}.nutexb"]
    slider = browser.find_element(By.TAG_NAME, "input")
    sunset, night = (process([grey], "-lut", lut)[0, 0, 0] for lut in (SUNSET, NIGHT))
    for key, left, right in ((Keys.SHIFT, grey[0, 0], sunset), (Keys.ARROW_RIGHT, grey[0, 0], night),
                             (Keys.HOME, night, night), (Keys.ARROW_LEFT, sunset, sunset), (Keys.END, grey[0, 0],
                                                                                            grey[0, 0])):
        slider.send_keys(key)
        browser.find_element(By.TAG_NAME, "figure").screenshot("shown.png")
        assert max_error(read_image("shown.png")[45, [20, 140]], [left, right]) <= 1
