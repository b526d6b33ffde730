"""A folder of recordings, against a shell loop."""

import shlex
import shutil

from footage import STAGE_LUT, cube, derived
from measure import FFMPEG, SMASHPOST, WORK, Report, megabytes, seconds

FRAMES = 60
ENCODE = ["-c:v", "libx264", "-preset", "veryfast", "-crf", "23", "-pix_fmt", "yuv420p"]


def batch_of(count: int) -> list[str]:
    """Fills a folder with clips, and returns the command that processes it from nothing."""
    clip = WORK / derived("clip.mkv", FRAMES, "-c:v", "libx264", "-preset", "veryfast", "-crf", "18")
    shutil.rmtree(WORK / "clips", ignore_errors=True)
    (WORK / "clips").mkdir()
    for i in range(count):
        shutil.copy(clip, WORK / "clips" / f"{i}.mkv")
    command = [SMASHPOST[0], "batch", "clips", "-o", "graded", "-lut", STAGE_LUT, *ENCODE, *SMASHPOST[1:]]
    return ["bash", "-c", f"rm -rf graded; {shlex.join(command)}"]


def folder(report: Report) -> None:
    """Twenty 1080p clips, and then ten times as many."""
    few = batch_of(20)
    ours, memory = seconds(few), megabytes(few)
    loop = f'for f in clips/*; do {shlex.join(FFMPEG)} -i "$f" -vf lut3d={cube()} {shlex.join(ENCODE)} out.mp4; done'
    report.speed_table()
    report.speed("20 clips, against a loop of `ffmpeg -vf lut3d`", 20 * FRAMES, ours, seconds(["bash", "-c", loop]), 2)
    longer = seconds(["/usr/bin/time", "-f", "%M", "-o", "many.txt", *batch_of(200)]) / ours
    larger = int((WORK / "many.txt").read_text()) * 1024 / 1e6 / memory
    report.table("Clips", "Time, against 20", "Peak memory, against 20")
    report.row("200", report.target("200 clips' time", longer < 11, f"{longer:.1f}x"),
               report.target("200 clips' memory", larger < 1.1, f"{larger:.2f}x of {memory:.0f} MB"))
