"""-upscale, against Lanczos, on a generated picture whose larger form is known."""

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont

import console_maths as maths
from antialiasing import FFMPEG, lanczos, piped
from scenes import world
from support import ROOT, both_backends, make_clip, max_error, probe, process, smashpost, video_stream


def sampled(side):
    """A corner of a world, with each pixel the mean of a square of `side` of its samples."""
    display = maths.srgb(world(5, True)[:1152, :1920]) * 255
    return np.round(display.reshape(1, 1152 // side, side, 1920 // side, side, 3).mean(axis=(2, 4))).astype(np.uint8)


def gain(options, side):
    small, truth = sampled(12), sampled(side).astype(float)
    size = truth.shape[2], truth.shape[1]
    results = process(small, options, f"-size {size[0]}x{size[1]}"), piped(small, FFMPEG, lanczos(size), size)
    ours, peer = (np.square(result - truth).mean() for result in results)
    return 10 * np.log10(peer / ours)


@both_backends
@pytest.mark.parametrize("side", [8, 6, 4, 3])
def test_it_beats_lanczos_at_any_ratio(backend, side):
    assert gain(f"-upscale -backend {backend}", side) > 0.5


def test_taa_with_a_larger_size_is_no_worse_than_lanczos():
    assert gain("-aa taa", 6) > 0


def test_digits_ring_less_than_with_lanczos():
    picture = Image.new("RGB", (480, 200), (60, 60, 60))
    ImageDraw.Draw(picture).text((20, 20), "147%", (200, 200, 200), ImageFont.truetype("DejaVuSans-Bold.ttf", 140))
    small = np.asarray(picture.reduce(4))[None]
    ours, peer = process(small, "-upscale -size 240x100"), piped(small, FFMPEG, lanczos((240, 100)), (240, 100))
    assert np.abs(ours - ours.clip(60, 200)).sum() < np.abs(peer - peer.clip(60, 200)).sum() * 0.7


@pytest.mark.parametrize("level", [0, 90, 255])
def test_a_plain_picture_stays_plain_up_to_its_edges(level):
    assert max_error(process(np.full((1, 20, 30, 3), level, np.uint8), "-upscale -size 75x50"), level) <= 1


def test_a_smaller_size_gets_a_warning():
    assert "-upscale has no effect" in smashpost(make_clip("in.mkv"), "-upscale -size 64x36 out.mp4").stderr


def test_the_upload_preset():
    smashpost(make_clip("in.mkv", "-c:a flac", rate=30, seconds=0.1), "-config", ROOT / "samples/presets/upload.conf",
              "out.mp4")
    video = video_stream("out.mp4")
    assert [video[key] for key in ("width", "height", "r_frame_rate", "profile", "pix_fmt", "nb_frames")] == [
        1920, 1080, "60/1", "High", "yuv420p", "6"]
    assert probe("out.mp4")["streams"][1]["codec_name"] == "aac"
