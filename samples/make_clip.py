#!/usr/bin/python3
"""Writes a short game-like clip into a folder.

  gameplay.mkv       as a capture card would record it: post-processed, with a HUD and sound, H.264 4:2:0
  hud.png            the HUD's mask
  linear_%04d.exr    the same scene ahead of post-processing
  depth_%04d.exr     its depth in metres
"""

import argparse
import subprocess
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from arena import Arena
from console_maths import Array, bloom, final_pass, srgb

FPS = 60


def encode(frames: Iterable[bytes], pixel_format: str, arena: Arena, arguments: list[str], folder: Path,
           rate: int = FPS) -> None:
    command = ["ffmpeg", "-v", "error", "-y", "-f", "rawvideo", "-pixel_format", pixel_format, "-framerate", str(rate),
               "-video_size", f"{arena.width}x{arena.height}", "-i", "-", *arguments]
    with subprocess.Popen(command, stdin=subprocess.PIPE, cwd=folder) as ffmpeg:
        assert ffmpeg.stdin is not None
        for frame in frames:
            ffmpeg.stdin.write(frame)
    if ffmpeg.returncode != 0:
        raise SystemExit(f"{folder / arguments[-1]}: ffmpeg could not write it")


def encode_recording(frames: Iterable[bytes], arena: Arena, rate: int, seconds: float, path: Path) -> None:
    """RGB frames as a capture card would record them, with a tune."""
    notes = "0.2*sin(2*PI*t*220*(1+mod(floor(t*4)\\,3)/4))*exp(-mod(t\\,0.25)*9)"
    encode(frames, "rgb24", arena,
           ["-f", "lavfi", "-i", f"aevalsrc={notes}:s=48000:d={seconds}", "-vf",
            "scale=out_color_matrix=bt709:flags=accurate_rnd,format=yuv420p", "-colorspace", "bt709",
            "-color_primaries", "bt709", "-color_trc", "bt709", "-color_range", "tv", "-c:v", "libx264", "-preset",
            "veryfast", "-crf", "14", "-c:a", "aac", f"file:{path.name}"], path.parent, rate)


def scene_on_screen(arena: Arena, time: float) -> Array:
    """What the console shows at `time`, before it draws any HUD."""
    scene = arena.frame(time)[0]
    steps = 16383  # The default final pass is one curve, and a table of it is far quicker.
    curve = srgb(final_pass(np.linspace(0, 1, steps + 1) ** 2))
    return np.asarray(curve[(np.sqrt(np.minimum(scene + bloom(scene), 1)) * steps + 0.5).astype(np.int16)])


def gameplay(arena: Arena, time: float) -> tuple[Array, Array]:
    """The same under a plain HUD that is not like Smash's, and that HUD's mask."""
    display = scene_on_screen(arena, time)
    return display, arena.draw_hud(display, time)


def as_bytes(picture: Array) -> bytes:
    return (picture * 255 + 0.5).astype(np.uint8).tobytes()


def as_float_planes(picture: Array) -> bytes:
    return picture.transpose(2, 0, 1)[[1, 2, 0]].astype("<f4").tobytes()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--size", default="960x540")
    parser.add_argument("--frames", type=int, default=120)
    parser.add_argument("--linear-frames", type=int, default=12, help="how many frames to write as EXR too")
    options = parser.parse_args()
    width, height = (int(side) for side in options.size.split("x"))
    arena = Arena(width, height)
    folder = options.folder
    folder.mkdir(parents=True, exist_ok=True)

    encode_recording((as_bytes(gameplay(arena, i / FPS)[0]) for i in range(options.frames)), arena, FPS,
                     options.frames / FPS, folder / "gameplay.mkv")
    encode([as_bytes(gameplay(arena, 0)[1])], "gray", arena, ["hud.png"], folder)
    times = [i / FPS for i in range(options.linear_frames)]
    exr = ["-compression", "zip1", "-format", "half"]
    if times:
        encode((as_float_planes(arena.frame(time)[0]) for time in times), "gbrpf32le", arena,
               [*exr, "linear_%04d.exr"], folder)
        encode((arena.frame(time)[1].astype("<f4").tobytes() for time in times), "grayf32le", arena,
               [*exr, "depth_%04d.exr"], folder)


if __name__ == "__main__":
    main()
