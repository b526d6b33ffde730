"""The picture, the sound, the subtitles, the chapters and the timecode all follow the edit list."""

from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from drawn_matches import RATE, shots, write_evening
from signals import streams
from support import (SUNSET, fails, ffmpeg, frame_times, make_clip, max_error, probe, read_frames, smashpost,
                     video_stream, write_frames)


def marked(path, at, fps="30", seconds=4, rate=48000, sound="pcm_s16le"):
    """A flash and a beep of 0.2 s each. It returns the middle of both, since the flash is whole frames."""
    first, count = round(at * Fraction(fps)), round(0.2 * Fraction(fps))
    start, end = float(first / Fraction(fps)), float((first + count) / Fraction(fps))
    lit = f"between(n,{first},{first + count - 1})"
    ffmpeg(f"-f lavfi -i color=black:s=64x36:r={fps}:d={seconds},drawbox=c=white:t=fill:enable='{lit}'",
           f"-f lavfi -i aevalsrc='0.5*sin(2*PI*700*t)*between(t,{start},{end})':s={rate}:d={seconds}",
           f"-c:v libx264 -preset veryfast -g 20 -c:a {sound}", path)
    return (start + end) / 2


def middle_of_flash(path):
    times = frame_times(path)
    light = read_frames(path).mean(axis=(1, 2, 3))
    return np.average(times, weights=light) + np.median(np.diff(times)) / 2


def sound_of(path):
    """Each sample's time, and its value."""
    wave = np.frombuffer(ffmpeg("-i", path, "-map 0:a:0 -ac 1 -f f32le -"), np.float32).astype(float)
    first = probe(path, "-select_streams a:0 -show_entries frame=best_effort_timestamp_time -read_intervals %+#8")
    start = float(first["frames"][0]["best_effort_timestamp_time"])
    return start + np.arange(len(wave)) / int(streams(path, "audio")[0]["sample_rate"]), wave


