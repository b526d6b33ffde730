"""The benchmark's inputs. Each is made once and kept in build/bench."""

import numpy as np

from console_maths import stage_lut_for
from make_luts import sunset
from measure import FFMPEG, ROOT, WORK, run

FRAMES = 600
STAGE_LUT = str(ROOT / "samples" / "luts" / "sunset.nutexb")


def sample(name: str) -> str:
    """A file of the 1080p sample clip."""
    if not (WORK / "sample" / "depth_0001.exr").exists():
        run([str(ROOT / "samples" / "make_clip.py"), "sample", "--size", "1920x1080", "--frames", "60"])
    return f"sample/{name}"


def derived(name: str, frames: int, *options: str, source: str = "gameplay.mkv") -> str:
    """The sample clip, looped to `frames` frames."""
    if not (WORK / name).exists():
        run([
            *FFMPEG, "-stream_loop", "-1", "-i",
            sample(source), "-an", "-frames:v",
            str(frames), "-vsync", "passthrough", *options, "-strict", "-1", f"part-{name}"
        ])
        (WORK / f"part-{name}").rename(WORK / name)
    return name


def game() -> str:
    return derived("game.y4m", FRAMES)


def cube() -> str:
    """The stage LUT as a .cube of the same size, for ffmpeg."""
    np.savetxt(WORK / "sunset.cube", stage_lut_for(sunset).reshape(-1, 3), "%.6f", header="LUT_3D_SIZE 16", comments="")
    return "sunset.cube"


def fastest_lut3d(output_format: str = "yuv420p") -> str:
    return f"format=gbrp16le,lut3d={cube()},format={output_format}"
