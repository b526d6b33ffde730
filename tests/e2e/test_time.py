"""What goes with a frame is found by its time, and a job that starts in mid-file can match a whole run."""

import os
from pathlib import Path

import numpy as np
import pytest

from support import (BINARY, BUILD, ffmpeg, frame_times, make_clip, max_error, probe, read_frames, run,
                     smashpost, write_frames, noise)

LOSSLESS = "-c:v ffv1 -y"


def moving_clip(seconds=2, *options):
    return make_clip("in.mkv", "-c:v libx264 -crf 12 -g 40", *options, seconds=seconds)


def result(*options):
    smashpost(*options, LOSSLESS, "out.mkv")
    return read_frames("out.mkv")


@pytest.mark.parametrize("options, most", [("-aa taa", 0), ("-grain 0.5", 0), ("-motion-blur -motion-blur-min 0", 0),
                                           ("-aa taa -r 30", 0), ("-aa taa -r 120", 0),
                                           ("-exposure auto -exposure-speed 8", 1), ("-aa taa -jitter halton", 1)])
def test_a_job_that_warms_up_gives_the_frames_of_a_whole_run(options, most):
    def result(*words):
        """The codes as they are written. One code of YUV can be two of RGB."""
        raw = smashpost(*words, "-f rawvideo -").stdout
        return np.frombuffer(raw, np.uint8).reshape(-1, 128 * 72 * 3 // 2)

    clip = moving_clip(4, "-vf eq=brightness=-0.05*t:eval=frame")
    whole = result(clip, options)
    rate = len(whole) // 4
    part = result(clip, options, "-ss 3.1 -t 0.5 -warm-up")
    first = round(3.1 * rate)
    assert len(part) == rate // 2
    assert max_error(part, whole[first:first + len(part)]) <= most
    if "grain" not in options:
        assert max_error(result(clip, options, "-ss 3.1 -t 0.5"), part) > most


@pytest.mark.parametrize("trim", ["-ss 0.7 -t 0.6", "-ss 0.7", "-t 0.6", "-ss 0.7 -frames:v 30"])
def test_warming_up_changes_no_timestamp_and_keeps_the_sound(trim):
    def written(*options):
        smashpost(clip, "-aa taa", trim, *options, LOSSLESS, "out.mkv")
        return frame_times("out.mkv"), len(probe("out.mkv", "-select_streams a -show_packets")["packets"])

    clip = moving_clip(2, "-c:a aac")
    (times, packets), (warm_times, warm_packets) = written(), written("-warm-up")
    assert np.array_equal(times, warm_times)
    assert abs(packets - warm_packets) <= (8 if "frames" in trim else 0)


def test_grain_goes_by_the_time_in_the_source():
    clip = moving_clip(1, "-vf drawbox=c=gray:t=fill")
    whole = result(clip, "-grain 0.5")
    assert max_error(whole[30], whole[0]) > 10
    assert max_error(result(clip, "-grain 0.5 -ss 0.5"), whole[30:]) == 0


@pytest.mark.parametrize("depth", ["depth.mkv", "depth-%03d.png", "slow.mkv"])
@pytest.mark.parametrize("options, shown", [("-r 120", np.arange(60) // 2), ("-r 30", np.arange(0, 30, 2)),
                                            ("-vf fps=30", np.arange(0, 30, 2)), ("-ss 0.2", np.arange(12, 30))])
def test_depth_stays_in_step_with_its_frame(depth, options, shown):
    """The picture is in focus only in every third frame. slow.mkv has the right frames, and the wrong rate."""
    clip = write_frames("in.mkv", [noise(48, 64)] * 30, "-c:v ffv1")
    levels = [np.full((48, 64, 3), 51 if frame % 3 == 0 else 255) for frame in range(30)]
    write_frames(depth, levels, "" if "png" in depth else "-c:v ffv1", rate=25 if depth == "slow.mkv" else 60)
    frames = result(clip, f"-depth {depth} -depth-scale 10 -dof manual -dof-focus 2 -dof-max-blur 8", options)
    sharp = np.abs(np.diff(frames, axis=2)).mean((1, 2, 3)) > 60
    assert np.array_equal(sharp, shown % 3 == 0)


@pytest.mark.parametrize("rate", ["24", "50", "144", "30000/1001"])
def test_a_constant_rate_picks_the_frames_that_ffmpeg_does(rate):
    clip = write_frames("in.nut", [np.full((16, 16, 3), 4 * frame) for frame in range(60)], "-c:v ffv1")
    ffmpeg("-i", clip, f"-vf fps={rate} -c:v ffv1 peer.mkv")
    assert np.array_equal(result(clip, "-r", rate), read_frames("peer.mkv"))
    assert len(result(clip, "-r", rate, "-frames:v 7")) == 7


@pytest.mark.posix
@pytest.mark.parametrize("most", [0, 1, 2, 3, 5, 20])
def test_a_limit_on_threads_gives_the_same_frames_or_a_clear_error(most):
    clip = write_frames("in.nut", read_frames(moving_clip(0.2)), "-c:v rawvideo")
    expected = result(clip, "-aa taa")
    limited = os.environ | {"LD_PRELOAD": str(BUILD / "tests" / "libfew_threads.so"), "MOST_THREADS": str(most)}
    job = (BINARY, clip, "-aa taa -backend cpu -threads 64 -c:v rawvideo limited.nut")
    assert "no more threads" in run(*job, env=limited, code=1).stderr  # FFmpeg's encoder wants all 64.
    assert not list(Path().glob("*limited*"))
    run(*job, "-ffmpeg-option threads=1", env=limited)
    assert max_error(read_frames("limited.nut"), expected) == 0
