"""Stops jobs part of the way through, and compares what they write."""

import re
import subprocess
import time
from pathlib import Path

from support import BINARY, ffmpeg, words

LOSSLESS = "-crf 0"


def journal(output):
    return Path(output).with_name(f".{Path(output).name}.smashpost-resume")


def contents(path):
    """Each track's decoded frames, with their times."""
    lines = ffmpeg("-i", path, "-map 0 -fps_mode passthrough -c:s srt -f framemd5 -").decode().splitlines()
    return sorted(line for line in lines if not line.startswith("#"))


def stop_at(size, how, output, *arguments):
    """Stops a job once its journal has this many bytes, and returns what it said."""
    with subprocess.Popen(words([BINARY, *arguments]), stderr=subprocess.PIPE, text=True) as job:
        deadline = time.monotonic() + 100
        while not (journal(output).exists() and journal(output).stat().st_size >= size):
            assert job.poll() is None and time.monotonic() < deadline, "it ended before it could be stopped"
            time.sleep(0.001)
        job.send_signal(how)
        message = job.communicate()[1]
    assert job.returncode == -how and not Path(output).exists()
    return message


def frames_saved(message):
    return int(re.search(r"resuming at .* after the (\d+) frames", message)[1])
