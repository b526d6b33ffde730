"""The frei0r plugin in MLT, the engine of Kdenlive and Shotcut. The command line says what is right."""

import ctypes
import os
import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from support import (BUILD, LUTS, ROOT, SUNSET, max_error, mean_error, noise, process, run, wait_for, words,
                     write_frames, write_image)

pytestmark = pytest.mark.whole_build
FILES = ROOT / "filters" / "frei0r"
TO_PIPE = "-consumer avformat:out f=rawvideo vcodec=rawvideo pix_fmt=rgba mlt_image_format=rgba an=1"
SCENE = np.kron(noise(12, 24), np.ones((8, 8, 1), np.uint8))
FRAMES = np.array([np.clip(SCENE[:, i:i + 128] + noise(96, 128, seed=i) / 16, 0, 255) for i in range(10)], np.uint8)


@pytest.fixture(autouse=True)
def clip(in_scratch_folder, monkeypatch):
    monkeypatch.setenv("FREI0R_PATH", str(BUILD / "frei0r"))
    monkeypatch.setenv("QT_QPA_PLATFORM", "offscreen")
    monkeypatch.setenv("MLT_SLICES_COUNT", "4")
    Path("profile").write_text("description=test\ncolorspace=709\n"
                               "frame_rate_num=25\nframe_rate_den=1\nwidth=128\nheight=96\nprogressive=1\n"
                               "sample_aspect_num=1\nsample_aspect_den=1\ndisplay_aspect_num=4\ndisplay_aspect_den=3\n")
    write_frames("in.mov", FRAMES, "-c:v png", rate=25)


def render(*project, consumer="", code=0):
    """MLT starts its export thread before it marks the export as running, and a thread that gets ahead ends it with no
    frames and exit code 0. So the output is a pipe, which holds that thread until melt has printed a position."""
    Path("out").unlink(missing_ok=True)
    os.mkfifo("out")
    log = Path("log")
    keyboard, terminal = os.openpty()  # Without a terminal melt prints no positions.
    with log.open("wb") as errors:
        export = subprocess.Popen(words(["melt", *project, TO_PIPE, consumer]), stdin=terminal, stderr=errors)
    try:
        wait_for(lambda: b"Current Position" in log.read_bytes() or export.poll() is not None)
        assert export.poll() is None, log.read_text()
        pixels = run("cat out").stdout
        assert export.wait(120) == code, log.read_text()
    finally:
        export.kill()
        os.close(keyboard)
        os.close(terminal)
    return np.frombuffer(pixels, np.uint8).reshape(-1, 96, 128, 4)[..., :3], log.read_text()


def melt(*properties, **options):
    return render("-profile ./profile in.mov -attach frei0r.smashpost", Path(f"0={SUNSET}"), *map(Path, properties),
                  **options)


@pytest.mark.parametrize(
    "properties, options",
    [([], ""), (["1=-lut-strength 0.5 -aa fxaa"], "-lut-strength 0.5 -aa fxaa"),
     (["2=0.5", "4=0,0,40,20", "7=fxaa", "vignette=0.7"], "-lut-strength 0.5 -hud 0,0,40,20 -aa fxaa -vignette 0.7")])
@pytest.mark.parametrize("threads, consumer", [([], ""), (["threads=0"], "real_time=-3")])
def test_melt_gives_the_command_lines_frames(properties, options, threads, consumer):
    assert max_error(melt(*properties, *threads, consumer=consumer)[0], process(FRAMES, "-lut", SUNSET, options)) <= 1


@pytest.mark.parametrize("stored", ["7=smaa-t2x", "1=-aa taa+fxaa"])
def test_a_project_with_a_former_name_of_taa_opens_as_taa(stored):
    frames = melt(stored)[0]
    assert max_error(frames, melt("7=taa")[0]) == 0 and max_error(frames, melt()[0]) > 0


