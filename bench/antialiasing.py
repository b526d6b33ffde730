"""Anti-aliasing: its quality against ground truth, and its speed."""

import subprocess

import numpy as np

import openarena
from console_maths import Array
from footage import game
from measure import DISCARD, FFMPEG, SMASHPOST, Report, megabytes, seconds
from scenes import HEIGHT, SCENES, STILL, WIDTH, best_blur, jitter_of, scores

EXACT = ["-sws_flags", "accurate_rnd+full_chroma_int+bicubic"]
MODES = ["fxaa", "smaa", "taa -taa-lookahead 0", "taa"]
# The least mean gain of `-aa taa` in dB, as PSNR and flicker; and the least PSNR gain of any one clip.
TARGETS = {"point": (3.5, 4.5), "native": (0.6, 0.8), "h264": (0.3, 0.4)}
WORST_CLIP = -0.2


def piped(frames: Array, program: list[str], options: list[str], size: tuple[int, int] = (WIDTH, HEIGHT)) -> Array:
    """Sends RGB frames through ffmpeg or smashpost, which must give frames of `size`."""
    source = ["-f" if program is FFMPEG else "-input-format", "rawvideo", "-pixel_format", "rgb24", "-framerate", "60",
              "-video_size", f"{frames.shape[2]}x{frames.shape[1]}", "-i", "-"]
    out = subprocess.run([*program, *source, *options, "-pix_fmt", "rgb24", "-f", "rawvideo", "-"], check=True,
                         input=frames.astype(np.uint8).tobytes(), stdout=subprocess.PIPE).stdout
    return np.frombuffer(out, np.uint8).reshape(-1, size[1], size[0], 3).astype(np.float32)


def after_h264(frames: Array) -> Array:
    source = [
        "-f", "rawvideo", "-pixel_format", "rgb24", "-framerate", "60", "-video_size", f"{WIDTH}x{HEIGHT}", "-i", "-"
    ]
    stream = subprocess.run([*FFMPEG, *source, *EXACT, "-pix_fmt", "yuv420p", "-crf", "18", "-f", "h264", "-"],
                            check=True, input=frames.astype(np.uint8).tobytes(), stdout=subprocess.PIPE).stdout
    out = subprocess.run([*FFMPEG, "-i", "-", *EXACT, "-pix_fmt", "rgb24", "-f", "rawvideo", "-"], check=True,
                         input=stream, stdout=subprocess.PIPE).stdout
    return np.frombuffer(out, np.uint8).reshape(frames.shape).astype(np.float64)


def cell(pair: Array) -> str:
    return f"{pair[0]:+.1f} / {pair[1]:+.1f}"


def lanczos(size: tuple[int, int]) -> list[str]:
    return ["-vf", f"scale={size[0]}:{size[1]}:flags=lanczos+accurate_rnd+full_chroma_int"]


def worst_blocks(frames: Array, truth: Array) -> Array:
    """The PSNR of each frame's worst 32x32 block, where a ghost would show."""
    count, rows, columns = len(frames), frames.shape[1] // 32, frames.shape[2] // 32
    squares = np.square(frames - truth)[:, :rows * 32, :columns * 32].reshape(count, rows, 32, columns, 96)
    return np.asarray(10 * np.log10(255 ** 2 / squares.mean(axis=(2, 4)).max(axis=(1, 2))))


def frames_of(name: str, kind: str) -> Array:
    return openarena.decode(openarena.rendered(name) / f"{kind}.mkv", openarena.SIZE).astype(np.float32)


def gains(name: str, kind: str) -> Array:
    """For each mode: PSNR, flicker, and the least that any frame's worst block gains."""
    truth, plain = frames_of(name, "truth"), frames_of(name, kind)
    folder, rows = openarena.rendered(name), []
    for mode in MODES:
        subprocess.run([*SMASHPOST, str(folder / f"{kind}.mkv"), "-aa", *mode.split(), "-c:v", "utvideo",
                        str(folder / "result.mkv")], check=True)
        result = frames_of(name, "result")
        rows.append([*np.subtract(scores(result, truth), scores(plain, truth)),
                     (worst_blocks(result, truth) - worst_blocks(plain, truth)).min()])
    return np.array(rows)


def on_real_footage(report: Report) -> None:
    """The gain in dB of each anti-aliasing mode, on clips that nothing was fitted to."""
    report.table("Input", *(f"`{mode}`" for mode in MODES), "`taa`, worst clip", "`taa`, worst block of any frame")
    for kind, least in TARGETS.items():
        clips = np.array([gains(name, kind) for name in openarena.CHECKING])
        means, taa = clips.mean(axis=0), clips[:, -1]
        met = all(means[-1, :2] >= least) and taa[:, 0].min() >= WORST_CLIP
        report.row(report.target(kind, met, f"`{kind}`"), *map(cell, means), f"{taa[:, 0].min():+.1f}",
                   f"{taa[:, 2].min():+.1f}")
    ahead = []
    for name in openarena.CHECKING:
        truth, small = frames_of(name, "truth"), openarena.replay(name, (320, 180), 32).astype(float)
        ours = piped(small, SMASHPOST, ["-aa", "taa", "-size", "640x360"], openarena.SIZE)
        peer = piped(small, FFMPEG, lanczos(openarena.SIZE), openarena.SIZE)
        ahead.append(np.subtract(scores(ours, truth), scores(peer, truth)))
    report.table("Job", "Over Lanczos")
    report.row("`-aa taa -size` at twice the size", report.target("upscale", np.mean(ahead, axis=0)[0] > 0,
                                                                  cell(np.mean(ahead, axis=0))))


def on_flat_scenes(report: Report) -> None:
    """TAA on generated scenes, and temporal upscaling with jitter."""
    report.table("Scene", "`taa` over the best blur")
    for name, scene in SCENES.items():
        truth, frames = scene.truth(), scene.rendered()
        ahead = np.subtract(scores(piped(frames, SMASHPOST, ["-aa", "taa"]), truth), best_blur(frames, truth))
        report.row(name, report.target(name, ahead[0] >= 1, cell(ahead)))
    report.table("2x upscale of a jittered scene", "`taa` over Lanczos")
    for name, scene in (("still", STILL), ("pan", SCENES["pan"]), ("textured pan", SCENES["textured pan"])):
        truth, frames = scene.truth(), scene.rendered(2, jitter_of)
        ours = piped(frames, SMASHPOST, ["-aa", "taa", "-jitter", "halton", "-size", f"{WIDTH}x{HEIGHT}"])
        ahead = np.subtract(scores(ours, truth), scores(piped(frames, FFMPEG, lanczos((WIDTH, HEIGHT))), truth))
        report.row(name, report.target(f"upscale {name}", ahead[0] >= 2, cell(ahead)))


def speed(report: Report) -> None:
    """TAA at 1080p on the CPU."""
    frames = 40  # In Smash, these are all of one match.
    clip = game(frames)
    command = [*SMASHPOST, clip, "-aa", "taa", "-backend", "cpu", *DISCARD]
    report.speed_table()
    report.speed("`-aa taa`, against `minterpolate`", frames, seconds(command),
                 seconds([*FFMPEG, "-i", clip, "-vf", "minterpolate=fps=120", *DISCARD]), 12)
    peak = megabytes(command)
    report.table("Job", "Peak memory, MB", "Target")
    report.row("`-aa taa`", f"{peak:.0f}", report.target("TAA's memory", peak < 500, "under 500"))
