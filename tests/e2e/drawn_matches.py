"""The sample evening, with what should be left of each frame, for the tests of every host."""

from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from arena import Arena
from make_evening import evening, match_shot
from support import write_cube, write_frames

RATE = 10
MATCHES = [(2, 5), (7.5, 9)]
ARENA = cache(Arena)


def as_codes(picture):
    return np.round(picture * 255).astype(np.uint8)


@cache
def shots():
    """The frames, their masks, and what each shows."""
    found = list(evening(ARENA(640, 360), rate=RATE))
    return (np.stack([as_codes(shot.picture) for shot in found]), np.stack([shot.kept for shot in found]),
            np.array([shot.kind for shot in found]))


@cache
def one_shot(width=1280, height=720, players=2, time=1.7, with_hud=True):
    shot = match_shot(ARENA(width, height), time, players, with_hud)
    return as_codes(shot.picture), shot.kept


@cache
def encoded_evening(extension, *options):
    """Many tests want the same file, which takes seconds to encode."""
    with TemporaryDirectory() as folder:
        return write_evening(Path(folder, "in" + extension), *options, frames=shots()[0]).read_bytes()


def write_evening(path="in.mkv", *options, frames=None):
    """With a tone whose pitch rises all the time, so that any stretch of the sound shows where it came from."""
    if frames is None and "%" not in str(path):
        Path(path).write_bytes(encoded_evening(Path(path).suffix, *options))
        return Path(path)
    frames = shots()[0] if frames is None else frames
    return write_frames(path, frames, f"-f lavfi -i aevalsrc=sin(2*PI*(200+40*t)*t):s=8000:d={len(frames) / RATE}",
                        *(options or ["-c:v ffv1 -g 10 -c:a pcm_s16le"]), rate=RATE)


def flat_lut(level, name="flat.cube"):
    return write_cube(Path(name), lambda colours: np.full_like(colours, level), 2)


def kept_shares(run):
    """`run` takes a stage LUT, and gives pictures. What is kept comes out alike with a black LUT and a white one."""
    black, white = (np.asarray(run(flat_lut(level)), float) for level in (0, 1))
    return 1 - (white - black).mean(axis=-1) / (white - black).mean(axis=-1).max().clip(200)


def check_mask(found, known):
    """What is solid must be kept, and next to nothing may be kept more than two pixels from the HUD."""
    assert (found[known > 0.95] > 0.5).mean() > 0.95
    near = np.lib.stride_tricks.sliding_window_view(np.pad(known > 0.02, 2), (5, 5)).any(axis=(2, 3))
    assert (found[~near] > 0.5).mean() < 0.0002
    assert ((found > 0.1) & (found < 0.6)).any()
