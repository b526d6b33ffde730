"""The picture keeps its shape, its fields stay apart, and an SDR game comes out of HDR as it went in."""

from pathlib import Path

import numpy as np
import pytest

from console_maths import linearise
from drawn_matches import one_shot
from support import (SMASH, SUNSET, both_backends, ffmpeg, frame_times, make_clip, max_error, mean_error, needs_smash,
                     process, read_frames, read_image, smashpost, video_stream, write_frames, write_image)


def disc(width=128, height=72):
    y, x = np.mgrid[:height, :width] + 0.5
    return np.where(np.hypot(x - width / 2, y - height / 2)[..., None] < 12, 250, (40, 90, 140)).astype(np.uint8)


def size_of_disc(picture):
    lit = picture[..., 0] > 200
    return lit.any(axis=0).sum(), lit.any(axis=1).sum()


@both_backends
@pytest.mark.parametrize("fit, size, expected", [("", "64x128", (12, 12)), ("-fit pad", "256x72", (24, 24)),
                                                 ("-fit blur", "64x128", (12, 12)), ("-fit crop", "72x144", (48, 48)),
                                                 ("-fit stretch", "64x144", (12, 48))])
def test_only_stretch_distorts(backend, fit, size, expected):
    smashpost(write_frames("in.mkv", [disc()] * 2, "-pix_fmt yuv420p -c:v ffv1"), fit, "-size", size, "-backend",
              backend, "out.mkv")
    picture = read_image("out.mkv")
    assert "x".join(map(str, picture.shape[1::-1])) == size
    assert max_error(size_of_disc(picture[46:82] if "blur" in fit else picture), expected) <= 2
    corner = (0, 0, 0) if fit in ("", "-fit pad") else (40, 90, 140)
    assert max_error(picture[0, 0], corner) <= 6 and max_error(picture[-1, -1], corner) <= 6


def test_a_vertical_size_has_the_picture_between_black_bars_that_no_effect_touches():
    rows = process([disc()], "-size 1080x1920 -brightness 0.2")[0].max(axis=(1, 2))
    assert np.array_equal(np.flatnonzero(rows), np.arange(656, 656 + 608))


def test_a_side_that_is_only_rounded_gets_no_bar():
    assert process([disc()], "-size 854x480")[0].max(axis=2).min() > 100


@pytest.mark.parametrize("fit, size, part", [("pad", "640x640", np.s_[:, :]), ("crop", "400x360", np.s_[:, 120:520])])
def test_the_hud_is_kept_wherever_the_picture_is_put(fit, size, part):
    shot = write_image("in.png", one_shot(640, 360)[0])
    smashpost(shot, "-lut", SUNSET, "whole.png")
    smashpost(shot, "-lut", SUNSET, "-fit", fit, "-size", size, "fitted.png")
    fitted = read_image("fitted.png")
    assert max_error(fitted[140:500] if fit == "pad" else fitted, read_image("whole.png")[part]) == 0


@pytest.mark.parametrize("size", ["144x256", "144x-2"])
def test_a_size_is_that_of_a_rotated_video_as_it_is_shown(size):
    ffmpeg("-i", make_clip("flat.mp4", seconds=0.1), "-c copy -metadata:s:v rotate=90 in.mp4")
    smashpost("in.mp4 -size", size, "out.mp4")
    ffmpeg("-i in.mp4 -s 144x256 -frames:v 1 expected.png")
    ffmpeg("-i out.mp4 -frames:v 1 shown.png")
    assert mean_error(read_image("shown.png"), read_image("expected.png")) < 10


def interlaced(path, size, codec):
    ffmpeg(f"-f lavfi -i color=black:s={size}:r=60:d=0.3 -f lavfi -i color=white:s=16x500:r=60 -filter_complex",
           "overlay=x=8*n:shortest=1,interlace=lowpass=0 -flags +ildct+ilme -top 1 -c:v", codec, path)
    return path


@pytest.mark.parametrize("size, codec, options, count", [
    ("192x96", "ffv1", "-size 384x192", 9), ("192x96", "ffv1", "-size 384x192 -upscale", 9),
    ("192x96", "ffv1", "-interpolate 60", 18), ("192x96", "ffv1", "-aa fxaa", 9),
    ("192x96", "ffv1", "-vf scale=384:192", 9), ("192x96", "ffv1", "-vf hqx=2", 9),
    ("192x96", "ffv1", "-vf metadata=add:key=stage:value=battlefield,scale=384:192", 9),
    ("192x96", "ffv1", "-vf yadif -interpolate 30", 9), ("192x102", "prores_ks", "", 9), ("192x102", "ffv1", "", 9),
])
def test_fields_are_never_mixed(size, codec, options, count):
    smashpost(interlaced("in.mkv", size, codec), options, "out.mp4")
    frames = read_frames("out.mp4")
    assert len(frames) == count and video_stream("out.mp4")["field_order"] == "progressive"
    assert frames.shape[1] % int(size.split("x")[1]) == 0
    edges = np.argmax(frames[1:-1, 4:-4, :, 1] > 128, axis=2)
    assert np.ptp(edges, axis=1).max() <= 2 and np.ptp(edges) > 40


