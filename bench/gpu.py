"""The main jobs on the best Vulkan device, beside the CPU path and FFmpeg's libplacebo filter."""

import subprocess
from collections.abc import Callable
from typing import NamedTuple

from footage import STAGE_LUT, best_source, derived
from measure import DISCARD, SMASHPOST, WORK, Command, Report, in_turns
from regrade import through_libplacebo

SIZES = {"1080p": (1920, 1080), "4K": (3840, 2160)}
FEW_FRAMES = 4


class Job(NamedTuple):
    name: str
    options: list[str]
    frames: int  # This is the count at 1080p. A larger picture gets fewer, so that the input is as large.
    enlarges: int = 1
    least_fps: float | None = None  # This is the aim at 1080p, and it holds for a discrete GPU alone.


class Timing(NamedTuple):
    fps: float
    start: float  # This is the whole process's time on a few frames, in seconds.


REGRADE = Job("`-lut -hud off`", ["-lut", STAGE_LUT, "-hud", "off"], 1200, least_fps=500)
JOBS = [
    REGRADE,
    Job("`-lut`, finding the HUD and the matches", ["-lut", STAGE_LUT], 600),
    Job("`-source render -lut -hud off`", ["-source", "render", *REGRADE.options], 600),
    Job("`-aa taa`", ["-aa", "taa"], 160, least_fps=240),
    Job("`-upscale`, from half the size", ["-upscale"], 160, enlarges=2),
    Job("`-interpolate`, doubling the rate", ["-interpolate", "120"], 160),
]


def clip_of(frames: int, width: int, height: int) -> str:
    name, source = best_source()
    return derived(f"{name.lower()}-{height}p-{frames}.y4m", frames, "-vf", f"scale={width}:{height}", source=source)


def timings(job: Job, width: int, height: int, commands: list[Callable[[str], Command]]) -> list[Timing]:
    """Opening a GPU takes as long as hundreds of frames do, so the time of a few frames is taken off each rate."""
    frames = job.frames * 1920 * 1080 // (width * height)
    few, many = (clip_of(count, width // job.enlarges, height // job.enlarges) for count in (FEW_FRAMES, frames))
    starts = in_turns(*(command(few) for command in commands), runs=3)
    wholes = in_turns(*(command(many) for command in commands), runs=3, patience=10)
    (WORK / many).unlink()  # Together these clips would take 13 GB.
    return [Timing((frames - FEW_FRAMES) / (whole - start), start) for start, whole in zip(starts, wholes)]


def measure_job(report: Report, job: Job, size: str, discrete: bool) -> None:
    width, height = SIZES[size]

    def on(backend: str) -> Callable[[str], Command]:
        resize = ["-size", f"{width}x{height}"] if job.enlarges > 1 else []
        return lambda clip: [*SMASHPOST, clip, *job.options, *resize, "-backend", backend, *DISCARD]

    peers = [through_libplacebo] if job is REGRADE else []
    vulkan, cpu, *others = timings(job, width, height, [on("vulkan"), on("cpu"), *peers])
    name, goal = f"{size}: {job.name}", ""
    if job.least_fps is not None and discrete and size == "1080p":
        goal = report.target(name, vulkan.fps >= job.least_fps, f"{job.least_fps:g} fps")
    report.row(name, f"{vulkan.fps:.1f}", f"{cpu.fps:.1f}", f"{vulkan.fps / cpu.fps:.2f}x",
               "".join(f"{other.fps:.1f}" for other in others), f"{vulkan.start:.2f}", f"{cpu.start:.2f}", goal)


def main_jobs(report: Report) -> None:
    """The main jobs on Vulkan at 1080p and 4K, beside the CPU."""
    devices = subprocess.run([SMASHPOST[0], "devices"], capture_output=True, text=True, check=True).stdout
    print(f"\n{devices}", end="")
    report.table("Job", "Vulkan, fps", "CPU, fps", "Ratio", "Idle `libplacebo`, fps", "Vulkan's start, s",
                 "The CPU's start, s", "Target")
    for size in SIZES:
        for job in JOBS:
            measure_job(report, job, size, "discrete" in devices)
