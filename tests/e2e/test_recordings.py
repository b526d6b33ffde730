"""Recordings as they really are. ffprobe and ffmpeg say what went in and what came out."""

import json
import os
from pathlib import Path

import numpy as np
import pytest

from signals import streams
from support import (SUNSET, fails, ffmpeg, frame_times, local, make_clip, mean_error, probe, read_frames, run,
                     smashpost, video_stream)


def packets(path, track=0):
    return [
        packet["data_hash"]
        for packet in probe(path, f"-select_streams a:{track} -show_packets -show_data_hash md5")["packets"]
    ]


def samples(path, track=0):
    return np.frombuffer(ffmpeg("-i", local(path), f"-map 0:a:{track} -ac 1 -f s16le -"), np.int16)


def lag(path, track=0):
    """Seconds from the first frame to the loudest sample."""
    start = probe(path, f"-select_streams a:{track} -show_entries frame=best_effort_timestamp_time")["frames"][0]
    peak = np.abs(samples(path, track).astype(int)).argmax() / int(streams(path, "audio")[track]["sample_rate"])
    return float(start["best_effort_timestamp_time"]) + peak - frame_times(path)[0]


def recording(path, *options, rate=60, seconds=1, video="", audio=""):
    """A clip with one click in its sound."""
    ffmpeg(video, f"-f lavfi -i testsrc2=s=128x72:r={rate}:d={seconds}", audio,
           f"-f lavfi -i aevalsrc=0.9*exp(-((t-0.4)*3000)^2):s=48000:d={seconds}", *options, local(path))
    return Path(path)


def check_kept(source, output="out.mp4", copied=True):
    message = smashpost(source, "-lut", SUNSET, output).stderr
    assert "warning" not in message
    assert len(frame_times(output)) == len(frame_times(source))
    for track in range(len(streams(source, "audio"))):
        assert abs(lag(output, track) - lag(source, track)) <= 0.001
        assert not copied or packets(output, track) == packets(source, track)


@pytest.mark.parametrize("name, options", [("in.mkv", ""), ("in.flv", "-c:v libx264 -c:a aac"), ("in.mov", ""),
                                           ("in.mp4", "-movflags frag_keyframe+empty_moov -g 15"),
                                           ("in.mkv", "-c:v libx265 -x265-params log-level=none -c:a libopus"),
                                           ("in.mkv", "-c:v libaom-av1 -cpu-used 8 -c:a aac"),
                                           ("in.webm", "-c:v libvpx-vp9 -deadline realtime"),
                                           ("in.mkv", "-c:v mjpeg -c:a flac"), ("in.mkv", "-c:v ffv1 -c:a aac"),
                                           ("in.mkv", "-c:a aac -output_ts_offset 7.5"),
                                           ("in.mp4", "-output_ts_offset 3")])
@pytest.mark.parametrize("output", ["out.mp4", "out.mkv"])
def test_containers_and_codecs(name, options, output):
    check_kept(recording(name, options or "-c:a aac"), output)


@pytest.mark.parametrize("name, options", [("in.avi", "-c:v utvideo"), ("in.mov", "-c:v prores_ks")])
@pytest.mark.parametrize("output", ["out.mp4", "out.mkv"])
def test_pcm_stays_lossless(name, options, output):
    check_kept(recording(name, options, "-c:a pcm_s16le"), output, copied=False)
    assert np.array_equal(samples(output), samples(name))


@pytest.mark.parametrize("codec, bits", [("pcm_s16le", "16"), ("pcm_s24le", "24"), ("pcm_f32le", "24")])
def test_flac_has_a_depth_that_players_decode(codec, bits):
    smashpost(make_clip("in.mkv", "-c:a", codec), "-c:a flac out.mkv")
    assert probe("out.mkv", "-select_streams a")["streams"][0]["bits_per_raw_sample"] == bits


def test_a_transport_stream_keeps_its_sound():
    check_kept(recording("in.ts", "-c:v libx264 -c:a aac -output_ts_offset 5000"), copied=False)
    assert np.array_equal(samples("out.mp4"), samples("in.ts"))  # Its packets lose only their ADTS headers.


