"""Seeded damage to timestamps, and the guard that compares what was read with what was written."""

from pathlib import Path

import numpy as np
import pytest

from signals import assert_in_step, flash_and_beep
from support import ffmpeg, frame_times, make_clip, probe, smashpost


def packets(path, kind):
    return probe(path, f"-select_streams {kind} -show_packets")["packets"]


@pytest.mark.parametrize("seed", range(10))
def test_any_jump_in_a_clock_loses_no_frame_and_no_sound(seed):
    random = np.random.default_rng(seed)
    kind, suffix = "av"[seed % 2], str(random.choice([".mkv", ".flv"]))
    clean = flash_and_beep("clean" + suffix, "-c:a aac", f"-bf {random.choice([0, 3])}")
    data = bytearray(clean.read_bytes())
    chosen = packets(clean, kind)[random.integers(3, 50)]
    # A Matroska block has a signed 16-bit time after its track's number. An FLV tag has 24 bits after its size.
    place, bit = (1, 1 << random.integers(3, 8)) if suffix == ".mkv" else (4 + seed // 2 % 2,
                                                                           1 << random.integers(4, 8))
    data[int(chosen["pos"]) + place] ^= bit
    Path("in" + suffix).write_bytes(data)
    message = smashpost("in" + suffix, "out.mp4").stderr
    assert message.count("warning") == 1 and "the timing has been repaired" in message
    assert len(frame_times("out.mp4")) == 90 and np.ptp(np.diff(frame_times("out.mp4"))) < 0.003
    assert len(packets("out.mp4", "a")) == len(packets(clean, "a"))
    assert_in_step("out.mp4")


def test_a_real_pause_in_every_track_is_kept():
    make_clip("clean.mkv", "-c:v ffv1 -c:a pcm_s16le", rate=10, seconds=2)
    ffmpeg(r"-i clean.mkv -c copy -bsf setts=ts=if(gte(TS\,1000)\,TS+20000\,TS) in.mkv")
    assert "warning" not in smashpost("in.mkv out.mkv").stderr
    assert np.array_equal(frame_times("out.mkv"), frame_times("in.mkv"))


def test_sound_that_cannot_all_be_placed_gets_a_warning_with_both_lengths():
    make_clip("clean.mkv", "-c:a aac", seconds=3)
    ffmpeg("-i clean.mkv -c copy -bsf:a setts=ts=TS/2 in.nut")
    message = smashpost("in.nut out.mkv").stderr
    assert "audio track 1 has 3.0" in message and "were written" in message


def test_a_track_that_is_shorter_than_it_declares_gets_a_warning_with_both_lengths():
    ffmpeg("-f lavfi -i testsrc2=s=64x48:d=4 -f lavfi -i sine=d=1 -c:a flac -write_crc32 0 clean.mkv")
    data = Path("clean.mkv").read_bytes()
    assert data.count(b"00:00:01.00") == 1
    Path("in.mkv").write_bytes(data.replace(b"00:00:01.00", b"00:00:04.00"))
    assert "track 1 declares a length of 4.00 s, and 1.00 s could be read" in smashpost("in.mkv out.mkv").stderr
