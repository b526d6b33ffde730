"""A job that is stopped goes on from near there, and gives what a whole run does."""

import ctypes
import json
import os
import resource
import shutil
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest

from resuming import LOSSLESS, contents, frames_saved, journal, stop_at
from support import BINARY, LUTS, SUNSET, ffmpeg, frame_times, make_clip, probe, smashpost, wait_for

pytestmark = pytest.mark.posix


def recording(name="in.mkv", *options, seconds=24):
    Path("in.srt").write_text("1\n00:00:01,000 --> 00:00:02,000\nfirst\n\n2\n00:00:20,000 --> 00:00:21,000\nlast\n")
    return make_clip(name, "-i in.srt -c:v libx264 -preset veryfast -g 50 -c:a aac", *options, rate=20, seconds=seconds)


@pytest.mark.parametrize("seed, source, options, output", [
    (1, "in.mkv", f"-aa taa -grain 0.3 {LOSSLESS}", "out.mp4"),
    (2, "in.mkv", "-aa taa -c:v ffv1 -c:a flac -ss 2 -t 20", "out.mkv"),
    (3, "in.mkv", f"-speed 1.5 -interpolate 25 {LOSSLESS}", "out.mkv"),
    (4, "in.mkv", f"-aa taa -vf setpts=N/20/TB -r 30 {LOSSLESS}", "out.mov"),
])
def test_a_job_that_is_killed_at_random_gives_what_a_whole_run_does(seed, source, options, output):
    recording(source)
    whole = "whole" + Path(output).suffix
    smashpost(source, options, whole)
    before = set(os.listdir())
    shares = np.sort(np.random.default_rng(seed).uniform(0.1, 0.6, 2)) + (0, 0.1)
    for share, how in zip(shares, (signal.SIGKILL, signal.SIGINT)):
        message = stop_at(share * Path(whole).stat().st_size * 0.7, how, output, source, options, output)
    assert "will resume" in message
    message = smashpost(source, options, output).stderr
    assert frames_saved(message) > len(frame_times(whole)) * shares[1] * 0.4 and "warning" not in message
    assert contents(output) == contents(whole)
    assert set(os.listdir()) == before | {output}


@pytest.mark.parametrize("options, output", [("", "out.mp4"), ("-c:v libx265 -preset ultrafast", "out.mkv"),
                                             ("", "out.ts")])
def test_a_join_in_video_with_reordered_frames_has_no_seam(options, output):
    recording()
    whole = "whole" + Path(output).suffix
    smashpost("in.mkv -aa taa", options, whole)
    stop_at(Path(whole).stat().st_size / 5, signal.SIGKILL, output, "in.mkv -aa taa", options, output)
    assert frames_saved(smashpost("in.mkv -aa taa", options, output).stderr) > 20
    assert np.array_equal(frame_times(output), frame_times(whole))
    smashpost("in.mkv -aa taa -c:v ffv1 exact.mkv")
    ours, theirs, exact = (np.frombuffer(ffmpeg("-xerror -i", name, "-pix_fmt gray -f rawvideo -"),
                                         np.uint8).astype(int)
                           for name in (output, whole, "exact.mkv"))
    worst = [np.abs(one - exact).reshape(480, -1).mean(axis=1).max() for one in (ours, theirs)]
    assert worst[0] < 1.25 * worst[1]


