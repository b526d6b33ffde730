"""Every job ends, and costs what its input and its limits call for."""

import subprocess
from pathlib import Path

import numpy as np
import pytest

from signals import streams
from support import (BINARY, SMASH, SUNSET, fails, ffmpeg, frame_times, make_clip, max_error, mean_error,
                     needs_smash, probe, read_frames, read_image, smashpost, video_stream, words)


def through_a_pipe(source, path):
    """Such a file has no index, and does not say how long it is."""
    Path(path).write_bytes(ffmpeg("-i", source, "-c copy -f matroska -"))
    return Path(path)


@pytest.mark.parametrize("graph", ["-af apad", "-af aloop=-1:4800", "-vf loop=-1:10", "-vf tpad=stop=-1 -af apad",
                                   "-vf loop=-1:10 -speed 2"])
def test_a_length_bounds_an_endless_graph(graph):
    smashpost(make_clip("in.mkv", "-c:a pcm_s16le", rate=30, seconds=3), graph, "-t 2 out.mov")
    lasts = 1 if "speed" in graph else 2
    assert len(frame_times("out.mov")) == 30 * lasts
    assert float(streams("out.mov", "audio")[0]["duration"]) == pytest.approx(lasts, abs=0.025)


def test_a_length_on_either_side_of_the_input_is_enough():
    make_clip("in.mkv", "-c:v ffv1", rate=10, seconds=3)
    smashpost("-t 2 in.mkv -vf loop=-1:5 -af apad looped.mkv")
    assert len(frame_times("looped.mkv")) == 20
    smashpost("-t 2 in.mkv -vf tpad=0:-1 -af apad=packet_size=100 padded.mkv")
    assert len(frame_times("padded.mkv")) == 20
    smashpost("in.mkv -t 1 -vf reverse -an -c:v ffv1 reversed.mkv")
    assert max_error(read_frames("reversed.mkv"), read_frames("in.mkv")[9::-1]) == 0


@pytest.mark.parametrize("graph", ["-af apad", "-vf loop=-1:10", "-vf color=s=8x8:r=5[c];[in][c]overlay"])
def test_an_endless_graph_with_no_length_is_refused(graph):
    make_clip("in.mkv", size="32x32", rate=5, seconds=4)
    assert "add -t" in smashpost("in.mkv", graph, "out.mkv", code=2).stderr
    assert [path.name for path in Path().iterdir()] == ["in.mkv"]
    smashpost("in.mkv", graph, "-frames:v 7 -r 10 out.mkv")
    assert len(frame_times("out.mkv")) == 7


@pytest.mark.parametrize("graph", ["-vf tpad=stop=-1,mpdecimate", "-vf loop=-1:5,reverse", "-vf loop=-1:5,select=0",
                                   "-vf loop=-1:5,setpts=0", "-vf color=s=8x8:r=5[c];[in][c]overlay,mpdecimate",
                                   "-af apad,areverse", "-af apad,asetpts=0", "-af aloop=-1:4800,aselect=0"])
def test_an_endless_graph_that_never_gets_as_far_as_its_length_is_refused(graph):
    make_clip("in.mkv", size="32x32", rate=5, seconds=2)
    assert "gets no longer" in smashpost("in.mkv", graph, "-t 4 out.mkv", code=2).stderr
    assert not Path("out.mkv").exists()


@pytest.mark.parametrize("graph", ["loop=-1:5:1,setpts=PTS/100,fps=5",
                                   "crop=16:24,tpad=stop=-1:color=red,hflip,scale=32:48",
                                   "color=blue:s=8x8:r=5[c];[in][c]overlay=x=t,transpose"])
def test_what_follows_an_endless_filter_gives_what_ffmpeg_gives(graph):
    job = ("-i", make_clip("in.mkv", size="32x32", rate=5, seconds=2, sound=False), "-vf", graph, "-t 4 -c:v ffv1")
    smashpost(*job, "ours.mkv")
    ffmpeg(*job, "-sws_flags bicubic+accurate_rnd+full_chroma_int peer.mkv")
    assert len(frame_times("ours.mkv")) == 20 and mean_error(read_frames("ours.mkv"), read_frames("peer.mkv")) < 1


@pytest.mark.parametrize("graph", ["-af apad=whole_dur=200", "-af apad,atrim=end=200", "-vf loop=199:1:1",
                                   "-vf loop=-1:1:1,trim=duration=200", "-vf tpad=stop=199",
                                   "-af sine=r=8000:d=200[s];[in][s]amix"])
