"""A track that could only come out wrong fails the job, and the way out that the error names does work."""

from pathlib import Path

import pytest

from signals import assert_in_step, flash_and_beep, streams
from support import fails, frame_times, make_clip, smashpost

QUIET = "-v error"
AAC_THAT_CANNOT_BE_MATCHED = "-c:a aac -profile:a aac_main"


@pytest.mark.parametrize("change", ["-speed 2", "-af volume=2"])
def test_sound_that_cannot_be_decoded_is_not_dropped_to_change_it(change):
    Path("in.mkv").write_bytes(make_clip("known.mkv", "-c:a aac").read_bytes().replace(b"A_AAC", b"A_XYZ"))
    fails("in.mkv", change, QUIET, "out.mkv", naming=["in.mkv", "cannot decode", "-an"])
    smashpost("in.mkv", change, "-an out.mkv")
    assert not streams("out.mkv", "audio")


@pytest.mark.parametrize("codec", ["-c:a libvorbis", AAC_THAT_CANNOT_BE_MATCHED])
def test_a_gap_that_a_copy_cannot_fill(codec):
    flash_and_beep("in.mkv", codec, seconds=2.5, gap=(0.5, 1.5))
    fails("in.mkv", QUIET, "out.mp4", naming=["in.mkv", "gap", "-c:a aac"])
    smashpost("in.mkv -c:a aac out.mp4")
    assert_in_step("out.mp4")


def test_a_change_of_rate_that_a_copy_cannot_follow():
    first = make_clip("first.ts", AAC_THAT_CANNOT_BE_MATCHED, seconds=1)
    second = make_clip("second.ts", AAC_THAT_CANNOT_BE_MATCHED, "-ar 32000 -output_ts_offset 1.1", seconds=1)
    Path("in.ts").write_bytes(first.read_bytes() + second.read_bytes())
    fails("in.ts", QUIET, "out.mkv", naming=["in.ts", "32000 Hz", "-c:a aac"])
    smashpost("in.ts -c:a aac out.mkv")
    assert len(frame_times("out.mkv")) == len(frame_times("in.ts"))


def test_frames_that_an_encoder_drops():
    fails(make_clip("in.mkv", size="320x180", seconds=1, sound=False), QUIET,
          "-c:v libvpx -b:v 5k -minrate 5k -maxrate 5k -drop-threshold 90 -deadline realtime out.mkv",
          naming=["in.mkv", "60 frames went to the encoder"])
