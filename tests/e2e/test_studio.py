"""The real window under Xvfb, at 1280x720, worked with real clicks and keys."""

import json
import os
import re
import shlex
import shutil
import time
from pathlib import Path

import numpy as np
import pytest

from drawn_matches import MATCHES, RATE, one_shot, shots, write_evening
from dropping import drop_on
from studio_driver import opened
from support import (BUILD, LUTS, SUNSET, ffmpeg, frame_times, make_clip, max_error, mean_error, noise, read_frames,
                     read_image, run, smashpost, unmarked_strip, write_cube, write_frames, write_image)

pytestmark = pytest.mark.whole_build
STUDIO = BUILD / "smashpost-studio"
NIGHT = LUTS / "night.nutexb"


def by_command(*words):
    smashpost(*words, "-y expected.png")
    return read_image("expected.png")


def wait_to_show(studio, picture):
    # The key for the actual size does nothing until there is a picture, whose file the title then names.
    studio.wait_until(lambda: re.search(r"\.(png|mkv) - smashpost studio$", studio.title()))
    studio.keys("1")
    studio.wait_until(lambda: studio.shows(picture))


def save(studio, keys, title, path):
    """Accepts the name that the dialog offers, which must be `path`."""
    studio.keys(keys)
    studio.wait_for_title(title)
    studio.keys("Return")
    studio.wait_until(lambda: Path(path).exists() and "Exporting" not in studio.title())


def test_it_shows_what_the_command_writes_and_follows_the_luts_file():
    shot = write_image("対戦.png", one_shot(640, 360)[0])
    shutil.copy(SUNSET, "stage.nutexb")
    with opened(STUDIO, "stage.nutexb", shot) as studio:
        studio.wait_for_title("対戦.png")
        sunset = by_command(shot, "-lut", SUNSET)
        wait_to_show(studio, sunset)
        Path("stage.nutexb").write_bytes(NIGHT.read_bytes()[:5000])
        studio.wait_for_title("Problem")
        assert studio.shows(sunset)
        shutil.copy(NIGHT, "stage.nutexb")
        wait_to_show(studio, by_command(shot, "-lut", NIGHT))
        assert "Problem" not in studio.title()
        studio.keys("Up")
        wait_to_show(studio, read_image(shot))


def test_a_slider_changes_the_picture_and_all_that_is_saved():
    shot = write_image("it's.png", noise(90, 160))
    with opened(STUDIO, shot, SUNSET) as studio:
        studio.wait_for_title("it's.png")
        studio.drag((1200, 204), (1050, 204))  # Saturation, to its left end.
        grey = by_command(shot, "-lut", SUNSET, "-saturation 0")
        wait_to_show(studio, grey)
        studio.keys("ctrl+q")
        studio.wait_for_title("Question")
        studio.keys("Escape")
        studio.wait_for_title("it's.png")

        studio.keys("ctrl+shift+c")
        studio.wait_until(lambda: studio.tool("xclip", "-o", "-selection", "clipboard"))
        line = studio.tool("xclip", "-o", "-selection", "clipboard").decode()
        smashpost(*map(Path, shlex.split(line)[1:]))
        assert max_error(read_image("it's-sunset.png"), grey) == 0
        save(studio, "ctrl+f", "Export", "it's-sunset (2).png")
        assert max_error(read_image("it's-sunset (2).png"), grey) == 0
        save(studio, "ctrl+l", "Save the look", "it's.nutexb")
        assert mean_error(by_command(shot, "-lut it's.nutexb"), grey) < 1.5
        save(studio, "ctrl+s", "Save the settings", "it's.conf")
        assert max_error(by_command(shot, "-config it's.conf"), grey) == 0
        studio.keys("ctrl+q")
        assert studio.process.wait(60) == 0


def test_it_steps_plays_with_sound_and_exports_a_range():
    frames = [noise(90, 160, seed=seed) for seed in range(20)]
    write_frames("in.mkv", frames, "-f lavfi -i sine=440:d=1 -c:v ffv1 -c:a aac", rate=20)
    with opened(STUDIO, "in.mkv", SDL_AUDIODRIVER="disk", SDL_DISKAUDIOFILE="heard.raw") as studio:
        studio.wait_for_title("in.mkv")
        for keys, number in (("Right Right Right Right", 4), ("Left", 3), ("i Right Right", 5)):
            studio.keys(*keys.split())
            wait_to_show(studio, frames[number])
        studio.keys("o")
        save(studio, "ctrl+r", "Export", "in-smashpost.mp4")
        exported = read_frames("in-smashpost.mp4")
        assert [np.argmin([mean_error(one, frame) for frame in frames]) for one in exported] == [3, 4, 5]
        studio.keys("space")
        wait_to_show(studio, frames[-1])
        studio.wait_until(lambda: Path("heard.raw").stat().st_size > 0)
    heard = np.fromfile("heard.raw", np.float32)[::2]
    assert np.argmax(np.abs(np.fft.rfft(heard, 48000))) == pytest.approx(440, abs=3)


