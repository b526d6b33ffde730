"""Every sound is heard at the same moment of the picture, and at the same pitch."""

import random
from pathlib import Path

import numpy as np
import pytest

from signals import GREYS, assert_in_step, beep, flash_and_beep, flash_time, greys_of, streams
from support import ffmpeg, frame_times, max_error, probe, read_frames, run, smashpost


def lengths(path):
    return [packet["duration"] for packet in probe(path, "-select_streams a:0 -show_packets")["packets"]]


def sample_count(path):
    return len(ffmpeg("-i", path, "-ac 1 -f u8 -"))


@pytest.mark.parametrize("codec, output", [("aac", "out.mp4"), ("ac3", "out.mkv"), ("mp2", "out.mov")])
@pytest.mark.parametrize("gap", [(1, 13), (-1, 12)])
def test_a_long_gap_or_a_late_start_in_a_transport_stream(codec, output, gap):
    message = smashpost(flash_and_beep("in.ts", "-c:a", codec, seconds=16, at=14.5, fps=10, gap=gap), output).stderr
    assert "warning" not in message
    assert_in_step(output)


@pytest.mark.parametrize("codec, output, second", [("aac", "out.mp4", {
    "rate": 48000
}), ("aac", "out.mkv", {
    "rate": 32000
}), ("mp2", "out.mkv", {
    "rate": 48000
}), ("aac", "out.mp4", {
    "rate": 44100,
    "channels": 2
})])
def test_sound_that_changes_its_form(codec, output, second):
    parts = [
        flash_and_beep("1.ts", "-c:a", codec, seconds=2, at=9, rate=44100),
        flash_and_beep("2.ts", "-c:a", codec, "-output_ts_offset 2.1", seconds=2, at=1, **second)
    ]
    Path("in.ts").write_bytes(b"".join(part.read_bytes() for part in parts))
    smashpost("in.ts", output)
    assert_in_step(output)
    assert run("ffmpeg -v error -i", output, "-f null -").stderr == ""


@pytest.mark.parametrize("codec, output", [("pcm_s16le", "out.mov"), ("pcm_s24le", "out.mp4"), ("aac", "out.mp4"),
                                           ("alac", "out.mov"), ("flac", "out.mp4"), ("libopus", "out.mp4"),
                                           ("libmp3lame", "out.mp4"), ("aac", "out.avi"), ("libvorbis", "out.ogv")])
def test_a_dropout_does_not_close_up(codec, output):
    assert "warning" not in smashpost(flash_and_beep("in.mkv", "-c:a", codec, at=2.5, gap=(1, 2)), output).stderr
    assert_in_step(output)


@pytest.mark.parametrize("output", ["out.mkv", "out.mp4", "out.webm"])
def test_what_an_edit_list_cuts_stays_cut(output):
    flash_and_beep("whole.mp4", "-g 300 -sc_threshold 0 -c:a aac", seconds=4, at=2.5)
    ffmpeg("-ss 1.5 -i whole.mp4 -c copy in.mp4")
    smashpost("in.mp4", output)
    assert_in_step(output, 0.002)
    assert frame_times(output)[0] < 0.025 and abs(sample_count(output) / 48000 - 2.5) < 0.03


def test_laced_and_lossless_packets_keep_their_lengths():
    run("mkvmerge -q -o laced.mkv", flash_and_beep("aac.mkv", "-c:a aac"))
    smashpost("laced.mkv laced.mp4")
    assert set(lengths("laced.mp4")[:-1]) == {1024}
    for codec in ("alac", "flac"):
        smashpost(flash_and_beep(f"{codec}.mkv", "-c:a", codec), f"{codec}.mp4")
        assert len(set(lengths(f"{codec}.mp4")[:-1])) == 1
        assert sum(lengths(f"{codec}.mp4")) == sample_count(f"{codec}.mp4") == 144000


CODECS = {
    "mkv": ["aac", "libopus", "flac", "pcm_s16le", "alac", "ac3"],
    "ts": ["aac", "mp2", "ac3"],
    "flv": ["aac"],
    "mp4": ["aac", "alac"],
    "mov": ["aac", "pcm_s16le"]
}


@pytest.mark.parametrize("seed", range(20))
def test_random_recordings(seed):
    pick = random.Random(seed).choice
    container = pick(list(CODECS))
    codec = pick(CODECS[container])
    gap = pick([None, (0.5, 0.8), (0.3, 1.5), (-1, 0.7)]) if container in ("mkv", "ts", "flv") else None
    source = flash_and_beep(f"in.{container}",
                            "-c:a",
                            codec,
                            "-output_ts_offset",
                            str(pick([0, 0, 0.4, 7.5])),
                            seconds=2.4,
                            rate=48000 if codec == "libopus" else pick([32000, 44100, 48000]),
                            fps=pick([24, 25, 30, 60]),
                            gap=gap,
                            channels=pick([1, 2]),
                            levels=pick(["tv", "pc"]),
                            late=pick([0, 0, 0.3]))
    output, options = pick([("out.mp4", ""), ("out.mkv", ""), ("out.mov", ""), ("out.mov", "-c:v prores"),
                            ("out.ts", ""), ("out.flv", ""), ("out.mkv", "-c:v mpeg4"), ("out.mkv", "-c:v ffv1")])
    smashpost(source, options, output)
    frames = read_frames(output)
    assert len(frames) == len(frame_times(source))
    assert max_error(greys_of(frames[5]), GREYS) <= 3
    (before, _), (after, pitch) = beep(source, True), beep(output)
    moved = (after - flash_time(output)) - (before - flash_time(source))
    assert abs(moved) <= (0.025 if gap else 0.0015) and abs(pitch - 1000) <= 5, (source, codec, gap, output)
    assert len(streams(output, "audio")) == 1 and np.all(np.diff(frame_times(output)) > 0)
