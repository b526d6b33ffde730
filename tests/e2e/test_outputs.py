"""Every kind of output is whole, has its levels, and takes FFmpeg's own options."""

import os
import re
from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageSequence

from signals import BARS, GREYS, assert_in_step, coded_as, flash_and_beep, greys_of, streams
from support import (SUNSET, fails, ffmpeg, frame_times, make_clip, max_error, mean_error, probe, read_frames,
                     smashpost, video_stream, write_frames, write_image)


def animation(path):
    """Each frame, and how many milliseconds it is shown."""
    with Image.open(path) as file:
        return [(np.asarray(frame.convert("RGB"), float), frame.info["duration"])
                for frame in ImageSequence.Iterator(file)]


@pytest.mark.parametrize("extension", "mp4 mkv mov webm ts flv avi mxf ogv y4m".split())
def test_every_container(extension):
    output = f"out.{extension}"
    smashpost(flash_and_beep("in.mkv", "-c:a aac", seconds=1, at=0.5, fps=60, levels="pc"), output)
    frames = read_frames(output)
    assert len(frames) == 60 and max_error(greys_of(frames[-1]), GREYS) <= 3
    assert abs(float(probe(output)["format"]["duration"]) - 1) < 0.06
    if extension != "y4m":
        assert_in_step(output, 0.003)


@pytest.mark.parametrize("output", ["out.avi", "out.mxf", "out.ogv"])
def test_a_container_with_no_timestamps_keeps_a_late_picture_in_step(output):
    smashpost(flash_and_beep("in.mkv", "-c:a flac -output_ts_offset 5", fps=25, late=0.6), output)
    assert_in_step(output, 0.003)
    assert abs(len(frame_times(output)) - 75) <= 1


@pytest.mark.parametrize("name", ["out.gif", "out.apng", "out.webp"])
def test_every_animation(name):
    frames = np.repeat(BARS[None], 25, 0)
    for index, frame in enumerate(frames):
        frame[:40, index * 8:index * 8 + 8] = 255
    smashpost(write_frames("in.mkv", frames, "-c:v ffv1 -output_ts_offset 3", rate=25), name)
    shown = animation(name)
    assert [delay for _, delay in shown] == [40] * 25 and max_error(greys_of(shown[-1][0]), GREYS) <= 3


@pytest.mark.parametrize("extension", "png jpg tiff bmp webp".split())
def test_every_sequence(extension):
    smashpost(flash_and_beep("in.mkv", seconds=0.2, levels="pc"), f"out_%02d.{extension}")
    files = sorted(Path().glob("out_*"))
    assert len(files) == 6 and max_error(greys_of(np.asarray(Image.open(files[-1]).convert("RGB"))), GREYS) <= 3


def test_a_gif_has_its_own_palettes_and_no_short_delay():
    ffmpeg("-f lavfi -i gradients=s=320x192:r=60:d=1:speed=0.05:seed=1:c0=0x203060:c1=0xe0a070 -pix_fmt yuv420p in.mkv")
    smashpost("in.mkv out.gif")
    shown = animation("out.gif")
    assert {delay for _, delay in shown} == {20} and len(shown) == 50
    assert mean_error(shown[25][0], read_frames("in.mkv")[30]) < 2


@pytest.mark.parametrize("options", [
    "-c:v prores_ks out.mov", "-c:v utvideo out.avi", "-c:v ffv1 out.avi", "-c:v dnxhd out.mov", "-c:v mpeg4 out.mp4",
    "-c:v mpeg2video out.mkv", "-c:v libvpx out.webm", "-c:v mjpeg out.avi", "-c:v huffyuv out.mkv",
    "-c:v v210 out.mov", "-color_range tv out.mp4"
])
def test_full_range_keeps_its_levels_and_colours(options):
    picture = BARS.copy()
    picture[:64] = (40, 200, 60)
    write_frames("in.mkv", [picture] * 3, "-vf", coded_as("pc"), "-c:v libx264 -qp 0")
    smashpost("in.mkv", options)
    result = read_frames(options.split()[-1])[-1]
    assert max_error(greys_of(result), GREYS) <= 2.5 and max_error(result[30, 100], picture[30, 100]) <= 4


def test_options_reach_the_encoders_and_the_muxer():
    make_clip("in.mkv", "-c:a aac", size="256x144")
    smashpost("in.mkv -c:v dnxhd -profile:v dnxhr_hqx dnx.mov")
    assert [video_stream("dnx.mov")[key] for key in ("profile", "color_space")] == ["DNXHR HQX", "bt709"]
    smashpost("in.mkv -profile:v main -tune animation -g 7 -qp 30 -x264-params ref=3 -b:a 48k -ac 2 -ar 44100",
              "-movflags frag_keyframe -metadata title=a=b out.mp4")
    data = Path("out.mp4").read_bytes()
    assert all(part in data for part in (b"keyint=7 ", b"rc=cqp", b"qp=30", b" ref=3 ", b"deblock=1:1:1", b"moof"))
    sound = streams("out.mp4", "audio")[0]
    assert (video_stream("out.mp4")["profile"], sound["channels"], sound["sample_rate"]) == ("Main", 2, "44100")
    assert int(sound["bit_rate"]) < 70000 and probe("out.mp4")["format"]["tags"]["title"] == "a=b"
    for quality in (2, 20):
        smashpost(f"in.mkv -frames:v 1 -q:v {quality} q{quality}.jpg")
    assert Path("q20.jpg").stat().st_size < 0.6 * Path("q2.jpg").stat().st_size