def test_a_matchs_edge_is_dragged_and_saved_and_exported():
    write_evening()
    seconds = len(shots()[0]) / RATE
    (start, end), left, right = MATCHES[0], 269, 1017

    def place(time):
        return round(left + time / seconds * (right - left)), 673

    with opened(STUDIO, "in.mkv", SUNSET) as studio:
        studio.wait_for_title("in.mkv")
        studio.drag(place(start), place((start + end) / 2))
        studio.click(*place(end - 0.3), button=3)
        studio.click(place(end - 0.3)[0] + 60, 676)  # The menu's second row gives the match that LUT.
        save(studio, "ctrl+t", "Save the matches", "in.json")
        match = json.loads(Path("in.json").read_text())["matches"][0]
        assert (match["start"], match["end"]) == pytest.approx(((start + end) / 2, end), abs=2 / RATE)
        assert Path(match["lut"]).resolve() == SUNSET.resolve()
        studio.click(*place(end - 0.3))
        time.sleep(0.5)
        save(studio, "ctrl+m", "Export", "in-sunset.mp4")
    assert len(frame_times("in-sunset.mp4")) == round((match["end"] - match["start"]) * RATE)


def test_an_export_can_be_cancelled_and_closing_asks_about_it():
    ffmpeg("-stream_loop 600 -i", make_clip("short.mkv", size="640x360", sound=False), "-c copy in.mkv")
    Path("slow.conf").write_text('aa = "taa";\n')
    with opened(STUDIO, "in.mkv", "slow.conf") as studio:
        studio.wait_until(lambda: "in.mkv" in studio.title())
        studio.keys("ctrl+e")
        studio.wait_for_title("Export")
        studio.keys("Return")
        studio.wait_for_title("Exporting")
        studio.keys("ctrl+q")
        studio.wait_for_title("Question")
        studio.keys("Escape")
        studio.wait_for_title("Exporting")
        studio.keys("Escape")
        studio.wait_until(lambda: "Exporting" not in studio.title())
        assert "Problem" not in studio.title() and not Path("in-smashpost.mp4").exists()


def test_files_are_dropped_on_an_empty_window():
    shot = write_image("対戦 1.png", noise(90, 160))
    with opened(STUDIO) as studio:
        drop_on(studio, SUNSET, shot)
        studio.wait_for_title("対戦 1.png")
        wait_to_show(studio, by_command(Path(shot), "-lut", SUNSET))


def test_the_menu_bar_stays_grey_beside_coloured_pictures():
    with opened(STUDIO, write_image("shot.png", noise(90, 160)), SUNSET) as studio:
        wait_to_show(studio, by_command("shot.png -lut", SUNSET))
        studio.tool("xdotool", "mousemove", 20, 300)
        time.sleep(0.5)
        assert np.ptp(studio.screen()[:20], axis=2).max() == 0


def test_the_games_rectangle_is_drawn_with_the_mouse():
    shot = write_image("shot.png", noise(360, 640))
    with opened(STUDIO, shot, SUNSET) as studio:
        whole = by_command(shot, "-lut", SUNSET)
        wait_to_show(studio, whole)
        left, top = studio.place_of(whole)
        studio.keys("g")
        studio.drag((left + 40, top + 20), (left + 360, top + 200))
        wait_to_show(studio, by_command(shot, "-lut", SUNSET, "-game 40,20,320,180"))


def test_it_asks_about_a_strip_and_a_bad_file_loses_nothing():
    unmarked_strip(SUNSET, "strip.png")
    shot = write_image("shot.png", noise(90, 160))
    Path("bad.cube").write_text("no LUT")
    with opened(STUDIO, "strip.png", "bad.cube", shot) as studio:
        studio.wait_for_title("Question - Problem - shot.png")
        studio.keys("Return")
        studio.wait_for_title("Problem - shot.png")
        wait_to_show(studio, by_command(shot, "-stage-lut strip.png"))


def test_a_screenshot_and_its_edit_offer_a_lut():
    shot = write_image("shot.png", noise(90, 160))
    smashpost(shot, "-lut", write_cube("look.cube", lambda colours: colours * 0.8), "edit.png")
    with opened(STUDIO, "edit.png", shot) as studio:
        studio.wait_for_title("Question")
        save(studio, "Return", "Save the new LUT", "edit.nutexb")
        fitted = by_command(shot, "-lut edit.nutexb")
        wait_to_show(studio, fitted)
    assert mean_error(fitted, read_image("edit.png")) < 1.5


def test_the_command_needs_no_sdl_and_the_studio_says_when_there_is_no_screen():
    assert b"SDL" not in run("ldd", BUILD / "smashpost", BUILD / "libsmashpost.so").stdout
    blind = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
    assert "no screen" in run(STUDIO, code=1, env={**blind, "SDL_VIDEODRIVER": "x11"}).stderr
