"""The main jobs on the best Vulkan device, beside the CPU path and FFmpeg's libplacebo filter."""

import re
import shutil
import subprocess
from collections.abc import Callable
from typing import NamedTuple

from footage import STAGE_LUT, best_source, cube, derived
from measure import DISCARD, FFMPEG, ROOT, SMASHPOST, WORK, Command, Report, in_turns, time_of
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


def output_of(command: Command) -> str:
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def libplacebo_peer() -> tuple[str, Callable[[str], Command]]:
    """Returns a heading and the command. Older releases of FFmpeg's filter have no option for a LUT."""
    if re.search(r"(?m)^ +lut +<string>", output_of([*FFMPEG, "-h", "filter=libplacebo"])):
        options = f"lut={cube()}:lut_type=normalized"
        return "`libplacebo` with the LUT, fps", lambda clip: through_libplacebo(clip, options)
    return "Idle `libplacebo`, fps", through_libplacebo


def timings(job: Job, width: int, height: int, commands: list[Callable[[str], Command]]) -> list[Timing]:
    """Opening a GPU takes as long as hundreds of frames do, so the time of a few frames is taken off each rate."""
    frames = job.frames * 1920 * 1080 // (width * height)
    few, many = (clip_of(count, width // job.enlarges, height // job.enlarges) for count in (FEW_FRAMES, frames))
    starts = in_turns(*(command(few) for command in commands), runs=3)
    wholes = in_turns(*(command(many) for command in commands), runs=3, patience=10)
    (WORK / many).unlink()  # Together these clips would take 13 GB.
    return [Timing((frames - FEW_FRAMES) / (whole - start), start) for start, whole in zip(starts, wholes)]


def measure_job(report: Report, job: Job, size: str, devices: str) -> None:
    width, height = SIZES[size]
    if " GPU" not in devices:
        job = job._replace(frames=job.frames // 4)  # Software Vulkan would take most of an hour.

    def on(backend: str) -> Callable[[str], Command]:
        resize = ["-size", f"{width}x{height}"] if job.enlarges > 1 else []
        return lambda clip: [*SMASHPOST, clip, *job.options, *resize, "-backend", backend, *DISCARD]

    peers = [libplacebo_peer()[1]] if job.name == REGRADE.name else []
    vulkan, cpu, *others = timings(job, width, height, [on("vulkan"), on("cpu"), *peers])
    name, goal = f"{size}: {job.name}", ""
    if job.least_fps is not None and "discrete" in devices and size == "1080p":
        goal = report.target(name, vulkan.fps >= job.least_fps, f"{job.least_fps:g} fps")
    report.row(name, f"{vulkan.fps:.1f}", f"{cpu.fps:.1f}", f"{vulkan.fps / cpu.fps:.2f}x",
               "".join(f"{other.fps:.1f}" for other in others), f"{vulkan.start:.2f}", f"{cpu.start:.2f}", goal)


def main_jobs(report: Report) -> None:
    """The main jobs on Vulkan at 1080p and 4K, beside the CPU."""
    devices = output_of([SMASHPOST[0], "devices"])
    print(f"\n{devices}", end="")
    report.table("Job", "Vulkan, fps", "CPU, fps", "Ratio", libplacebo_peer()[0], "Vulkan's start, s",
                 "The CPU's start, s", "Target")
    for size in SIZES:
        for job in JOBS:
            measure_job(report, job, size, devices)


def trials(report: Report) -> None:
    """What `-backend auto` spends on trying a GPU, the first time and later."""
    cache = WORK / "trial-cache"
    settings = [f"XDG_CACHE_HOME={cache}"]
    if " GPU" not in output_of([SMASHPOST[0], "devices"]):
        print("\nThere is no GPU, so the tests' shim has software Vulkan pass for one.")
        subprocess.run([ROOT / "scripts" / "build.sh", "failing_gpu"], check=True, stdout=subprocess.DEVNULL)
        settings += [f"LD_PRELOAD={ROOT / 'build' / 'tests' / 'libfailing_gpu.so'}", "GPU_DRIVER=1"]
    listing, plain = in_turns(*(["sh", "-c", f'"$0" {word} >/dev/null', SMASHPOST[0]]
                                for word in ("devices", "-version")), runs=7)
    print(f"\nListing the drivers, which `auto` does with or without a trial, takes {listing - plain:.2f} s.")
    report.table("Job, on four frames of 1080p", "First use, s more", "Later uses, s more", "Target")
    for job in JOBS:
        clip = clip_of(FEW_FRAMES, 1920 // job.enlarges, 1080 // job.enlarges)
        resize = ["-size", "1920x1080"] if job.enlarges > 1 else []
        auto = ["env", *settings, *SMASHPOST, clip, *job.options, *resize, *DISCARD]
        shutil.rmtree(cache, ignore_errors=True)
        first = time_of(auto)
        time_of(auto)  # A trial that ran out of time is finished now.
        plan = subprocess.run([*auto, "-loglevel", "info"], cwd=WORK, capture_output=True, text=True, check=True).stderr
        later, forced = in_turns(auto, [*auto, "-backend", "vulkan" if "on vulkan" in plan else "cpu"], runs=7)
        report.row(job.name, f"{first - forced:.2f}", f"{later - forced:.2f}",
                   report.target(f"first use: {job.name}", first - forced <= 2, "2 s at first"))
