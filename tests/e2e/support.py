"""Runs the built program as a user would, and moves pictures in and out through ffmpeg."""

import json
import os
import re
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest

from console_maths import identity_cube, stage_lut_for
from make_luts import sunset

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("SMASHPOST_BUILD", ROOT / "build"))
BINARY = BUILD / "smashpost"
WINE = "SMASHPOST_WINE" in os.environ  # The binary is then a script that starts smashpost.exe.
DATA = Path(os.environ.get("SMASHPOST_DATA", ROOT.parent / "shared" / "data"))
SMASH = ROOT / os.environ.get("SMASHPOST_SMASH", DATA.parent / "smash")
CONSOLE = DATA / "console"
LUTS = ROOT / "samples" / "luts"
SUNSET = LUTS / "sunset.nutexb"
SHADER = ROOT / "samples" / "shaders" / "scanlines.glsl"
SUNSET_CUBE = stage_lut_for(sunset)
EXACT = "accurate_rnd+full_chroma_int+bicubic"

needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="the console's captures are absent; set SMASHPOST_DATA")
needs_smash = pytest.mark.skipif(not SMASH.is_dir(), reason="the Smash captures are absent; set SMASHPOST_SMASH")
both_backends = pytest.mark.parametrize("backend", ["cpu", "vulkan"])


def words(arguments):
    """A string stands for its space-separated words; anything else, such as a Path, is one word."""
    return [word for item in arguments for word in (item.split() if isinstance(item, str) else [str(item)])]


def run(*arguments, code=0, timeout=120, **options):
    result = subprocess.run(words(arguments), capture_output=True, timeout=timeout, **options)
    # SwiftShader itself prints a line for each optional property that libplacebo 4 asks it for.
    result.stderr = re.sub(r"(?m)^\S*swiftshader\S* WARNING: UNSUPPORTED: pProperties->pNext.*\n", "",
                           result.stderr.decode(errors="replace"))
    assert result.returncode == code, result.stderr
    return result


def smashpost(*arguments, **options):
    return run(BINARY, *arguments, **options)


def ffmpeg(*arguments, **options):
    return run("ffmpeg -v error -nostdin -y", *arguments, **options).stdout


def fails(*arguments, code=1, naming=()):
    """The run must end with `code` and one line that holds all of `naming`, and leave no new file."""
    before = set(Path().rglob("*"))
    message = smashpost(*arguments, code=code).stderr
    assert len(message.splitlines()) == 1, message
    for part in naming:
        assert str(part) in message
    assert set(Path().rglob("*")) == before


def wait_for(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.01)
    raise AssertionError("it never happened")


def local(path):
    return Path(f"file:{path}")


def probe(path, *options):
    return json.loads(
        run("ffprobe -v error -of json -show_streams -show_format -show_chapters", *options, local(path)).stdout)


def video_stream(path):
    return next(stream for stream in probe(path)["streams"] if stream["codec_type"] == "video")


def frame_times(path):
    found = probe(path, "-select_streams v:0 -show_entries frame=best_effort_timestamp")
    base = found["streams"][0]["time_base"].split("/")
    return np.array([frame["best_effort_timestamp"] for frame in found["frames"]]) * int(base[0]) / int(base[1])


def read_frames(path):
    """Every frame as 8-bit RGB values in floats. They come as PPM, whose header gives the size with no ffprobe."""
    raw = ffmpeg("-i", local(path), f"-fps_mode passthrough -sws_flags {EXACT} -pix_fmt rgb24 -c:v ppm -f rawvideo -")
    header = re.match(rb"P6\n(\d+) (\d+)\n255\n", raw)
    width, height = int(header[1]), int(header[2])
    pictures = np.frombuffer(raw, np.uint8).reshape(-1, header.end() + height * width * 3)[:, header.end():]
    return pictures.astype(float).reshape(-1, height, width, 3)


def read_image(path):
    return read_frames(path)[0]


def write_frames(path, frames, *options, rate=60):
    """`frames` holds 8-bit values: RGB, or RGBA."""
    frames = np.round(np.asarray(frames)).astype(np.uint8)
    layout = "rgba" if frames.shape[3] == 4 else "rgb24"
    ffmpeg(f"-f rawvideo -pixel_format {layout} -framerate {rate} -video_size {frames.shape[2]}x{frames.shape[1]} -i -",
           *options, local(path), input=frames.tobytes())
    return Path(path)


def write_image(path, picture, *options):
    return write_frames(path, [picture], *options)


def write_pfm(path, picture):
    """Rows run from the bottom, as the format says."""
    Path(path).write_bytes(b"PF\n%d %d\n-1.0\n" % picture.shape[1::-1] + picture[::-1].astype("<f4").tobytes())
    return Path(path)


def write_cube(path, function=lambda colours: colours, size=17):
    np.savetxt(path, function(identity_cube(size)).reshape(-1, 3), "%.7f", header=f"LUT_3D_SIZE {size}", comments="")
    return Path(path)


def unmarked_strip(lut, path):
    """A stage LUT as another tool exports it, with nothing to say what kind it is."""
    smashpost("lut convert", lut, path)
    return write_image(path, read_image(path))


def process(frames, *options, to="rgb24", rate=60):
    """Pipes RGB frames through smashpost. uint8 frames go in as rgb24, and any others as linear floats."""
    frames = np.asarray(frames)
    eight_bit = frames.dtype == np.uint8
    raw = frames if eight_bit else frames.transpose(0, 3, 1, 2)[:, [1, 2, 0]].astype("<f4")
    height, width = frames.shape[1:3]
    out = smashpost(f"-input-format rawvideo -video_size {width}x{height} -framerate {rate} -pixel_format",
                    "rgb24" if eight_bit else "gbrpf32le", "-", *options, f"-pix_fmt {to} -f rawvideo -",
                    input=raw.tobytes()).stdout
    given = words(options)
    if "-size" in given:
        width, height = (int(side) for side in given[given.index("-size") + 1].split("x"))
    if to == "rgb24":
        return np.frombuffer(out, np.uint8).reshape(-1, height, width, 3).astype(float)
    return np.frombuffer(out, "<f4").reshape(-1, 3, height, width)[:, [2, 0, 1]].transpose(0, 2, 3, 1).astype(float)


def noise(height, width, channels=3, seed=1):
    return np.random.default_rng(seed).integers(0, 256, (height, width, channels), np.uint8)


def mean_error(a, b):
    return np.abs(np.asarray(a, float) - b).mean()


def max_error(a, b):
    return np.abs(np.asarray(a, float) - b).max()


def make_clip(path, *options, size="128x72", rate=60, seconds=0.5, sound=True):
    audio = f"-f lavfi -i sine=440:r=48000:d={seconds}" if sound else ""
    ffmpeg(f"-f lavfi -i testsrc2=s={size}:r={rate}:d={seconds}", audio, *options, local(path))
    return Path(path)