@pytest.mark.parametrize("options, naming", [("-movflags faststart out.mkv", ["movflags", "matroska"]),
                                             ("-c:v mpeg4 -tune film out.mp4", ["tune", "mpeg4"]),
                                             ("-g often out.mp4", ["-g often"]), ("-an -b:a 96k out.mp4", ["b:a"]),
                                             ("-x264-params nonsense=1 out.mp4", ["nonsense"])])
def test_an_option_that_nothing_takes(options, naming):
    fails(make_clip("in.mkv"), options, code=2, naming=naming)


def test_cover_art():
    write_image("cover.jpg", BARS)
    ffmpeg("-i", make_clip("plain.mkv", "-c:a aac"),
           "-c copy -attach cover.jpg -metadata:s:t mimetype=image/jpeg in.mkv")
    for source, output in [("in.mkv", "out.mkv"), ("in.mkv", "out.mp4"), ("out.mp4", "back.mkv")]:
        assert "warning" not in smashpost(source, output).stderr
        assert [stream["disposition"]["attached_pic"] for stream in streams(output, "video")] == [0, 1]
        assert Path("cover.jpg").read_bytes() in Path(output).read_bytes()
    assert "cover art" in smashpost("in.mkv out.mov").stderr and len(streams("out.mov", "video")) == 1


@pytest.mark.parametrize("rate, start, moved", [("30", "01:00:00:00", "01:00:01:00"),
                                                ("30000/1001", "00:00:59;10", "00:01:00;12")])
def test_a_timecode_moves_with_the_cut(rate, start, moved):
    make_clip("in.mov", "-timecode", start, rate=rate, seconds=2)
    assert "warning" not in smashpost("in.mov -ss 1 out.mov").stderr
    assert video_stream("out.mov")["tags"]["timecode"] == moved


def test_a_black_jpeg_is_not_damage():
    ffmpeg("-f lavfi -i color=black:s=1280x720:r=30:d=0.2 -c:v mjpeg in.avi")
    ffmpeg("-i in.avi -frames:v 1 -c copy in.jpg")
    assert "warning" not in smashpost("in.avi out.mp4").stderr + smashpost("in.jpg out.png").stderr


@pytest.mark.posix
def test_a_latin_1_name_in_the_preview_page():
    name = Path(os.fsdecode(b"caf\xe9 \xe5\xa3\xb0.nutexb"))
    name.write_bytes(SUNSET.read_bytes())
    smashpost("preview", write_image("in.png", BARS), "-lut", name, "out.html")
    assert "caf\ufffd 声.nutexb" in Path("out.html").read_text("utf-8")


@pytest.mark.parametrize("speed", [1, 2])
def test_chapters_are_cut_at_both_ends(speed):
    Path("in.txt").write_text(";FFMETADATA1\n" + "".join(
        f"[CHAPTER]\nTIMEBASE=1/1\nSTART={i}\nEND={i + 1}\ntitle={i}\n" for i in range(4)))
    make_clip("in.mkv", "-i in.txt -map_chapters 1", seconds=4, rate=10, sound=False)
    smashpost("in.mkv -ss 1.5 -t 1 -speed", speed, "out.mkv")
    assert [(one["tags"]["title"], float(one["start_time"]) * speed, float(one["end_time"]) * speed)
            for one in probe("out.mkv")["chapters"]] == [("1", 0, 0.5), ("2", 0.5, 1)]


def test_closed_captions_stay_with_their_frames():
    def caption(frame):
        """One pair of letters, as ATSC A/53 wraps it."""
        return b"GA94\x03\x41\xff\xfc" + bytes([65 + frame, 90]) + b"\xff"

    def pictures(path):
        """The part of the stream that comes ahead of each picture's slice, and the slice."""
        stream = ffmpeg("-i", path, "-c copy -f h264 -")
        return re.findall(rb"(.*?)(\0\0\x01[\x41\x65].*?)(?=\0\0\x01|\Z)", stream, re.S)

    make_clip("plain.mkv", "-bf 0", seconds=0.1, sound=False)
    Path("in.h264").write_bytes(b"".join(
        ahead + b"\0\0\x01\x06\x04\x0e\xb5\0\x31" + caption(i) + b"\x80" + picture
        for i, (ahead, picture) in enumerate(pictures("plain.mkv"))))
    smashpost("in.h264 -bf 0 -lut", SUNSET, "out.mkv")
    assert [caption(i)[-4:] in ahead for i, (ahead, _) in enumerate(pictures("out.mkv"))] == [True] * 6


@pytest.mark.parametrize("output, seconds", [("out.mkv", 0.5), ("out.mkv", 4), ("out.flv", 0.5)])
def test_an_encoder_that_gives_its_header_late_still_makes_a_file_that_plays(output, seconds):
    """Media Foundation's do, and so does x264 when it is told to."""
    smashpost(make_clip("in.mkv", "-c:a aac", rate=10, seconds=seconds), "-flags:v -global_header", output)
    assert video_stream(output)["extradata_size"] > 0 and len(read_frames(output)) == 10 * seconds
