"""Recordings with a white flash and a 1000 Hz beep at one moment, and with grey bars; and where those end up."""

from pathlib import Path

import numpy as np

from support import ffmpeg, frame_times, local, probe, read_frames, write_frames

GREYS = np.array([0, 16, 40, 80, 128, 180, 220, 250])
BARS = np.tile(np.repeat(GREYS, 32)[None, :, None], (144, 1, 3)).astype(np.uint8)


def streams(path, kind):
    return [stream for stream in probe(path)["streams"] if stream["codec_type"] == kind]


def greys_of(picture):
    width = picture.shape[1] // 8
    return picture[-20:-10, width // 2::width].mean(axis=(0, 2))


def coded_as(levels="tv", matrix="bt709"):
    tag = "smpte170m" if matrix == "bt601" else matrix
    return (f"scale=out_range={levels}:out_color_matrix={matrix}:flags=accurate_rnd,format=yuv420p "
            f"-color_range {levels} -colorspace {tag}")


def flash_and_beep(path, *options, seconds=3, at=2.0, rate=48000, fps=30, gap=None, channels=1, levels="tv", late=0):
    """The flash fills the top half, above the bars. `gap` is a span with no sound packets."""
    write_frames("bars.png", [BARS])
    lit = f"between(t,{at - 0.001},{at + 0.2})"
    sound = f"-af aselect='not(between(t,{gap[0]},{gap[1]}))'" if gap else ""
    ffmpeg(
        f"-loop 1 -framerate {fps} -t {seconds} -i bars.png -f lavfi",
        f"-i aevalsrc='0.5*sin(2000*PI*(t-{at}))*between(t,{at},{at + 0.2})':s={rate}:d={seconds} -ac {channels}",
        sound, f"-vf select='gte(t,{late})',drawbox=h=72:c=black:t=fill,drawbox=h=72:c=white:t=fill:enable='{lit}'," +
        coded_as(levels), "-fps_mode passthrough -max_interleave_delta 0 -c:v libx264 -preset veryfast -crf 10",
        *options, local(path))
    return Path(path)


def flash_time(path):
    return frame_times(path)[np.argmax(read_frames(path)[:, :32].mean(axis=(1, 2, 3)) > 128)]


def beep(path, by_timestamps=None):
    """When it starts, and its pitch. Editors lay the samples of these containers end to end, so that is the default."""
    if by_timestamps is None:
        by_timestamps = Path(path).suffix in (".mkv", ".webm", ".ts", ".flv")
    rate = int(streams(path, "audio")[0]["sample_rate"])
    wave = np.frombuffer(ffmpeg("-i", local(path), "-map 0:a:0 -af pan=mono|c0=c0 -f f32le -"), np.float32)
    first = np.argmax(np.abs(wave) > 0.15)
    frames = probe(path, "-select_streams a:0 -show_entries frame=best_effort_timestamp_time,nb_samples")["frames"]
    starts = np.cumsum([0] + [frame["nb_samples"] for frame in frames])
    index = np.searchsorted(starts, first, "right") - 1 if by_timestamps else 0
    time = float(frames[index]["best_effort_timestamp_time"]) + (first - starts[index]) / rate
    return time, np.abs(np.fft.rfft(wave[first:first + rate // 8], rate)).argmax()


def assert_in_step(path, within=0.025):
    time, pitch = beep(path)
    assert abs(time - flash_time(path)) <= within and abs(pitch - 1000) <= 5