@pytest.mark.parametrize("late", ["video", "audio"])
@pytest.mark.parametrize("output", ["out.mp4", "out.mkv"])
def test_offsets(late, output):
    check_kept(recording("in.mkv", "-c:a aac -fps_mode passthrough", **{late: "-itsoffset 0.25"}), output)


@pytest.mark.parametrize("output", ["out.mp4", "out.mkv"])
def test_six_tracks_subtitles_chapters_and_attachments(output):
    Path("in.srt").write_text("1\n00:00:00,100 --> 00:00:00,600\nGame!\n")
    Path("chapters").write_text(";FFMETADATA1\ntitle=Finals\n[CHAPTER]\nTIMEBASE=1/1000\nSTART=0\nEND=500\ntitle=One\n"
                                "[CHAPTER]\nTIMEBASE=1/1000\nSTART=500\nEND=1000\ntitle=Two\n")
    codecs = ["aac", "libopus", "flac", "pcm_s16le", "pcm_s24le", "aac"]
    languages = ["eng", "jpn", "fra", "deu", "spa", "ita"]
    tracks = [f"-map 1 -c:a:{i} {codecs[i]} -metadata:s:a:{i} title=声{i} -metadata:s:a:{i} language={languages[i]}"
              for i in range(6)]
    recording("in.mkv",
              "-i in.srt -i chapters -map 0 -map 2 -map_metadata 3 -attach in.srt -metadata:s:t mimetype=text/plain",
              *tracks)
    message = smashpost("in.mkv -lut", SUNSET, output).stderr
    for i, track in enumerate(streams(output, "audio")):
        assert f"声{i}" in track["tags"].values() and track["tags"]["language"] == languages[i]
        assert abs(lag(output, i) - lag("in.mkv", i)) <= 0.001
        if codecs[i].startswith("pcm"):
            assert np.array_equal(samples(output, i), samples("in.mkv", i))
            assert track["codec_name"] == ("alac" if output == "out.mp4" else codecs[i])
        else:
            assert packets(output, i) == packets("in.mkv", i)
    assert len(streams(output, "audio")) == 6 and probe(output)["format"]["tags"]["title"] == "Finals"
    assert [chapter["tags"]["title"] for chapter in probe(output)["chapters"]] == ["One", "Two"]
    assert ffmpeg("-copyts -i", output, "-f srt -") == ffmpeg("-copyts -i in.mkv -f srt -")
    assert len(streams(output, "attachment")) == 1 if output == "out.mkv" else "attachment track 8 (in.srt" in message


@pytest.mark.parametrize("rate", ["60/1", "60000/1001", "30000/1001"])
@pytest.mark.parametrize("name", ["in.mkv", "in.flv"])
def test_millisecond_timestamps_become_constant(rate, name):
    check_kept(recording(name, "-c:v libx264 -c:a aac", rate=rate, seconds=4))
    assert np.ptp(np.diff(frame_times("out.mp4"))) < 1e-9
    assert video_stream("out.mp4")["r_frame_rate"] == video_stream("out.mp4")["avg_frame_rate"] == rate


def test_a_variable_rate_is_kept_unless_one_is_forced():
    check_kept(
        recording("in.mkv", "-c:a aac -vf settb=1/1000,setpts=N*17+N*N/7 -fps_mode passthrough -enc_time_base 1/1000"))
    assert np.abs(frame_times("out.mp4") - frame_times("in.mkv")).max() < 1e-6
    smashpost("in.mkv -r 30 forced.mp4")
    times = frame_times("forced.mp4")
    assert np.allclose(np.diff(times), 1 / 30) and abs(times[-1] - frame_times("in.mkv")[-1]) < 1 / 30


@pytest.mark.parametrize("second", ["-s 64x48", "-pix_fmt yuv444p10le", "-color_range pc -vf scale=out_range=pc"])
def test_a_change_in_mid_stream(second):
    parts = [make_clip("1.ts", "-c:v libx264 -c:a aac"), make_clip("2.ts", "-c:v libx264 -c:a aac", second)]
    Path("in.ts").write_bytes(b"".join(part.read_bytes() for part in parts))
    smashpost("in.ts out.mp4")
    frames = read_frames("out.mp4")
    assert frames.shape == (60, 72, 128, 3) and np.diff(frame_times("out.mp4")).max() < 0.1
    assert frames[30:, :, :12].max() < 30 if "64x48" in second else mean_error(frames[30:], frames[:30]) < 8


