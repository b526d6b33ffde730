"""Inputs that go wrong, made by the script that comes with the reference data. Its README gives each right value."""

import re
import subprocess
from pathlib import Path

import numpy as np
import pytest

from signals import streams
from support import (BINARY, DATA, ffmpeg, frame_times, max_error, probe, read_frames, read_image, run, smashpost,
                     video_stream)

MAKER = DATA.parent / "cases" / "make.py"
pytestmark = pytest.mark.skipif(not MAKER.exists(), reason="the cases are absent; set SMASHPOST_DATA")
BARS = np.array([(0, 0, 0), (40, 40, 40), (128, 128, 128), (250, 250, 250), (200, 40, 40), (40, 200, 40), (40, 40, 200),
                 (220, 160, 120)])
FLAT = "-tonemap none -bloom off -pix_fmt rgb24"
TONES = {"FL": 300, "FR": 500, "FC": 700, "LFE": 60}


@pytest.fixture(scope="session")
def cases(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cases")
    run("/usr/bin/python3", MAKER, folder)
    return folder


def starts(lit, times):
    return times[np.flatnonzero(np.diff(lit.astype(int), prepend=0) > 0)]


def flashes_and_beeps(path):
    """When each starts, and the seconds of sound."""
    sound = np.frombuffer(ffmpeg("-i", path, "-ac 1 -ar 48000 -f f32le -"), "<f4")
    first = float(probe(path, "-select_streams a -show_entries frame=pts_time")["frames"][0]["pts_time"])
    loud = np.abs(sound[:len(sound) // 96 * 96]).reshape(-1, 96).max(axis=1) > 0.3
    return (starts(read_frames(path).mean(axis=(1, 2, 3)) > 128, frame_times(path)),
            starts(loud, first + np.arange(len(loud)) / 500), len(sound) / 48000)


@pytest.mark.parametrize("name, output, seconds, warns", [
    ("sound-spike.mkv", "o.mkv", 4, True), ("sound-spike.flv", "o.mp4", 4, True), ("picture-spike.mkv", "o.mp4", 4,
                                                                                   True),
    ("joined.flv", "o.mp4", 8, True), ("ten-days.mkv", "o.mp4", 4, True), ("negative.mkv", "o.mp4", 4, False)])
def test_a_bad_clock_loses_nothing(cases, name, output, seconds, warns):
    assert ("the timing has been repaired" in smashpost(cases / name, output).stderr) == warns
    flashes, beeps, sound = flashes_and_beeps(output)
    assert len(flashes) == len(beeps) == seconds // 4 and max_error(flashes, beeps) < 0.03
    steps = np.diff(frame_times(output))
    assert abs(sound - seconds) < 0.15 and len(steps) == 30 * seconds - 1 and 0.032 < steps.min() <= steps.max() < 0.1


@pytest.mark.parametrize("graph, option", [("setpts=4*PTS", "-speed"), ("trim=start=1,setpts=PTS-STARTPTS", "-ss"),
                                           ("fps=10", None)])
def test_a_filter_that_retimes_the_picture_alone_gets_a_warning(cases, graph, option):
    message = smashpost(cases / "plain.mkv", "-vf", graph, "o.mp4").stderr
    assert "not retimed" in message and option in message if option else "warning" not in message


def test_sound_that_is_stored_far_behind_the_picture_is_kept(cases):
    smashpost("- -t 3 o.mp4", input=(cases / "fragmented.mp4").read_bytes())
    flashes, beeps, sound = flashes_and_beeps("o.mp4")
    assert abs(sound - 3) < 0.1 and max_error(flashes, beeps) < 0.03


def last_shown_until(path):
    """A GIF states no length, and an MP4 states no length for each packet."""
    found = probe(path, "-show_packets")
    if path.endswith(".mp4"):
        return float(found["format"]["duration"])
    return float(found["packets"][-1]["pts_time"]) + float(found["packets"][-1]["duration_time"])


@pytest.mark.parametrize("output", ["o.gif", "o.mp4"])
def test_a_last_frame_is_held(cases, output):
    smashpost(cases / "held.gif", output)
    assert abs(frame_times(output)[-1] - 3.8) < 0.01
    assert abs(last_shown_until(output) - 3.9) < 0.01


def test_a_cut_into_a_held_frame_shows_it(cases):
    smashpost(cases / "idle.mkv", "-ss 2.5 -t 0.5 o.mp4")
    assert read_frames("o.mp4").min() > 240 and abs(float(probe("o.mp4")["format"]["duration"]) - 0.5) < 0.01
    smashpost(cases / "idle.mkv", "-ss 2.5 -frames:v 1 o.png")
    assert read_image("o.png").min() > 240


def test_the_default_video_track_is_processed(cases):
    assert "the default one" in smashpost(cases / "two-pictures.mkv", "o.mkv").stderr
    assert len(frame_times("o.mkv")) == 120 and len(streams("o.mkv", "video")) == 2


@pytest.mark.parametrize("options", ["", "-t 3"])
def test_an_avi_that_is_cut_short_gets_a_warning(cases, options):
    assert "it should last 0:04" in smashpost(cases / "cut.avi", options, "o.mp4").stderr


def test_subtitles_are_cut_with_the_picture(cases):
    smashpost(cases / "subtitles.mkv", "-ss 3 -t 2 o.mp4")
    cues = re.findall(r"00:00:(\S+) --> 00:00:(\S+)\s+(.*\d)", ffmpeg("-i o.mp4 -f srt -").decode())
    assert cues == [("00,000", "00,800", "line 2"), ("01,200", "02,000", "line 3")]
    assert abs(float(probe("o.mp4")["format"]["duration"]) - 2) < 0.01


@pytest.mark.parametrize("folder, count, gap", [("one-missing", 9, "lacks 4;"), ("long-gap", 8, "6 to 19"),
                                                ("every-other", 10, "1, 3, 5")])
def test_a_sequence_with_gaps_is_read_whole(cases, folder, count, gap):
    assert gap in smashpost(cases / folder / "f_%04d.png", "-c:v ffv1 o.mkv").stderr
    numbers = sorted(int(path.stem[2:]) for path in (cases / folder).iterdir())
    assert len(numbers) == count and list(read_frames("o.mkv")[:, 0, 0, 0]) == [10 * number for number in numbers]


@pytest.mark.posix  # The Windows build has no XML parser.
def test_a_whole_dash_stream_is_not_called_damaged(cases):
    assert "warning" not in smashpost(cases / "dash" / "session.mpd", "o.mp4").stderr


@pytest.mark.posix
def test_closed_streams_do_not_put_the_log_in_the_output(cases):
    subprocess.run(["sh", "-c", '"$0" "$1" o.mp4 >&- 2>&-', BINARY, cases / "plain.mkv"], check=True)
    assert len(frame_times("o.mp4")) == 120 and b"gameplay" not in Path("o.mp4").read_bytes()


@pytest.mark.parametrize("name, output, more", [
    ("pcm-7.1.mkv", "o.mp4", {"BL": 1100, "BR": 1300, "SL": 1500, "SR": 1700}), ("pcm-4.1.mov", "o.mp4", {"BC": 1100}),
    ("pcm-2.1.mov", "o.mp4", {"FC": None}), ("pcm-5.1-side.mov", "o.mp4", {"SL": 1100, "SR": 1300}),
    ("flac-5.1-side.mkv", "o.webm", {"BL": 1100, "BR": 1300}), ("aac-2.1.mkv", "o.webm", {"FC": None}),
    ("aac-4.0.mkv", "o.webm", {"LFE": None, "BC": 900}), ("aac-4.1.mkv", "o.webm", {"BC": 1100})])
def test_every_tone_stays_on_its_speaker(cases, name, output, more):
    if "may be misplaced" in smashpost(cases / name, output).stderr:
        assert name == "aac-4.1.mkv" and "channel_layout" not in streams(cases / name, "audio")[0]
        return
    for speaker, pitch in (TONES | more).items():
        sound = np.frombuffer(ffmpeg("-i", output, f"-af pan=mono|c0={speaker} -f f32le -"), "<f4")
        assert np.abs(sound).max() < 0.02 if pitch is None else abs(np.abs(np.fft.rfft(sound,
                                                                                       48000)).argmax() - pitch) < 3


@pytest.mark.parametrize("name, options, output, first", [
    ("obs-hdr.mkv", "-hdr-white 300 -hdr-peak 300", "o.mp4", 0), ("hdr.png", "-hdr-peak 203", "o.png", 0),
    ("p3.mov", "-frames:v 1", "o.png", 0), ("layers.exr", FLAT, "o.png", 0), ("luma-chroma.exr", FLAT, "o.png", 0),
    ("window.exr", FLAT, "o.png", 2), ("rec2020.exr", FLAT, "o.png", 0)])
def test_the_bars_come_out_right(cases, name, options, output, first):
    smashpost(cases / name, options, output)
    assert max_error(read_image(output)[36, 8::16], BARS[first:]) <= 3


@pytest.mark.parametrize("name, options, size", [("anamorphic.mkv", "-size 640x360", (640, 360)),
                                                 ("cropped.mkv", "", (128, 72)), ("padded-av1.mkv", "", (128, 72))])
def test_the_picture_has_its_true_shape(cases, name, options, size):
    smashpost(cases / name, options, "o.mp4")
    video = video_stream("o.mp4")
    assert (video["width"], video["height"]) == size and video["display_aspect_ratio"] == "16:9"
    assert read_image("o.mp4")[-1, 4].max() < 10


@pytest.mark.parametrize("name, decoder", [("alpha.webm", "-c:v libvpx-vp9"), ("palette.png", "")])
def test_alpha_is_kept(cases, name, decoder):
    smashpost(cases / name, name)
    pixels = np.frombuffer(ffmpeg(decoder, "-i", name, "-frames:v 1 -pix_fmt rgba -f rawvideo -"), np.uint8)
    assert max_error(pixels.reshape(72, 128, 4)[12::24, 64, 3], [255, 128, 0]) <= 1


@pytest.mark.parametrize("shader, size, expected", [("scaled.glsl", "256x144", 255 - BARS),
                                                    ("shrink.glsl", "64x36", [(0, 255, 0)] * 8)])
def test_a_shader_at_the_scaler_runs(cases, shader, size, expected):
    assert "warning" not in smashpost(cases / "bars.png", "-shader", cases / shader, "-size", size, "o.png").stderr
    picture = read_image("o.png")
    assert max_error(picture[18, picture.shape[1] // 16::picture.shape[1] // 8], expected) <= 2