@pytest.mark.parametrize("seed", range(16))
def test_any_list_at_any_rate_in_any_container_puts_everything_where_it_says(seed):
    random = np.random.default_rng(seed)
    fps = random.choice(["24", "30000/1001", "50", "60"])
    source, codec = [("in.mkv", "pcm_s16le"), ("in.mp4", "aac"), ("in.mov", "alac"), ("in.nut", "flac")][seed % 4]
    output = ["out.mp4", "out.mkv", "out.mov", "out.nut"][seed // 4]
    middle = marked(source, random.uniform(1.6, 2), fps, rate=random.choice([44100, 48000]), sound=codec)
    step = 1 / Fraction(fps)
    start, length = (int(random.uniform(*bounds) / step) * step for bounds in ((0.1, 1.2), (2.2, 2.7)))
    speed = random.choice([0.25, 0.5, 1, 1, 1.25, 2])
    option, rate = [("", fps), ("-r", "25"), ("-interpolate", "48")][random.integers(3)]
    smashpost(source, f"-ss {float(start) - 1e-5:.6f} -t {float(length):.6f} -speed {speed}",
              option and f"{option} {rate}",
              output)

    lasts, each = float(length) / speed, float(1 / Fraction(rate))
    times = frame_times(output)
    assert abs(len(times) - lasts / each) < (1 if option or speed != 1 else 0.01)
    assert max_error(times - times[0], np.arange(len(times)) * each) < 0.0011
    expected = (middle - float(start)) / speed
    # A made frame stands for a moment, and a frame of the input for the time until the next.
    early = (float(step) / speed - each) / 2 if speed != 1 or option == "-interpolate" else 0
    assert abs(middle_of_flash(output) - times[0] - expected) <= abs(early) + each
    moments, wave = sound_of(output)
    assert abs(np.average(moments, weights=wave**2) - times[0] - expected) < 0.025
    assert abs(moments[-1] - times[0] - lasts) < (0.11 if speed == 1 else 0.025)  # A copy ends with a whole packet.


@pytest.mark.parametrize("speed, rate", [(0.25, 48000), (0.1, 48000), (0.1, 22050), (8, 44100)])
def test_stretched_sound_is_neither_early_nor_late(speed, rate):
    middle = marked("in.mkv", 0.6, seconds=1.6, rate=rate)
    smashpost("in.mkv -speed", speed, "out.mkv")
    moments, wave = sound_of("out.mkv")
    assert abs(np.average(moments, weights=wave**2) - middle / speed) < 0.025
    assert abs(moments[-1] - 1.6 / speed) < 0.005


@pytest.mark.parametrize("graph, channels, rate", [("pan=mono|c0=c0", 1, 48000), ("aresample=22050", 2, 22050),
                                                   ("loudnorm", 2, 48000),
                                                   ("loudnorm,aresample=192000", 2, 192000)])
def test_the_sound_has_the_layout_and_the_rate_that_its_filters_give(graph, channels, rate):
    smashpost(make_clip("in.mkv", "-ac 2 -c:a flac"), "-af", graph, "out.mkv")
    sound = streams("out.mkv", "audio")[0]
    assert (sound["channels"], int(sound["sample_rate"])) == (channels, rate)


@pytest.mark.parametrize("factor", [0.5, 2])
def test_a_match_is_the_same_whatever_a_filter_does_to_its_times(factor):
    job = (write_evening(), "-an -match 2 -c:v ffv1 -lut", SUNSET)
    smashpost(*job, "plain.mkv")
    smashpost(*job, f"-vf setpts={factor}*PTS out.mkv")
    assert max_error(read_frames("out.mkv"), read_frames("plain.mkv")) == 0
    assert max_error(frame_times("out.mkv"), np.arange(1.5 * RATE) * factor / RATE) < 0.002
    assert max_error(read_frames("out.mkv")[5], shots()[0][80]) > 20


@pytest.mark.parametrize("part, graph", [("", "reverse"), ("", "loop=1:40"), ("-match 2", "reverse"),
                                         ("-match 2", "loop=-1:10 -t 2"), ("-match 2", "trim=end=1"),
                                         ("", "split[a][b];[b]reverse[r];[a][r]concat"), ("", "[in]reverse[out]")])
def test_frames_are_graded_the_same_whatever_order_a_filter_puts_them_in(part, graph):
    job = (write_evening("in.nut", "-pix_fmt yuv420p -c:v rawvideo -an"), part, "-c:v rawvideo -lut", SUNSET)
    smashpost(*job, "plain.nut")
    smashpost(*job, "-vf", graph, "out.nut")
    small = "-fps_mode passthrough -s 64x36 -f rawvideo -"
    ours, expected = (np.frombuffer(ffmpeg("-i", *source, small), np.uint8).reshape(-1, 64 * 54)
                      for source in (["out.nut"], ["plain.nut -vf", graph]))
    assert len(ours) == len(expected) and np.abs(ours - expected.astype(int)).mean(axis=1).max() < 1


@pytest.mark.parametrize("encoder", ["libx264 -x264-params", "libx265 -preset ultrafast -x265-params"])
def test_a_trim_of_an_open_gop_has_every_frame(encoder):
    make_clip("in.mp4", "-c:v", encoder, "keyint=32:scenecut=0:b-adapt=0:open-gop=1", rate=30, seconds=3, sound=False)
    whole = read_frames("in.mp4")
    for first in (30, 31, 32, 33, 62):
        said = smashpost(f"in.mp4 -ss {first / 30 - 1e-4} -t 0.5 -c:v ffv1 -y out.mkv").stderr
        assert "warning" not in said and max_error(read_frames("out.mkv"), whole[first:first + 15]) == 0


@pytest.mark.parametrize("ahead, after", [("-ss 1", "-ss 0.5"), ("-t 1", "-t 3"), ("-ss 1 -t 2", "-ss 0.5 -t 3"),
                                          ("-to 2", "-ss 1 -t 3"), ("-t 1", "-vf setpts=2*PTS"),
                                          ("", "-t 1 -vf setpts=2*PTS"),
                                          ("", "-t 1 -vf setpts=PTS/3 -af atempo=1.5,atempo=2")])
def test_a_range_on_either_side_of_the_input_is_what_ffmpeg_takes(ahead, after):
    make_clip("in.mkv", "-c:v ffv1 -c:a pcm_s16le", rate=25 * 2, seconds=4)
    smashpost(ahead, "-i in.mkv", after, "-c:v ffv1 ours.mkv")
    ffmpeg(ahead, "-i in.mkv", after, "-fps_mode passthrough -enc_time_base:v 1:1000 -c:v ffv1 -c:a pcm_s16le peer.mkv")
    assert len(frame_times("ours.mkv")) == len(frame_times("peer.mkv"))
    assert abs(sound_of("ours.mkv")[0][-1] - sound_of("peer.mkv")[0][-1]) < 0.025


@pytest.mark.parametrize("graph, count", [("fps=10", 10), ("fps=40", 40), ("tpad=stop=5", 15)])
def test_a_graph_knows_how_long_the_last_frame_shows(graph, count):
    smashpost(make_clip("in.mkv", rate=10, seconds=1, sound=False), "-vf", graph, "out.mkv")
    times = frame_times("out.mkv")
    assert len(times) == count and np.ptp(np.diff(times)) < 0.002


def test_tracks_come_in_the_order_of_map_and_as_often():
    make_clip("in.mkv", "-f lavfi -i sine=900:d=0.5 -map 0 -map 1 -map 2 -c:a flac -metadata:s:a:1 title=voice")
    smashpost("in.mkv -map 0:a:1 -map 0:v -map 0:a:1 out.mkv")
    found = [(one["codec_type"], one["tags"].get("title")) for one in probe("out.mkv")["streams"]]
    assert found == [("audio", "voice"), ("video", None), ("audio", "voice")]
    assert ffmpeg("-i out.mkv -map 0:0 -f s16le -") == ffmpeg("-i out.mkv -map 0:2 -f s16le -") != b""
    fails("in.mkv -map 0 -map 0:v twice.mkv", code=2, naming=["twice"])


def test_chapters_with_gaps_keep_their_times_in_mp4():
    Path("c.txt").write_text(";FFMETADATA1\n" + "".join(
        f"[CHAPTER]\nTIMEBASE=1/1000\nSTART={start}\nEND={start + 1000}\ntitle=At {start}\n" for start in (1000, 3000)))
    smashpost(make_clip("in.mkv", "-i c.txt", rate=10, seconds=4), "out.mp4")
    found = {one["tags"].get("title"): (float(one["start_time"]), float(one["end_time"]))
             for one in probe("out.mp4")["chapters"]}
    assert found["At 1000"] == (1, 2) and found["At 3000"] == pytest.approx((3, 4), abs=0.03)


@pytest.mark.parametrize("options, output, code", [("-r 30", "o.mov", "01:00:00:20"), ("-r 30", "o.mkv", "01:00:00:20"),
                                                   ("-ss 0.5 -interpolate 24", "o.mov", "01:00:01:04")])
def test_a_timecode_counts_the_outputs_frames(options, output, code):
    smashpost(make_clip("in.mov", "-timecode 01:00:00:40", seconds=1, sound=False), options, output)
    assert {name.lower(): value for name, value in video_stream(output)["tags"].items()}["timecode"] == code


@pytest.mark.parametrize("options, text", [
    ("-speed 0.5", r"{\move(0,0,90,50,400,1600)\fad(200,600)\t(200,1000,\blur2)\k80}one \k9 {\kf120}two"),
    ("-ss 1.1", r"{\move(0,0,90,50,100,700)\fad(0,300)\t(0,400,\blur2)\k30}one \k9 {\kf60}two"),
])
def test_the_tags_of_a_subtitle_move_with_it(options, text):
    Path("in.ass").write_text(
        "[Script Info]\nScriptType: v4.00+\n\n[Events]\n"
        "Format: Layer, Start, End, Style, Name, MarginL, MarginR, MarginV, Effect, Text\n"
        "Dialogue: 0,0:00:01.00,0:00:02.00,Default,,0,0,0,,"
        r"{\move(0,0,90,50,200,800)\fad(100,300)\t(100,500,\blur2)\k40}one \k9 {\kf60}two" "\n")
    smashpost(make_clip("in.mkv", "-i in.ass", rate=10, seconds=2.5, sound=False), options, "out.mkv")
    assert text in ffmpeg("-i out.mkv -f ass -").decode()


@pytest.mark.parametrize("output", ["out.mp4", "out.mov"])
def test_the_video_track_lasts_as_long_as_its_held_last_frame(output):
    smashpost(make_clip("in.gif", "-final_delay 300", rate=10, seconds=1, sound=False), output)
    assert float(video_stream(output)["duration"]) == pytest.approx(3.9, abs=0.01)


def test_an_animated_webp_is_a_video():
    frames = np.arange(40, 240, 40, dtype=np.uint8)[:, None, None, None] + np.zeros((5, 32, 48, 3), np.uint8)
    smashpost(write_frames("in.webp", frames, "-c:v libwebp_anim -lossless 1", rate=10), "-c:v ffv1 out.mkv")
    assert max_error(read_frames("out.mkv"), frames) == 0 and max_error(frame_times("out.mkv"),
                                                                        np.arange(5) / 10) < 1e-3


def test_the_plan_gives_the_mean_of_a_rate_that_varies():
    make_clip("in.mp4", "-vf select='gte(n,100)+not(mod(n,2))' -fps_mode passthrough", size="32x32", seconds=30,
              sound=False)
    mean = float(Fraction(video_stream("in.mp4")["avg_frame_rate"]))
    assert f"about {mean:.2f} fps" in smashpost("in.mp4 -dry-run out.mp4").stderr