def test_a_job_goes_on_after_the_disk_was_full():
    recording()
    smashpost("in.mkv", LOSSLESS, "whole.mp4")
    room = Path("whole.mp4").stat().st_size // 2
    limited = smashpost("in.mkv", LOSSLESS, "out.mp4", code=1,
                        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
    assert "out.mp4: cannot write" in limited.stderr
    assert frames_saved(smashpost("in.mkv", LOSSLESS, "out.mp4").stderr) > 150
    assert contents("out.mp4") == contents("whole.mp4")


def flip_a_byte(path):
    data = bytearray(path.read_bytes())
    data[300] ^= 1  # This is in the first frame.
    path.write_bytes(data)


@pytest.mark.parametrize("change, cause", [
    (lambda: recording("in.mkv", "-vf hflip"), "the input has changed"),
    (lambda: shutil.copy(LUTS / "night.nutexb", "a.nutexb"), "a file that they name"),
    (lambda: flip_a_byte(journal("out.mp4")), "damaged"),
    (lambda: journal("out.mp4").write_bytes(b"\0" * 5000), "damaged"),
    (lambda: journal("out.mp4").write_bytes(journal("out.mp4").read_bytes().replace(b'"version":1', b'"version":2')),
     "another version"),
])
def test_saved_work_that_does_not_fit_is_not_used(change, cause):
    job = (recording(), "-aa taa -hud off -lut", shutil.copy(SUNSET, "a.nutexb"), LOSSLESS)
    stop_at(100_000, signal.SIGKILL, "out.mp4", *job, "out.mp4")
    change()
    message = smashpost(*job, "out.mp4").stderr
    assert "starting again" in message and cause in message and "resuming" not in message
    smashpost(*job, "whole.mp4")
    assert contents("out.mp4") == contents("whole.mp4")


def test_a_batch_resumes_a_file():
    recording()
    stop_at(200_000, signal.SIGKILL, "out/in.mp4", "batch in.mkv -o out -aa taa", LOSSLESS)
    assert frames_saved(smashpost("batch in.mkv -o out -aa taa", LOSSLESS).stderr) > 20
    assert len(frame_times("out/in.mp4")) == 480 and sorted(os.listdir("out")) == [".smashpost", "in.mp4"]


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_finishes_the_output_of_a_pipe(how):
    stream = make_clip("in.nut", "-c:v rawvideo -c:a pcm_s16le", seconds=6).read_bytes()
    with subprocess.Popen([BINARY, "-", "out.mp4"], stdin=subprocess.PIPE, stderr=subprocess.PIPE) as job:
        job.stdin.write(stream)
        job.stdin.flush()
        wait_for(Path(".out.mp4.smashpost-part").exists)
        job.send_signal(how)
        assert job.wait(60) == -how and b"is finished" in job.stderr.read()
    assert len(frame_times("out.mp4")) == 360 and abs(float(probe("out.mp4")["streams"][1]["duration"]) - 6) < 0.05


def test_pieces_made_in_any_order_join_to_a_whole_run():
    job = (recording(seconds=32), "-aa taa -speed 0.9", LOSSLESS)
    smashpost(*job, "whole.mkv")
    assert smashpost(*job, "out.mkv -piece plan").stdout == b"3\n"
    for number in (3, 1):
        smashpost(*job, "out.mkv -piece", number)
    assert "piece 2 of 3" in smashpost(*job, "out.mkv -piece join", code=1).stderr
    smashpost(*job, "out.mkv -piece 2")
    smashpost(*job, "out.mkv -piece join")
    assert contents("out.mkv") == contents("whole.mkv") and not list(Path().glob(".*"))


def xxh128(data):
    class Hash(ctypes.Structure):
        _fields_ = [("low", ctypes.c_uint64), ("high", ctypes.c_uint64)]

    function = ctypes.CDLL("libxxhash.so.0").XXH3_128bits
    function.restype = Hash
    result = function(data, ctypes.c_size_t(len(data)))
    return f"{result.high:016x}{result.low:016x}"


@pytest.mark.parametrize("name, stored", [("taa", "2ab0f4d3f55887634f162c0c1c9f8741"),
                                          ("smaa-t2x", "5829398144e1cce615948001b77cacbe")])
def test_work_that_version_0_1_0_saved_is_resumed(name, stored):
    """`stored` is the hash of the options that 0.1.0 writes for this job, under that name for TAA."""
    job = (recording(), "-aa taa", LOSSLESS, "out.mkv")
    stop_at(150_000, signal.SIGTERM, "out.mkv", *job)
    first_line, rest = journal("out.mkv").read_bytes().split(b"\n", 1)
    info = os.stat("in.mkv")
    key = json.loads(first_line) | {"options": stored, "input": xxh128(f"{info.st_size} {info.st_ctime_ns}\n".encode())}
    journal("out.mkv").write_bytes(json.dumps(key).encode() + b"\n" + rest)
    assert frames_saved(smashpost(*job).stderr) > 0
