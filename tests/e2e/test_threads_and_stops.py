"""-threads says how many threads work, and SIGTERM ends any job."""

import fcntl
import signal
import subprocess
import termios
from pathlib import Path

import pytest

from support import BINARY, SUNSET, make_clip, wait_for, words

pytestmark = pytest.mark.posix


def busy_threads(job):
    """How many of the job's threads have had over a twentieth of its processor time."""
    times = [int(path.read_text().split()[0]) for path in Path(f"/proc/{job.pid}/task").glob("*/schedstat")]
    return sum(own > sum(times) / 20 for own in times)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("options", ["-aa taa", "-interpolate 90", "-vf gblur=sigma=3 -bloom game"])
def test_only_as_many_threads_work_as_were_asked_for(options, threads):
    stream = make_clip("in.y4m", size="640x360", seconds=1.5, sound=False).read_bytes()
    command = words([BINARY, "- -backend cpu -lut", SUNSET, options, "-threads", threads, "-f null -"])
    with subprocess.Popen(command, stdin=subprocess.PIPE) as job:
        job.stdin.write(stream)  # The pipe stays open, so every thread is still there to be counted.
        busy = busy_threads(job)
    assert job.returncode == 0
    assert busy == 1 if threads == 1 else busy > 1


def stop(job):
    job.terminate()
    try:
        assert job.wait(10) == -signal.SIGTERM
    finally:
        job.kill()


def test_a_job_whose_reader_has_stalled_can_be_stopped():
    clip = make_clip("in.mkv", size="640x360")
    with subprocess.Popen(words([BINARY, clip, "-f yuv4mpegpipe -"]), stdout=subprocess.PIPE) as job:
        wait_for(lambda: any(fcntl.ioctl(job.stdout, termios.FIONREAD, bytes(4))))
        stop(job)


@pytest.mark.parametrize("options", ["-speed 0.01 -interpolate 1000 -crf 0", "-r 1000000 -crf 0",
                                     "-af apad -t 100000"])
def test_a_job_with_a_long_loop_can_be_stopped_and_leaves_no_unfinished_file(options):
    clip = make_clip("in.mkv", seconds=1)
    with subprocess.Popen(words([BINARY, clip, options, "out.mkv"])) as job:
        wait_for(lambda: any(path.stat().st_size > 200_000 for path in Path().glob(".*")))
        stop(job)
    assert not list(Path().glob(".*-part")) and not Path("out.mkv").exists()
