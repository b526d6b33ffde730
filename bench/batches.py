"""A folder of recordings, against a shell loop."""

import shlex
import shutil

from footage import STAGE_LUT, best_source, cube, derived
from measure import FFMPEG, SMASHPOST, WORK, Report, in_turns, megabytes, seconds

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


def splitting(report: Report) -> None:
    """What saving a job's progress costs, and what making it in pieces costs."""
    frames = 3600
    clip = derived("minute.mkv", frames, "-vf", "scale=640:360,setpts=N/60/TB", "-preset", "veryfast",
                   source=best_source()[1])
    job = [*SMASHPOST, clip, "-lut", STAGE_LUT]
    # A limit that is never reached changes nothing, except that no journal is kept.
    plain, whole = in_turns([*job, "-max-bytes", "1T", "plain.mp4"], [*job, "whole.mp4"], patience=120)
    step = shlex.join([*job, "pieces.mp4", "-piece"])
    pieces = seconds(["bash", "-ec", f"for i in $(seq $({step} plan)); do {step} $i; done; {step} join"])
    report.table("Job", "Time, against a run with no journal", "Size", "Target")
    for name, time, file, most in (("A run that can resume", whole, "whole.mp4", 1.03),
                                   ("Six pieces one after another, and their join", pieces, "pieces.mp4", None)):
        size = (WORK / file).stat().st_size / (WORK / "plain.mp4").stat().st_size
        goal = report.target(name, max(time / plain, size) <= most, f"{most}x") if most else ""
        report.row(name, f"{time / plain:.3f}x", f"{size:.3f}x", goal)
