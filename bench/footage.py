"""The speed benchmark's inputs. Each is made once and kept in build/bench."""

import os

import numpy as np

import openarena
from console_maths import stage_lut_for
from make_luts import sunset
from measure import FFMPEG, ROOT, WORK, run

FRAMES = 300
STAGE_LUT = str(ROOT / "samples" / "luts" / "sunset.nutexb")
FIRST_RELEASE = "21ea879"
SMASH = ROOT / os.environ.get("SMASHPOST_SMASH", "../shared/smash")


def match() -> str:
    """Two seconds of a real game at 1080p, riding with a player."""
    if not (WORK / "match.mkv").exists():
        openarena.encode(WORK / "match.mkv", openarena.replay("sago", (1920, 1080), 120), *openarena.TO_420,
                         "-c:v", "ffv1")
    return "match.mkv"


def smash_match() -> str:
    """Fifty frames from each of six real Smash matches on a bright stage. They are 360p, and are enlarged to 1080p."""
    if not (WORK / "smash.mkv").exists():
        clips = sorted((SMASH / "clips").glob("towers-*.mp4"))[:6]
        parts = "".join(f"[{i}]trim=start_frame=40:end_frame=90,setpts=PTS-STARTPTS[{i}v];" for i in range(len(clips)))
        joined = "".join(f"[{i}v]" for i in range(len(clips))) + f"concat=n={len(clips)}"
        run([*FFMPEG, *(word for clip in clips for word in ("-i", str(clip))), "-filter_complex",
             f"{parts}{joined},scale=1920:1080:flags=lanczos,settb=1/60,setpts=N", "-r", "60", "-an", "-c:v", "utvideo",
             "part-smash.mkv"])
        (WORK / "part-smash.mkv").rename(WORK / "smash.mkv")
    return "smash.mkv"


def linear_sample() -> str:
    """The generated sample clip's float frames: the game has none to give."""
    if not (WORK / "sample" / "depth_0001.exr").exists():
        run([str(ROOT / "samples" / "make_clip.py"), "sample", "--size", "1920x1080", "--frames", "60"])
    return "sample/linear_%04d.exr"


def derived(name: str, frames: int, *options: str, source: str = "") -> str:
    """The match, or `source`, looped to `frames` frames."""
    if not (WORK / name).exists():
        run([*FFMPEG, "-stream_loop", "-1", "-i", source or match(), "-an", "-frames:v", str(frames), "-fps_mode",
             "passthrough", *options, "-strict", "-1", f"part-{name}"])
        (WORK / f"part-{name}").rename(WORK / name)
        os.sync()  # Otherwise the disk would still be busy with it during the first timings.
    return name


def smash(name: str = "smash.y4m", frames: int = FRAMES, *options: str) -> str:
    return derived(name, frames, *options, source=smash_match())


def sources() -> dict[str, str]:
    """The footage that there is, by name, with Smash first."""
    return ({"Smash": smash_match()} if SMASH.is_dir() else {}) | {"OpenArena": match()}


def best_source() -> tuple[str, str]:
    """The name and file of Smash where its captures are present, and otherwise of OpenArena."""
    return ("Smash", smash_match()) if SMASH.is_dir() else ("OpenArena", match())


def game(frames: int = FRAMES) -> str:
    """Raw frames of the best source."""
    name, source = best_source()
    return derived(name.lower() + ("" if frames == FRAMES else f"-{frames}") + ".y4m", frames, source=source)


def released() -> str:
    """The program as it was first released, built from this repository's history."""
    program = WORK / FIRST_RELEASE / "build" / "smashpost"
    if not program.exists():
        run(["bash", "-c", 'set -o pipefail; mkdir -p "$1" && git -C "$0" archive "$1" | tar -x -C "$1" && '
             '"$1"/scripts/build.sh smashpost >&2', str(ROOT), FIRST_RELEASE])
    return str(program)


def cube() -> str:
    """The stage LUT as a .cube of the same size, for ffmpeg."""
    np.savetxt(WORK / "sunset.cube", stage_lut_for(sunset).reshape(-1, 3), "%.6f", header="LUT_3D_SIZE 16", comments="")
    return "sunset.cube"


def fastest_lut3d(output_format: str = "yuv420p") -> str:
    return f"format=gbrp16le,lut3d={cube()},format={output_format}"
