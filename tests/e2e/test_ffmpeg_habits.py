"""Options that people bring from ffmpeg."""

import os
from pathlib import Path

import numpy as np
import pytest

from signals import streams
from support import (fails, ffmpeg, frame_times, make_clip, max_error, read_frames, read_image, smashpost, video_stream,
                     write_frames)


def test_to_ends_at_a_time_in_the_input():
    smashpost("-hide_banner -nostdin -i", make_clip("in.mkv", sound=False), "-ss 0.1 -to 0.3 out.mp4")
    assert len(frame_times("out.mp4")) == 12
    fails("in.mkv -ss 0.3 -to 0.1 other.mp4", code=2, naming=["-to"])


@pytest.mark.parametrize("options, size", [("-s 64x40", (64, 40)), ("-size 100x-1", (100, 56)),
                                           ("-size -2x35", (62, 35)),
                                           ("-size 66x-2", (66, 38))])
def test_a_size_may_keep_the_shape(options, size):
    smashpost(make_clip("in.mkv"), options, "-c:v ffv1 out.mkv")
    assert (video_stream("out.mkv")["width"], video_stream("out.mkv")["height"]) == size


def test_audio_filters_run():
    smashpost(make_clip("in.mkv", "-c:a flac"), "-af volume=0.5 out.mkv")
    before, after = (np.frombuffer(ffmpeg("-i", name, "-f f32le -"), "<f4") for name in ("in.mkv", "out.mkv"))
    assert max_error(after, before / 2) < 1e-3


@pytest.mark.parametrize("maps, rates", [("-map 0:v -map 0:a:1", [32000]), ("-map 0 -map -0:a:1", [48000]),
                                         ("-map 0:v -map 0:2 -map 0:1 -map 0:s?", [32000, 48000])])
def test_map_picks_tracks(maps, rates):
    make_clip("in.mkv", "-f lavfi -i sine=r=32000:d=0.5 -map 0 -map 1 -map 2")
    smashpost("in.mkv", maps, "out.mkv")
    assert [int(stream["sample_rate"]) for stream in streams("out.mkv", "audio")] == rates
    for bad in ("0:a:5", "0:a", "1:v"):
        fails("in.mkv -map", bad, "other.mkv", code=2, naming=["-map"])


def test_image_sequences_start_and_update_as_in_ffmpeg():
    write_frames("f%d.png", [np.full((8, 8, 3), 10 * i) for i in range(1, 6)])
    smashpost("-start_number 3 -i f%d.png -start_number 0 g%d.png")
    assert [read_image(f"g{i}.png")[0, 0, 0] for i in range(3)] == [30, 40, 50] and not Path("g3.png").exists()
    smashpost("f%d.png -update 1 last.png")
    assert read_image("last.png")[0, 0, 0] == 50
    assert "f3.png to f5.png" in smashpost("g%d.png -frames:v 2 -y f%d.png").stderr


def test_stats_show_progress_with_no_terminal():
    assert "frame 1" in smashpost(make_clip("in.mkv"), "-loglevel error -stats out.mp4").stderr


def test_a_quantiser_that_x264_lacks_keeps_the_usual_quality():
    assert "-crf" in smashpost(make_clip("in.mkv"), "-q:v 2 out.mp4").stderr
    smashpost("in.mkv usual.mp4")
    assert np.array_equal(read_frames("out.mp4"), read_frames("usual.mp4"))


@pytest.mark.parametrize("options", ["-vf hflip -vf vflip", "-hud 0,0,4,4 -hud game"])
def test_a_second_value_that_would_replace_the_first_is_refused(options):
    fails(make_clip("in.mkv"), options, "out.mp4", code=2, naming=[*options.split(), "to have both"])


@pytest.mark.parametrize("typed, meant", [("lutt", "lut"), ("vignete", "vignette"), ("szie", "size"), ("vn", None),
                                          ("loop", None), ("shortest_x", None)])
def test_an_option_is_suggested_only_for_a_slip(typed, meant):
    message = smashpost(f"in.mkv -{typed} 1 out.mp4", code=2).stderr
    assert f"did you mean -{meant}?" in message if meant else "did you mean" not in message


@pytest.mark.parametrize("output, limit", [("out.mp4", "60k"), ("out.mkv", "200k")])
def test_max_bytes_fills_the_limit_and_never_passes_it(output, limit):
    make_clip("in.mkv", "-vf noise=alls=30:allf=t -c:v ffv1 -c:a pcm_s16le", size="160x90", rate=30, seconds=4)
    smashpost("in.mkv -max-bytes", limit, output)
    assert 0.85 <= Path(output).stat().st_size / (int(limit[:-1]) * 1000) <= 1
    assert len(frame_times(output)) == 120 and streams(output, "audio") and sorted(os.listdir()) == ["in.mkv", output]


def test_max_bytes_leaves_a_clip_that_fits_alone_and_names_one_that_cannot():
    smashpost(make_clip("in.mkv", "-c:a aac"), "-max-bytes 10M out.mp4")
    smashpost("in.mkv usual.mp4")
    assert Path("out.mp4").read_bytes() == Path("usual.mp4").read_bytes()
    assert "cannot be made to fit" in smashpost("in.mkv -max-bytes 1k small.mp4", code=1).stderr
    assert not Path("small.mp4").exists()