def test_rotation_and_field_order():
    make_clip("flat.mp4")
    newer = b"-display_rotation" in ffmpeg("-h long")
    ffmpeg("-display_rotation 90" * newer, "-i flat.mp4 -c copy", "-metadata:s:v rotate=90" * (not newer), "in.mp4")
    smashpost("in.mp4 out.mp4")
    smashpost("in.mp4 out.mkv")
    assert video_stream("out.mp4")["side_data_list"][0]["rotation"] == video_stream(
        "in.mp4")["side_data_list"][0]["rotation"]
    ffmpeg("-i in.mp4 -c:v ffv1 upright.mkv")
    assert mean_error(read_frames("out.mkv"), read_frames("upright.mkv")) < 3
    for first in (0, 1):
        smashpost(make_clip("fields.mkv", f"-flags +ildct+ilme -top {first}"), "-y out.mp4")
        frame = probe("out.mp4", "-select_streams v -show_frames")["frames"][0]
        assert (frame["interlaced_frame"], frame["top_field_first"]) == (1, first)


@pytest.mark.parametrize("name, options", [("in.mkv", ""), ("in.flv", ""), ("in.ts", ""),
                                           ("in.mp4", "-movflags faststart"),
                                           ("in.mp4", "-movflags frag_keyframe+empty_moov")])
@pytest.mark.parametrize("fault", ["cut", "damaged"])
def test_all_that_decodes_is_kept(name, options, fault):
    data = bytearray(recording(name, "-c:v libx264 -g 30 -c:a aac", options, seconds=4).read_bytes())
    middle = len(data) * 6 // 10 | 1  # A transport stream that ends with a whole packet shows no sign of its loss.
    data[middle:] = b"" if fault == "cut" else bytes(1500) + data[middle + 1500:]
    Path(name).write_bytes(data)
    message = smashpost(name, "out.mp4").stderr
    assert f"warning: {name}: it is damaged or cut short near 0:0" in message
    # How much a demuxer saves depends on its version, so the count is by the FFmpeg that smashpost was built with.
    decoded = run(Path(os.environ.get("SMASHPOST_FFPROBE", "ffprobe")),
                  "-v quiet -of json -select_streams v -show_frames", name).stdout
    assert len(frame_times("out.mp4")) == len(json.loads(decoded)["frames"]) > 100
    assert abs(lag("out.mp4") - lag(name)) <= 0.001
    assert run("ffmpeg -v error -i out.mp4 -an -f null -").stderr == ""


def test_an_mp4_with_no_index():
    data = recording("whole.mp4").read_bytes()
    Path("in.mp4").write_bytes(data[:data.index(b"moov") - 4])
    fails("in.mp4 out.mp4", naming=["in.mp4", "not finalised"])


@pytest.mark.some_machines
@pytest.mark.skipif(Path("/dev/dri").exists() or Path("/dev/nvidiactl").exists(), reason="this machine has a GPU")
@pytest.mark.parametrize("encoder", ["h264_nvenc", pytest.param("h264_vaapi", marks=pytest.mark.posix)])
def test_a_hardware_encoder_that_is_absent(encoder):
    fails(make_clip("in.mkv"), "-c:v", encoder, "out.mp4", naming=[encoder, "not available"])


def test_y4m_frames_keep_their_order_after_a_seek_and_up_to_a_cut():
    data = make_clip("in.y4m", seconds=2, sound=False).read_bytes()
    frames = read_frames("in.y4m")
    smashpost("in.y4m -ss 0.5 -t 1 -c:v ffv1 part.mkv")
    assert np.array_equal(read_frames("part.mkv"), frames[30:90])
    assert np.allclose(frame_times("part.mkv"), np.arange(60) / 60, atol=0.001)
    assert "cut short" in smashpost("- cut.y4m", input=data[:-100]).stderr
    assert np.array_equal(read_frames("cut.y4m"), frames[:-1])
