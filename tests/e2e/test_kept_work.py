"""Finished work is neither lost nor made again, and unfinished work is never called done."""

import json
import os
import signal
import subprocess
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

from batching import batch, started
from drawn_matches import write_evening
from resuming import LOSSLESS, contents, frames_saved, journal, stop_at
from support import (BINARY, SUNSET, fails, frame_times, make_clip, max_error, noise, read_frames, smashpost, wait_for,
                     words, write_cube, write_image)

pytestmark = pytest.mark.posix


def recording(name="in.mkv", seconds=24):
    return make_clip(name, "-c:v libx264 -preset ultrafast -g 50 -c:a aac", size="320x180", rate=20, seconds=seconds)


def hidden_files():
    return sorted(path.name for path in Path().glob(".*"))


def room_taken(job):
    """The job is held still meanwhile, so that no bytes are counted both before and after they move."""
    job.send_signal(signal.SIGSTOP)
    if job.returncode is None:
        os.waitid(os.P_PID, job.pid, os.WSTOPPED | os.WEXITED | os.WNOWAIT)
    blocks = sum(path.stat().st_blocks for path in Path().glob(".*"))
    job.send_signal(signal.SIGCONT)
    return 512 * blocks


def rename_and_back():
    os.rename("in.mkv", "other.mkv")
    os.rename("other.mkv", "in.mkv")


@pytest.mark.parametrize("harm", [
    lambda: os.truncate(journal("out.mp4"), journal("out.mp4").stat().st_size + 4096),
    lambda: journal("out.mp4").write_bytes(journal("out.mp4").read_bytes()[:-3000] + noise(40, 40).tobytes()),
    lambda: os.chmod("in.mkv", 0o600),
    rename_and_back,
])
def test_saved_work_survives(harm):
    job = (recording(), "-aa fxaa", LOSSLESS)
    stop_at(1_000_000, signal.SIGKILL, "out.mp4", *job, "out.mp4")
    harm()
    said = smashpost(*job, "out.mp4").stderr
    assert frames_saved(said) > 50 and "warning" not in said
    smashpost(*job, "whole.mp4")
    assert contents("out.mp4") == contents("whole.mp4") and not hidden_files()


@pytest.mark.parametrize("output", ["out.mp4", "out.mkv", "out.flv"])
def test_a_job_needs_little_more_room_than_its_output(output):
    most = 0
    with started(recording(seconds=40), LOSSLESS, output) as job:
        while job.poll() is None:
            most = max(most, room_taken(job))
            time.sleep(0.001)
    assert job.returncode == 0 and 0.9 < most / Path(output).stat().st_size < 1.2


def is_partly_released(path):
    with suppress(FileNotFoundError):
        stat = path.stat()
        return stat.st_blocks * 512 < stat.st_size
    return False


def stop_while_it_writes(output, how, *job):
    """Returns false if the job finished unseen, as it can when this process is kept waiting for a core."""
    moved = Path(f".{output}.smashpost-moved")
    with subprocess.Popen(words([BINARY, *job]), stderr=subprocess.DEVNULL) as process:
        while process.poll() is None:
            if moved.exists() and moved.stat().st_size > 5000 and is_partly_released(journal(output)):
                break
            # It runs only in short bursts, since the writing takes a few hundredths of a second.
            process.send_signal(signal.SIGCONT)
            time.sleep(0.0005)
            process.send_signal(signal.SIGSTOP)
        process.send_signal(how)
        process.send_signal(signal.SIGCONT)
    assert process.returncode in (0, -how)
    return process.returncode != 0


@pytest.mark.parametrize("output, how",
                         [("out.mp4", signal.SIGKILL), ("out.mkv", signal.SIGKILL), ("out.ts", signal.SIGTERM)])
def test_a_job_that_is_stopped_while_it_writes_its_output_has_lost_nothing(output, how):
    job = (recording(), LOSSLESS, output)
    for _ in range(5):
        if stop_while_it_writes(output, how, *job):
            break
        Path(output).unlink()
    else:
        pytest.fail("it was never seen to release its journal")
    assert not Path(output).exists() and is_partly_released(journal(output))
    assert frames_saved(smashpost(*job).stderr) == 480 and not hidden_files()
    smashpost("in.mkv", LOSSLESS, "whole" + Path(output).suffix)
    assert contents(output) == contents("whole" + Path(output).suffix)


def kill_when(condition, *arguments):
    with started(*arguments) as job:
        wait_for(condition)
        assert job.poll() is None
    job.wait()


