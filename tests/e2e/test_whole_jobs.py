"""One short job of each kind. scripts/test-sanitizers.sh also runs this file under the sanitizers."""

import json
import signal
import subprocess
from pathlib import Path

import pytest

from resuming import LOSSLESS, contents, frames_saved, journal, stop_at
from support import BINARY, SUNSET, frame_times, make_clip, smashpost, wait_for, words

pytestmark = pytest.mark.posix
# FFmpeg's codecs are not built with ThreadSanitizer, which would take their own threads' signals for races.
JOB = ("-backend cpu -threads 3 -ffmpeg-option threads=1", LOSSLESS, "-hud off -lut", SUNSET)


def recording(name, seconds):
    return make_clip(name, "-c:v mjpeg -c:a aac", size="64x48", rate=10, seconds=seconds)


def test_a_stopped_job_resumes():
    job = (recording("in.mkv", 60), *JOB, "-aa taa -ss 1")
    smashpost(*job, "whole.mkv")
    stop_at(Path("whole.mkv").stat().st_size / 4, signal.SIGTERM, "out.mkv", *job, "out.mkv")
    assert frames_saved(smashpost(*job, "out.mkv").stderr) > 0
    assert contents("out.mkv") == contents("whole.mkv") and not journal("out.mkv").exists()


def test_pieces_join():
    job = (recording("in.mkv", 25), *JOB, "-speed 1.2")
    smashpost(*job, "whole.mkv")
    assert smashpost(*job, "out.mkv -piece plan").stdout == b"2\n"
    for step in (2, 1, "join"):
        smashpost(*job, "out.mkv -piece", step)
    assert contents("out.mkv") == contents("whole.mkv")


def test_a_batch_with_a_scan_and_a_bad_file():
    Path("rec").mkdir()
    for name in "abc":
        make_clip(f"rec/{name}.mkv", "-c:v mjpeg", size="256x144", rate=10)
    Path("rec/d.mkv").write_text("no video")
    for done in ("done", "skipped"):
        report = smashpost("batch rec -o out -jobs 2 -report -", *JOB, "-hud game -aa fxaa", code=1).stdout
        assert [one["status"] for one in json.loads(report)["files"]] == [done, done, done, "failed"]
    assert [len(frame_times(f"out/{name}.mp4")) for name in "abc"] == [5, 5, 5]


def test_a_stop_finishes_the_output_of_a_pipe():
    stream = recording("in.nut", 20).read_bytes()
    with subprocess.Popen(words([BINARY, "-", *JOB, "-r 20 out.mkv"]), stdin=subprocess.PIPE) as job:
        job.stdin.write(stream)
        job.stdin.flush()
        wait_for(Path(".out.mkv.smashpost-part").exists)
        job.terminate()
        assert job.wait(100) == -signal.SIGTERM
    assert len(frame_times("out.mkv")) == 400
