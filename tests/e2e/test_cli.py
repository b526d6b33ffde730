"""The command line's options, messages and promises."""

import os
import pty
import socket
import subprocess
from pathlib import Path

import numpy as np
import pytest

from support import (BINARY, SUNSET, fails, ffmpeg, frame_times, make_clip, max_error, noise, probe, read_frames,
                     read_image, smashpost, video_stream, write_frames, write_image, write_pfm)


def test_the_headline_command():
    result = smashpost(make_clip("in.mkv", "-c:a aac"), "-lut", SUNSET, "-backend cpu out.mp4")
    plan, closing = result.stderr.splitlines()
    assert plan.startswith("gameplay 128x72 60 fps: undo default LUT > sunset.nutexb > brighten, on cpu (")
    assert "out.mp4: 30 frames" in closing and result.stdout == b""
    video, audio = probe("out.mp4")["streams"]
    assert (video["codec_name"], video["pix_fmt"], video["color_space"], video["color_range"], audio["codec_name"]) == (
        "h264", "yuv420p", "smpte170m", "tv", "aac")
    data = Path("out.mp4").read_bytes()
    assert data.index(b"moov") < data.index(b"mdat")


def test_untagged_hd_is_bt709_and_ten_bits_stay():
    smashpost(make_clip("in.y4m", "-pix_fmt yuv422p10le -strict -1 -frames:v 1", size="1280x64", sound=False),
              "out.mp4")
    assert (video_stream("out.mp4")["color_space"], video_stream("out.mp4")["pix_fmt"]) == ("bt709", "yuv420p10le")


def test_a_plan_that_changes_nothing_says_so_and_a_dry_run_writes_nothing():
    message = smashpost("--dry-run -i", make_clip("in.mkv"), "out.mp4").stderr
    assert "nothing to change" in message and "-lut" in message and "-source render" in message
    assert os.listdir() == ["in.mkv"]


def test_an_odd_size_is_padded_only_where_h264_needs_it():
    picture = np.full((35, 51, 3), 200)
    assert "padded to 52x36" in smashpost(write_image("in.png", picture), "out.mp4").stderr
    assert max_error(read_image("out.mp4"), 200) <= 2
    smashpost("in.png -pix_fmt yuv444p whole.mp4")
    assert read_image("whole.mp4").shape == picture.shape


@pytest.mark.parametrize("name", [
    "out.jpg", "out.bmp", "out.tiff", "out.webp", "out.gif", "out.webm", "out.mov", "out.avi", "out.ts", "out.nut",
    "out.flv", "out.y4m", "out.ppm"
])
def test_the_extension_picks_the_format(name):
    write_frames("in.mkv", np.full((1, 32, 32, 3), [180, 108, 85]),
                 "-vf scale=out_color_matrix=bt709 -colorspace bt709", "-pix_fmt yuv420p -crf 1")
    smashpost("in.mkv", name)
    limit = {"out.y4m": 12, "out.gif": 45}.get(name, 4)  # y4m cannot name its matrix, and GIF is dithered.
    assert max_error(read_image(name), [180, 108, 85]) <= limit


def test_image_sequences_in_and_out():
    frames = [noise(16, 16, seed=i) for i in range(4)]
    Path("50%").mkdir()
    write_frames("50%%/in_%03d.png", frames, "-start_number 120")
    smashpost("50%/in_%03d.png -framerate 30 out_%d.png")
    assert sorted(os.listdir()) == ["50%", *(f"out_{i}.png" for i in range(1, 5))]
    assert max_error(read_frames("out_%d.png"), frames) == 0
    fails("out_%d.png -y out_%d.png", naming=["out_1.png", "input"])


@pytest.mark.parametrize("options", ["", "-compression zip16 -format half", "-compression rle"])
def test_an_exr_is_read_as_linear_light(options):
    write_pfm("in.pfm", np.full((20, 24, 3), 0.18))
    ffmpeg("-i in.pfm", options, "in.exr")
    smashpost("in.exr -pix_fmt rgb24 out.png")
    assert max_error(read_image("out.png"), 164) == 0


def test_pfm_rows_run_from_the_bottom():
    scene = np.zeros((2, 1, 3))
    scene[0] = 0.18
    smashpost(write_pfm("in.pfm", scene), "-bloom off -pix_fmt rgb24 out.png")
    assert read_image("out.png")[:, 0, 0].tolist() == [164, 0]
    smashpost("in.pfm -bloom off out.pfm")
    assert np.allclose(np.frombuffer(Path("out.pfm").read_bytes()[-24:], "<f4")[::3], [0, 0.37116], atol=1e-4)


def test_pipes_trimming_and_filters():
    clip = make_clip("in.mkv", "-c:a aac -g 10", seconds=2)
    Path("piped.mp4").write_bytes(smashpost("- -f mp4 -", input=clip.read_bytes()).stdout)
    assert len(frame_times("piped.mp4")) == 120
    smashpost("in.mkv -ss 0:01 -t 500ms -vf crop=64:32 -an -c:v ffv1 cut.mkv")
    first = np.searchsorted(frame_times(clip) - float(probe(clip)["format"]["start_time"]), 0.9995)
    ffmpeg(f"-i in.mkv -an -vf trim=start_frame={first}:end_frame={first + 30},crop=64:32 -c:v ffv1 peer.mkv")
    assert max_error(read_frames("cut.mkv"), read_frames("peer.mkv")) == 0 and len(probe("cut.mkv")["streams"]) == 1
    smashpost("in.mkv -frames:v 7 -c:a libopus -b:v 100k few.mkv")
    assert len(frame_times("few.mkv")) == 7 and probe("few.mkv")["streams"][1]["codec_name"] == "opus"
    assert float(probe("few.mkv")["format"]["duration"]) < 0.5


