"""Anti-aliasing: its quality against ground truth, and its speed."""

import subprocess

import numpy as np

from console_maths import Array
from footage import derived
from measure import DISCARD, FFMPEG, SMASHPOST, Report, seconds
from scenes import HEIGHT, SCENES, STILL, WIDTH, best_blur, jitter_of, scores

MODES = ["fxaa", "smaa", "smaa-t2x", "taa", "taa+fxaa"]
DENOISERS = ["hqdn3d", "atadenoise"]
EXACT = ["-sws_flags", "accurate_rnd+full_chroma_int+bicubic"]


def piped(frames: Array, program: list[str], options: list[str]) -> Array:
    """Sends RGB frames through ffmpeg or smashpost, which must give frames of the scenes' size."""
    source = ["-f" if program is FFMPEG else "-input-format", "rawvideo", "-pixel_format", "rgb24", "-framerate", "60",
              "-video_size", f"{frames.shape[2]}x{frames.shape[1]}", "-i", "-"]
    out = subprocess.run([*program, *source, *options, "-pix_fmt", "rgb24", "-f", "rawvideo", "-"], check=True,
                         input=frames.astype(np.uint8).tobytes(), stdout=subprocess.PIPE).stdout
    return np.frombuffer(out, np.uint8).reshape(-1, HEIGHT, WIDTH, 3).astype(np.float64)


def after_h264(frames: Array) -> Array:
    source = [
        "-f", "rawvideo", "-pixel_format", "rgb24", "-framerate", "60", "-video_size", f"{WIDTH}x{HEIGHT}", "-i", "-"
    ]
    stream = subprocess.run([*FFMPEG, *source, *EXACT, "-pix_fmt", "yuv420p", "-crf", "18", "-f", "h264", "-"],
                            check=True, input=frames.astype(np.uint8).tobytes(), stdout=subprocess.PIPE).stdout
    out = subprocess.run([*FFMPEG, "-i", "-", *EXACT, "-pix_fmt", "rgb24", "-f", "rawvideo", "-"], check=True,
                         input=stream, stdout=subprocess.PIPE).stdout
    return np.frombuffer(out, np.uint8).reshape(frames.shape).astype(np.float64)


def cell(pair: tuple[float, float]) -> str:
    return f"{pair[0]:.1f} / {pair[1]:.1f}"


def quality(report: Report) -> None:
    """PSNR / flicker in dB for each anti-aliasing mode and its peers."""
    report.table("Scene", "no AA", "best blur", *DENOISERS, *MODES)
    for name, scene in SCENES.items():
        truth, clean = scene.truth(), scene.rendered()
        for label, frames in ((name, clean), (f"{name}, H.264", after_h264(clean))):
            row = {"none": scores(frames, truth), "blur": best_blur(frames, truth)}
            row |= {peer: scores(piped(frames, FFMPEG, [*EXACT, "-vf", peer]), truth) for peer in DENOISERS}
            row |= {mode: scores(piped(frames, SMASHPOST, ["-aa", mode]), truth) for mode in MODES}
            met = all(np.greater_equal(row["taa"], row["none"]))
            if label in ("pan", "textured pan"):
                met &= all(np.subtract(row["taa"], row["blur"]) >= (1, 2))
            report.row(report.target(label, met, label), *map(cell, row.values()))
    report.table("2x upscale of a jittered scene", "Lanczos", "taa")
    for name, scene in (("still", STILL), ("pan", SCENES["pan"]), ("textured pan", SCENES["textured pan"])):
        truth, frames = scene.truth(), scene.rendered(2, jitter_of)
        peer = scores(
            piped(frames, FFMPEG, ["-vf", f"scale={WIDTH}:{HEIGHT}:flags=lanczos+accurate_rnd+full_chroma_int"]), truth)
        ours = scores(piped(frames, SMASHPOST, ["-aa", "taa", "-jitter", "halton", "-size", f"{WIDTH}x{HEIGHT}"]),
                      truth)
        report.row(report.target(f"upscale {name}", ours[0] >= peer[0] + 2, name), cell(peer), cell(ours))


def speed(report: Report) -> None:
    """Anti-aliasing at 1080p on Vulkan."""
    frames = 60
    clip = derived("short.y4m", frames)
    peer = seconds([*FFMPEG, "-i", clip, "-vf", "minterpolate=fps=120", *DISCARD])
    report.speed_table()
    for mode in ("taa", "fxaa", "smaa"):
        report.speed(f"`-aa {mode}`, against `minterpolate`", frames,
                     seconds([*SMASHPOST, clip, "-aa", mode, *DISCARD]), peer, 3 if mode == "taa" else None)