def test_a_sequence_of_pictures_resumes():
    job = (make_clip("in.mkv", size="320x180", seconds=4, sound=False), "-aa taa")
    kill_when(Path(".f001.png.smashpost-parts/40").exists, *job, "f%03d.png")
    assert frames_saved(smashpost(*job, "f%03d.png").stderr) >= 39 and not hidden_files()
    smashpost(*job, "-pix_fmt rgb24 -c:v png whole.mkv")
    assert max_error(read_frames("f%03d.png"), read_frames("whole.mkv")) == 0


def test_a_file_for_each_match_resumes_and_takes_no_other_file_for_its_own():
    job = (write_evening(), "-aa taa -lut", SUNSET, "m-{match}.mp4")
    kill_when(Path("m-1.mp4").exists, *job)
    first = Path("m-1.mp4").stat()
    assert "exists" in smashpost(*job, "-saturation 0.5", code=1).stderr
    smashpost(*job)
    assert Path("m-1.mp4").stat().st_ino == first.st_ino and len(frame_times("m-2.mp4")) == 15 and not hidden_files()
    assert "exists" in smashpost(*job, code=1).stderr


def test_a_drop_resumes():
    job = ("drop", SUNSET, make_clip("short.mkv"), recording("long.mkv"), "-hud off")
    kill_when(journal("long-sunset.mp4").exists, *job)
    smashpost(*job)
    assert sorted(os.listdir()) == ["long-sunset.mp4", "long.mkv", "short-sunset.mp4", "short.mkv"]


@pytest.mark.parametrize("command", ["rec/live.ts out.mp4", "batch rec -o .", f"drop {SUNSET} rec/live.ts",
                                     "scan rec/live.ts t.json"])
def test_a_recording_that_is_still_being_written_is_refused(command):
    os.mkdir("rec")
    with make_clip("rec/live.ts", seconds=3).open("ab"):
        assert "still being written" in smashpost(command, code=1).stderr
        assert not list(Path().rglob("*.mp4")) and not Path("t.json").exists()
        smashpost("rec/live.ts -t 0.5 start.mkv")
        assert "still being written" in smashpost("rec/live.ts -t 10 more.mkv", code=1).stderr
    smashpost(command)


def test_a_recording_that_grows_unseen_is_refused():
    """Its recorder may be on another machine."""
    more = recording("in.ts").read_bytes()[:188 * 100]
    with subprocess.Popen(words([BINARY, "in.ts -aa taa out.mp4"]), stderr=subprocess.PIPE) as job:
        wait_for(journal("out.mp4").exists)
        with open("in.ts", "ab") as file:
            file.write(more)
        assert b"still being written" in job.communicate()[1] and job.returncode == 1
    assert not Path("out.mp4").exists()


def test_a_batch_follows_a_file_that_its_filter_names():
    os.mkdir("rec")
    make_clip("rec/a.mkv")
    write_cube("look.cube")
    assert [batch("-vf lut3d=file=look.cube") for _ in range(2)] == [{"a.mkv": "done"}, {"a.mkv": "skipped"}]
    before = read_frames("out/a.mp4")
    write_cube("look.cube", lambda colours: 1 - colours)
    assert batch("-vf lut3d=file=look.cube") == {"a.mkv": "done"}
    assert np.abs(read_frames("out/a.mp4") + before - 255).mean() < 10


@pytest.mark.parametrize("options, again", [(f"-lut {SUNSET}", ["smash.mkv"]), (f"-lut {SUNSET} -hud off", []),
                                            ("-saturation 0.5", []), ("-size 64x36", ["fields.mkv"]),
                                            ("-vf scale=64:36", ["fields.mkv"]),
                                            ("-size 64x64", ["fields.mkv", "other.mkv", "smash.mkv"])])
def test_an_earlier_releases_output_is_made_again_only_where_it_would_differ(options, again):
    os.mkdir("rec")
    make_clip("rec/other.mkv")
    make_clip("rec/fields.mkv", "-flags +ildct+ilme -top 1")
    write_evening("rec/smash.mkv", "-t 3.5 -c:v ffv1 -g 10 -an")
    batch(options)
    for path in Path("out/.smashpost").glob("*.json"):
        record = json.loads(path.read_text())
        del record["pictures"], record["tracks"]
        path.write_text(json.dumps(record | {"version": 1}))
    assert sorted(name for name, status in batch(options).items() if status == "done") == again
    assert set(batch(options).values()) == {"skipped"}


def test_a_missing_folder_of_timelines_is_refused():
    fails("batch", make_clip("in.mkv"), "-o out -timeline timelnes/{name}.json", naming=["no folder timelnes"])


@pytest.mark.parametrize("name", ["100%done.png", "a%20day.png"])
def test_a_percent_sign_before_a_word_is_text(name):
    smashpost(write_image("in.png", noise(8, 8)), name)
    assert sorted(os.listdir()) == sorted([name, "in.png"])