def test_a_graph_that_ends_is_never_refused_for_its_length(graph):
    ffmpeg("-f lavfi -i color=s=32x32:r=1:d=1 -f lavfi -i sine=r=8000:d=1 -c:v ffv1 -c:a pcm_s16le in.mkv")
    smashpost("in.mkv", graph, "out.mkv")
    assert float(probe("out.mkv")["format"]["duration"]) == pytest.approx(200, abs=0.1)


@pytest.mark.parametrize("encoder", ["libsvtav1 -preset 12", "libx265 -preset ultrafast", "libvpx-vp9 -cpu-used 8"])
@pytest.mark.posix
def test_pieces_join_whatever_their_threads_and_though_the_input_gives_no_length(encoder):
    job = (through_a_pipe(make_clip("whole.mkv", rate=3, seconds=31, sound=False), "in.mkv"), "-c:v", encoder,
           "out.mkv")
    assert smashpost(*job, "-piece plan").stdout == b"3\n"
    for number in (1, 2, 3):
        smashpost(*job, "-piece", number, "-threads", number)
    smashpost(*job, "-piece join")
    assert np.abs(read_frames("out.mkv") - read_frames("in.mkv")).mean(axis=(1, 2, 3)).max() < 4


@pytest.mark.parametrize("options, output, least",
                         [("-qp 10", "out.mp4", 85_000), ("-x264-params qp=10", "out.mkv", 85_000),
                          ("", "out.gif", 50_000), ("-c:v ffv1", "out.mkv", 50_000)])
def test_a_limit_in_bytes_is_met_whatever_else_is_asked(options, output, least):
    through_a_pipe(make_clip("whole.mkv", size="320x180", rate=30, seconds=2, sound=False), "in.mkv")
    said = smashpost("in.mkv -max-bytes 100k", options, output).stderr
    assert least <= Path(output).stat().st_size <= 100_000 and "encoding again" in said
    stream = video_stream(output)
    assert stream["width"] / stream["height"] == pytest.approx(16 / 9, rel=0.03) and frame_times(output)[-1] > 1.9


def times_read(source, *options):
    """How many times over the command reads its input."""
    script = 'count() { grep rchar /proc/$$/io | cut -d" " -f2; }; a=$(count); "$@" || exit; echo $(($(count) - a))'
    said = subprocess.check_output(["bash", "-c", script, "-", *words([BINARY, source, *options])],
                                   stderr=subprocess.DEVNULL)
    return int(said) / Path(source).stat().st_size


@needs_smash
@pytest.mark.posix
@pytest.mark.parametrize("kind", ["no index", "one key frame"])
def test_a_recording_is_not_read_from_its_start_for_each_match(kind):
    ffmpeg("-loop 1 -framerate 10 -t 2 -i", SMASH / "session" / "040.jpg", "-t 3 -i",
           SMASH / "clips" / "towers-link.mp4",
           "-filter_complex",
           "[0]scale=640:360,setsar=1,format=yuv420p[menu];[1]fps=10,setsar=1[match];[menu][match]concat",
           "-an -c:v libx264 -preset ultrafast -qp 12 -g 10 round.mkv")
    shares = []
    for rounds in (5, 15):
        codec = "copy" if kind == "no index" else "libx264 -preset ultrafast -qp 12 -g 100000"
        ffmpeg(f"-stream_loop {rounds - 1} -i round.mkv -c:v {codec} whole.mkv")
        shares.append(times_read(through_a_pipe("whole.mkv", "in.mkv"), "-frames:v 1 -y -lut", SUNSET, "m-{match}.png"))
    assert shares[1] < 1.3 * shares[0]
    smashpost("in.mkv -frames:v 1 -match 11 -lut", SUNSET, "alone.png")
    assert max_error(read_image("m-11.png"), read_image("alone.png")) == 0 and Path("m-15.png").exists()


@pytest.mark.parametrize("options", ["-t 0 -speed 2", "-t 0.2 -vf trim=start=0.3 -speed 2", "-vf select=0"])
def test_a_job_with_no_frame_leaves_the_earlier_output(options):
    Path("out.mp4").write_text("earlier")
    fails(make_clip("in.mkv", sound=False), options, "-v error -y out.mp4", naming=["in.mkv", "no frame"])
    assert Path("out.mp4").read_text() == "earlier"