@pytest.mark.parametrize("options, count", [("", 18), ("-size 384x192", 18), ("-interpolate 60", 36),
                                            ("-vf scale=384:192,setpts=PTS-STARTPTS", 18)])
def test_fields_that_start_partway_are_not_mixed_either(options, count):
    ffmpeg("-f lavfi -i color=black:s=192x96:r=30:d=0.3 -c:v libx264 -bf 0 whole.h264")
    fields = interlaced("fields.h264", "192x96", "libx264 -bf 0 -qp 4")
    Path("both.h264").write_bytes(Path("whole.h264").read_bytes() + Path(fields).read_bytes())
    ffmpeg("-r 30 -i both.h264 -c copy in.ts")
    smashpost("in.ts", options, "out.mp4")
    times = frame_times("out.mp4")
    assert len(times) == count and max_error(times, np.arange(count) * 0.6 / count) < 0.002
    edges = np.argmax(read_frames("out.mp4")[count * 10 // 18:-2:count // 18, 4:-4, :, 1] > 128, axis=2)
    assert np.ptp(edges, axis=1).max() <= 2 and np.ptp(edges) > 40


def test_a_reserved_colour_tag_is_not_passed_on():
    smashpost(make_clip("in.mp4", "-bsf:v h264_metadata=colour_primaries=3:transfer_characteristics=3"), "out.mp4")
    assert "reserved" not in video_stream("out.mp4").values()


def as_pq(path, pictures, white):
    """SDR pictures as a recorder stores them on an HDR canvas. The matrix is that of ITU-R BT.2087."""
    wide = linearise(np.asarray(pictures) / 255) @ np.array(
        [[0.6274, 0.3293, 0.0433], [0.0691, 0.9195, 0.0114], [0.0164, 0.0880, 0.8956]]).T
    y = (wide * white / 10000)**(2610 / 16384)
    codes = np.round(((3424 + 2413 * 32 * y) / (4096 + 2392 * 32 * y))**(2523 / 32) * 65535).astype("<u2")
    ffmpeg(f"-f rawvideo -pix_fmt rgb48le -s {codes.shape[2]}x{codes.shape[1]} -r 2 -i -",
           "-vf scale=out_color_matrix=bt2020:flags=accurate_rnd,format=yuv444p10le -colorspace bt2020nc",
           "-color_primaries bt2020 -color_trc smpte2084 -color_range tv -c:v ffv1", path, input=codes.tobytes())
    return path


@pytest.mark.parametrize("white", [100, 203, 300])
def test_an_sdr_game_that_was_recorded_as_hdr_comes_back_though_it_starts_dark(white):
    pictures = [disc() // 3, disc(), disc() // 2]
    smashpost(as_pq("in.mkv", pictures, white), "-pix_fmt bgr0 -c:v ffv1 out.mkv")
    assert max_error(read_frames("out.mkv"), pictures) <= 3


def test_real_hdr_is_tone_mapped_and_so_is_any_that_the_user_describes():
    assert "tone-map HDR (PQ, 1000" in smashpost(as_pq("real.mkv", [disc()], 900), "-f null -").stderr
    assert "tone-map HDR (PQ, 1000" in smashpost(as_pq("obs.mkv", [disc()], 300), "-hdr-white 203 -f null -").stderr


def test_smash_that_was_recorded_as_hdr_is_graded_as_it_is_in_sdr():
    shot = one_shot(640, 360)[0]
    smashpost(as_pq("in.mkv", [shot] * 4, 300), "-lut", SUNSET, "-pix_fmt bgr0 -c:v ffv1 out.mkv")
    smashpost(write_image("in.png", shot), "-lut", SUNSET, "expected.png")
    assert (np.abs(read_image("out.mkv") - read_image("expected.png")) > 6).mean() < 0.003


@needs_smash
@pytest.mark.parametrize("clip, white", [("towers-peach", 300), ("towers-link", 203), ("training-sonic", 300),
                                         ("training-link", 100)])
def test_the_white_of_a_real_recording_is_found_through_its_compression(clip, white):
    ffmpeg("-i", SMASH / "clips" / f"{clip}.mp4", "-t 0.5 -an -vf",
           f"format=gbrp,zscale=tin=iec61966-2-1:pin=709:t=smpte2084:p=2020:m=2020_ncl:r=tv:npl={white}",
           "-pix_fmt yuv420p10le -color_trc smpte2084 -colorspace bt2020nc -preset veryfast -crf 27 in.mkv")
    assert f"white at {white} nits" in smashpost("in.mkv -dry-run out.mp4").stderr
