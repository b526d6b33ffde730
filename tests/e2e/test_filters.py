"""The libavfilter filter in the FFmpeg that scripts/build-ffmpeg.sh makes, the frei0r plugin, and the library."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from support import (BUILD, LUTS, ROOT, SHADER, SUNSET, ffmpeg, frame_times, make_clip, max_error, noise, process,
                     read_frames, run, smashpost, words, write_frames, write_pfm)

pytestmark = pytest.mark.whole_build
PATCHED = BUILD / "ffmpeg" / "bin" / "ffmpeg"


@pytest.fixture(autouse=True)
def luts(in_scratch_folder, monkeypatch):
    shutil.copy(SUNSET, "stage.nutexb")
    shutil.copy(LUTS / "night.nutexb", "night.nutexb")
    monkeypatch.setenv("FREI0R_PATH", str(BUILD / "frei0r"))


def filtered(source, graph, *options):
    return run(PATCHED, "-v error -nostdin -i", source, "-fps_mode passthrough -vf", Path(graph), *options,
               "-f rawvideo -").stdout


def by_command(source, *options):
    return smashpost(source, *options, "-f rawvideo -").stdout


@pytest.mark.parametrize("tags", [
    "-pix_fmt yuv420p", "-pix_fmt yuv420p -colorspace bt709 -color_range pc", "-pix_fmt yuv422p10le", "-pix_fmt bgra"])
def test_the_filter_gives_the_command_lines_frames(tags):
    make_clip("in.mkv", tags, "-c:v ffv1", sound=False)
    assert filtered("in.mkv",
                    "smashpost=lut=stage.nutexb:backend=cpu") == by_command("in.mkv -lut stage.nutexb -backend cpu")


@pytest.mark.parametrize("options", ["backend=vulkan", "aa=taa", "aa=taa:taa_lookahead=0", "aa=taa:size=256x144",
                                     "source=render:hud=0,0,40,20", "aa=taa:motion=vectors.pfm",
                                     "depth=vectors.pfm:dof_focus=0.1:grain=0.5"])
def test_other_chains_match_too(options):
    write_pfm("vectors.pfm", np.full((4, 4, 3), 0.5))
    flags = [f"-{option}" for option in options.split(":")]
    assert filtered(make_clip("in.mkv"), f"smashpost=lut=stage.nutexb:{options}".replace(",", "\\,")) == by_command(
        "in.mkv -lut stage.nutexb", *flags)


def test_linear_input_reaches_the_format_that_is_asked_for():
    write_frames("in.exr", [noise(16, 24)])
    for layout in ("yuv420p", "rgb24", "gbrpf32le"):
        assert filtered("in.exr", "smashpost", "-pix_fmt", layout) == by_command("in.exr -pix_fmt", layout)


def test_hdr_is_tone_mapped_and_retagged():
    tags = "color_trc=smpte2084:color_primaries=bt2020:colorspace=bt2020nc"
    make_clip("in.mkv", f"-vf format=yuv420p10le,setparams={tags} -c:v ffv1", sound=False)
    assert filtered("in.mkv", "smashpost") == by_command("in.mkv") != ffmpeg("-i in.mkv -f rawvideo -")
    log = run(PATCHED, "-i in.mkv -vf smashpost,showinfo -f null -").stderr
    assert "color_space:bt709 color_primaries:bt709 color_trc:bt709" in log


def test_help_lists_every_option_with_its_default_and_range():
    listing = run(PATCHED, "-v error -h filter=smashpost").stdout.decode()
    own = smashpost("-help full").stdout.decode()
    for name in re.findall(r"^  -([\w-]+)", own[own.index("Source and LUTs"):own.index("Input:")], re.M):
        assert name == "threads" or f" {name.replace('-', '_')} " in listing
    assert re.search(r"lut_strength .*from 0 to 1.*default 1", listing)


def test_enable_and_commands_switch_while_it_runs():
    make_clip("in.mkv", "-c:v ffv1", rate=10, seconds=0.6, sound=False)

    def frames(raw):
        return np.frombuffer(raw, np.uint8).reshape(6, -1)

    plain, sunset, night, half = (frames(by_command("in.mkv", options)) for options in (
        "", "-lut stage.nutexb", "-lut night.nutexb", "-lut night.nutexb -lut-strength 0.5"))
    result = frames(filtered("in.mkv", "smashpost=stage.nutexb:enable='gte(n,3)'"))
    assert np.array_equal(result, [*plain[:3], *sunset[3:]])
    Path("commands").write_text("0.15 smashpost lut night.nutexb; 0.25 smashpost lut missing.cube;"
                                "0.35 smashpost lut_strength 0.5;")
    result = frames(filtered("in.mkv", "sendcmd=f=commands,smashpost=stage.nutexb"))
    assert np.array_equal(result, [*sunset[:2], *night[2:4], *half[4:]])


def test_two_instances_keep_apart_and_timestamps_and_side_data_pass():
    make_clip("in.mkv", "-vf setpts=PTS+N*N -fps_mode passthrough", sound=False)
    both = filtered("in.mkv",
                    "split[a][b];[a]smashpost=stage.nutexb[l];[b]smashpost=night.nutexb:aa=taa[r];[l][r]hstack")
    luma = np.frombuffer(both, np.uint8).reshape(30, -1)[:, :256 * 72].reshape(30, 72, 256)
    for half, options in ((luma[..., :128], "-lut stage.nutexb"), (luma[..., 128:], "-lut night.nutexb -aa taa")):
        alone = np.frombuffer(by_command("in.mkv", options), np.uint8).reshape(30, -1)[:, :128 * 72]
        assert np.array_equal(half.reshape(30, -1), alone)
    log = run(PATCHED, "-i in.mkv -vf smashpost=stage.nutexb,showinfo -fps_mode passthrough -enc_time_base 1/1000",
              "out.mkv").stderr
    assert "User Data Unregistered" in log and "undo default LUT > stage.nutexb" in log
    assert np.array_equal(frame_times("out.mkv"), frame_times("in.mkv"))


@pytest.mark.parametrize("options", ["backend=cpu", "aa=taa"])
def test_a_change_of_size_starts_afresh(options):
    parts = [
        make_clip(f"{width}.ts", "-c:v libx264", size=f"{width}x72", seconds=0.1, sound=False) for width in (128, 64)
    ]
    Path("in.ts").write_bytes(b"".join(part.read_bytes() for part in parts))
    graph = f"smashpost=stage.nutexb:{options}"
    whole = run(PATCHED, "-v error -reinit_filter 0 -i in.ts -noautoscale -fps_mode passthrough -vf", graph,
                "-f rawvideo -").stdout
    assert whole == b"".join(filtered(part, graph) for part in parts)


@pytest.mark.parametrize("options, count", [("aa=taa", 24), ("interpolate=120", 48)])
def test_no_frame_is_lost_when_the_graph_is_set_up_again(options, count):
    parts = [
        make_clip(f"{width}.ts", "-c:v libx264 -bf 0 -output_ts_offset", start, size=f"{width}x72", seconds=0.2,
                  sound=False) for width, start in ((128, 1), (64, 1.2))
    ]
    Path("in.ts").write_bytes(b"".join(part.read_bytes() for part in parts))
    raw = run(PATCHED,
              f"-v error -i in.ts -fps_mode passthrough -vf smashpost={options}:backend=cpu -f rawvideo -").stdout
    frames = np.frombuffer(raw, np.uint8).reshape(-1, 108, 128)[:, :72].astype(float)
    assert len(frames) == count and np.abs(np.diff(frames[:count // 2], axis=0)).mean(axis=(1, 2)).max() < 10


@pytest.mark.parametrize("options", ["interpolate=150", "speed=0.5", "interpolate=24", "upscale=1:size=192x108"])
def test_the_filter_makes_the_command_lines_new_frames_and_sizes(options):
    make_clip("in.y4m", "-pix_fmt yuv420p", sound=False)
    flags = [f"-{option}" for option in options.split(":")]
    assert filtered("in.y4m", f"smashpost={options}:backend=cpu") == by_command("in.y4m -backend cpu", *flags)


@pytest.mark.parametrize("options, named", [("lut=missing.cube", "missing.cube"), ("lut=in.mkv", "in.mkv"),
                                            ("lut_strength=7", "lut-strength"), ("aa=msaa", "msaa"),
                                            ("colour=1", "colour"), (f"shader={SHADER}:backend=cpu", "scanlines"),
                                            ("size=64x36:enable=1", "enable"), ("motion=none.exr", "none.exr")])
def test_a_bad_option_stops_ffmpeg_by_name(options, named):
    command = words([PATCHED, "-v error -i", make_clip("in.mkv"), f"-an -vf smashpost={options} -f null -"])
    result = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert result.returncode > 0 and named in result.stderr  # From FFmpeg 6.1, the code depends on the cause.


def test_frei0r_in_stock_ffmpeg_matches_the_command_line():
    frames = np.array([noise(48, 64, seed=i) for i in range(3)])
    write_frames("in.mkv", frames, "-c:v ffv1")
    ffmpeg("-i in.mkv -vf frei0r=smashpost:stage.nutexb -c:v ffv1 one.mkv")
    assert max_error(read_frames("one.mkv"), process(frames, "-lut stage.nutexb")) <= 1
    ffmpeg(r"-i in.mkv -vf frei0r=smashpost:'stage.nutexb|lut_strength\=0.5\:aa\=fxaa' -c:v ffv1 two.mkv")
    assert max_error(read_frames("two.mkv"), process(frames, "-lut stage.nutexb -lut-strength 0.5 -aa fxaa")) <= 1


def test_frei0r_stops_ffmpeg_on_a_bad_lut():
    assert "missing.cube" in run("ffmpeg -v error -i", make_clip("in.mkv"),
                                 "-vf frei0r=smashpost:missing.cube -f null -", code=255).stderr


@pytest.mark.parametrize("library, prefix", [("libsmashpost.so", "smashpost_"), ("frei0r/smashpost.so", "f0r_")])
def test_the_libraries_export_only_c_and_load_no_ffmpeg(library, prefix):
    names = run("nm -D --defined-only -j", BUILD / library).stdout.decode().split()
    assert names and all(name.startswith(prefix) for name in names)
    assert not re.search(r"libav(codec|format|filter|util)|libsw", run("ldd", BUILD / library).stdout.decode())


def test_the_reference_page_is_current_and_completion_works():
    smashpost("reference markdown options.md")
    assert Path("options.md").read_text() == (ROOT / "docs" / "options.md").read_text()
    script = 'source "$0"; COMP_CWORD=2; _smashpost smashpost "$1" "$2"; echo "${COMPREPLY[*]}"'

    def completed(*words):
        return subprocess.check_output(["bash", "-c", script, BUILD / "generated" / "smashpost.bash", *words],
                                       env=os.environ)

    assert completed("sm", "-aa") == b"smaa\n" and completed("-lut-str", "in.mkv") == b"-lut-strength\n"