@pytest.mark.parametrize("options, naming", [("-lutt x.cube", ["-lutt", "-lut?"]),
                                             ("-source gameply", ["-source", "gameplay"]),
                                             ("-lut-strength 2", ["0 to 1"]), ("-c:v libx246", ["-c:v", "libx264"]),
                                             ("-hud 1,2,3", ["-hud", "X,Y,W,H"]), ("-pix_fmt yuv421p", ["-pix_fmt"]),
                                             ("-vf nosuch", ["-vf", "nosuch"]), ("-ss soon", ["-ss"]),
                                             ("-preset quick", ["-preset"]), ("extra.mp4", ["extra.mp4"]),
                                             ("-device nosuch", ["-device", "devices"]), ("-c:v copy", ["-c:v"]),
                                             ("-f hls", ["hls"])])
def test_usage_errors(options, naming):
    fails(make_clip("in.mkv"), options, "out.mp4", code=2, naming=naming)


@pytest.mark.parametrize("role", ["lut", "input"])
@pytest.mark.parametrize("fault", ["missing", "empty", "truncated", "wrong kind", "folder"])
def test_a_bad_file_is_one_line_and_no_output(role, fault):
    clip = make_clip("in.mkv").read_bytes()
    good, other = (SUNSET.read_bytes(), clip) if role == "lut" else (clip, SUNSET.read_bytes())
    bad = Path("bad.nutexb" if role == "lut" else "bad.mkv")
    if fault == "folder":
        bad.mkdir()
    elif fault != "missing":
        bad.write_bytes({"empty": b"", "truncated": good[:300], "wrong kind": other}[fault])
    fails(*(("in.mkv -lut", bad) if role == "lut" else (bad,)), "out.mp4", naming=[bad])


@pytest.mark.parametrize("name", ["in.png", "in.jpg", "in.exr"])
def test_a_still_that_is_cut_short_is_an_error(name):
    data = write_image(name, noise(64, 64)).read_bytes()
    Path(name).write_bytes(data[:len(data) // 2])
    fails(name, "out.png", naming=[name])


def test_sound_or_text_is_not_a_picture():
    ffmpeg("-f lavfi -i sine=d=0.1 tone.wav")
    Path("notes.txt").write_text("some notes\n" * 100)
    for name in ("tone.wav", "notes.txt"):
        fails(name, "out.mp4", naming=[name])


def test_huge_frames_are_refused():
    Path("wide.y4m").write_bytes(b"YUV4MPEG2 W16386 H16 F60:1 C420\nFRAME\n")
    fails("wide.y4m out.mp4", naming=["wide.y4m", "16384"])


def test_nothing_is_overwritten_by_accident():
    before = make_clip("in.mkv").read_bytes()
    Path("out.mp4").write_text("earlier")
    fails("in.mkv out.mp4", naming=["out.mp4", "-y"])
    fails("in.mkv -y -c:v libx264 -crf 63 -preset quick out.mp4", code=2)
    assert Path("out.mp4").read_text() == "earlier"
    os.symlink("in.mkv", "soft.mkv")
    os.link("in.mkv", "hard.mkv")
    for name in ("in.mkv", "./in.mkv", "soft.mkv", "hard.mkv"):
        fails("in.mkv -y", name, naming=["input"])
    fails("in.mkv -y -hud", write_image("mask.png", noise(4, 4)), "mask.png", naming=["input"])
    assert Path("in.mkv").read_bytes() == before
    smashpost("in.mkv -y out.mp4")
    assert len(frame_times("out.mp4")) == 30


@pytest.mark.parametrize("name", [
    "2026-01-05 20-14-03.mkv", "-x.mkv", "大乱闘 録画.mkv", "5%d.mkv",
    pytest.param("a:b 100%.mkv", marks=pytest.mark.posix),
    pytest.param("pipe:0.mkv", marks=pytest.mark.posix)
])
def test_a_name_is_text(name):
    smashpost(make_clip(name), Path(name + ".mp4"))
    assert len(frame_times(name + ".mp4")) == 30


def test_no_name_or_playlist_opens_a_connection():
    with socket.create_server(("127.0.0.1", 0)) as server:
        url = f"http://127.0.0.1:{server.getsockname()[1]}/a.ts"
        Path("list.m3u8").write_text(f"#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\n{url}\n#EXT-X-ENDLIST\n")
        fails(url, "out.mp4")
        fails("list.m3u8 out.mp4")
        fails(make_clip("in.mkv"), url)
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def test_it_works_with_no_vulkan_driver(monkeypatch):
    assert b"vulkan 0" in smashpost("devices").stdout
    monkeypatch.setenv("VK_ICD_FILENAMES", "none.json")
    assert "on cpu" in smashpost(make_clip("in.mkv"), "-lut", SUNSET, "out.mp4").stderr
    assert b"no Vulkan device" in smashpost("devices").stdout
    fails("in.mkv -backend vulkan other.mp4", naming=["Vulkan"])


def test_a_terminal_gets_a_progress_bar():
    ours, theirs = pty.openpty()
    subprocess.run([BINARY, make_clip("in.mkv"), "out.mp4"], stderr=theirs, check=True)
    assert b"left" in os.read(ours, 65536)


def test_raw_frames_seek_and_end_short():
    frames = np.array([noise(8, 8, seed=i) for i in range(200)])
    Path("in.raw").write_bytes(frames.tobytes()[:-5])
    result = smashpost("-input-format rawvideo -video_size 8x8 -pixel_format rgb24 in.raw -ss 2 -f rawvideo -")
    assert result.stdout == frames[50:-1].tobytes() and "cut short" in result.stderr