def test_files_beside_a_saved_project_are_found_from_another_folder():
    home = Path("project").absolute()
    home.mkdir()
    files = [shutil.copy(SUNSET, home), shutil.copy(LUTS / "night.nutexb", home),
             write_image(home / "hud.png", np.repeat(noise(6, 8, 1), 3, 2))]
    pickers = ElementTree.parse(FILES / "frei0r_smashpost.xml").findall("parameter[@type='url']")
    run("melt -silent -profile ./profile", Path("in.mov").absolute(), "-attach frei0r.smashpost",
        *(Path(f"{picker.get('name')}={file}") for picker, file in zip(pickers, files, strict=True)),
        "-consumer xml:project/a.mlt", Path(f"root={home}"))
    assert ">sunset.nutexb<" in (home / "a.mlt").read_text()
    expected = process(FRAMES, "-lut", files[0], "-baked-lut", files[1], "-hud", files[2])
    assert max_error(render(home / "a.mlt")[0], expected) <= 1


def test_a_slider_follows_its_keyframes():
    frames, _ = melt("2=0=0;8=1")
    for index in (0, 4, 8):
        assert max_error(frames[index], process(FRAMES[index:][:1], "-lut", SUNSET, f"-lut-strength {index / 8}")) <= 1


def test_an_option_string_that_mlt_has_eaten_fails_the_render():
    assert "-lut-strength 0.5" in melt("1=lut_strength=0.5", code=1)[1]


def test_taa_is_right_in_order_and_plainly_off_in_parallel():
    with_past = process(FRAMES, "-lut", SUNSET, "-aa taa -taa-lookahead 0", rate=25)
    alone = np.concatenate([process([frame], "-lut", SUNSET, "-aa taa") for frame in FRAMES])
    assert mean_error(with_past, alone) > 0.3
    assert max_error(melt("7=taa", "threads=0", consumer="real_time=-1")[0], with_past) <= 1
    frames, message = melt("7=taa", consumer="real_time=-3")
    assert "are off" in message and max_error(frames, alone) <= 1


def test_times_are_seconds_after_a_seek():
    plugin = ctypes.CDLL(BUILD / "frei0r" / "smashpost.so")
    plugin.f0r_construct.restype = ctypes.c_void_p
    instance = ctypes.c_void_p(plugin.f0r_construct(128, 96))
    plugin.f0r_set_param_value(instance, ctypes.byref(ctypes.c_char_p(f"lut_at=30={LUTS}/night.nutexb".encode())), 1)
    picture = np.dstack([FRAMES[0], np.full((96, 128), 255, np.uint8)])
    result = np.empty_like(picture)
    night = process(FRAMES[:1], "-lut", LUTS / "night.nutexb")[0]
    for time, expected in [(0, FRAMES[0]), (60, night), (3, FRAMES[0]), (45, night)]:
        plugin.f0r_update(instance, ctypes.c_double(time), picture.ctypes, result.ctypes)
        assert max_error(result[..., :3], expected) <= 1
    plugin.f0r_destruct(instance)


def test_the_editors_files_agree_with_the_plugin(monkeypatch):

    def parameters():
        text = run("melt -query filter=frei0r.smashpost").stdout.decode()
        return dict(re.findall(r"- identifier: (\S+)\n(.*?)(?=  - identifier|\Z)", text, re.S))

    shutil.copytree("/usr/share/mlt-7/frei0r", "data/frei0r", ignore=shutil.ignore_patterns("*smashpost*"))
    monkeypatch.setenv("MLT_DATA", str(Path("data").absolute()))
    own = {re.search("title: (.*)", text)[1] if int(key) > 10 else key: text for key, text in parameters().items()}
    shutil.copy(FILES / "filter_frei0r.smashpost.yml", "data/frei0r")
    shipped = parameters()
    assert own.keys() == shipped.keys() and "fileopen" in shipped["0"]
    reference = (ROOT / "docs" / "options.md").read_text()
    for control in ElementTree.parse(FILES / "frei0r_smashpost.xml").iter("parameter"):
        key = control.get("name")
        assert ("type: float" in own[key]) == ("type: float" in shipped[key]) == (control.get("type") == "animated")
        assert f'key: "{key}"' in (FILES / "shotcut" / "ui.qml").read_text()
        if choices := control.get("paramlist"):
            row = re.search(rf"^\| `-{re.search('title: (.*)', own[key])[1]} .*", reference, re.M)[0]
            assert all(choice in row for choice in choices.split(";"))
