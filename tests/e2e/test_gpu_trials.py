"""A GPU must earn its place with -backend auto, and `smashpost devices -check` shows why it did not."""

import json
import os
import re
import shutil
import signal
from pathlib import Path

import pytest

from gpus import counted, failing, own_cache  # noqa: F401
from support import ROOT, SHADER, SUNSET, make_clip, max_error, read_frames, smashpost

pytestmark = pytest.mark.whole_build
JOB = ("in.mkv -hud off -lut", SUNSET, "-c:v ffv1 -y")


@pytest.fixture
def clip():
    make_clip("in.mkv", "-c:v ffv1 -frames:v 4", size="256x144", sound=False)
    smashpost(*JOB, "-backend cpu right.mkv")


def verdict_files():
    return list(Path("cache/smashpost").glob("trials-*/*.json"))


def first_use(*options, **environment):
    """On a busy machine a trial may run out of time, and is then made again."""
    for _ in range(8):
        for file in verdict_files():
            shutil.rmtree(file.parent)
        message = smashpost(*JOB, *options, "out.mkv", **environment).stderr
        file, = verdict_files()
        if json.loads(file.read_text())["kind"] != "unfinished":
            return message, file
    raise AssertionError("no trial finished")


def set_times(file, gpu, cpu):
    file.write_text(json.dumps(json.loads(file.read_text()) | {"gpu_seconds": gpu, "cpu_seconds": cpu}))


def uses_gpu(message):
    return "vulkan (" in message


@pytest.mark.parametrize("how", ["maths", "edge"])
def test_a_gpu_that_draws_wrong_pixels_spoils_nothing(clip, how):
    broken = failing(how, driver=1)
    smashpost(*JOB, "-backend vulkan spoilt.mkv", **broken)
    assert max_error(read_frames("spoilt.mkv"), read_frames("right.mkv")) > 12

    message, file = first_use(**broken)
    assert message.count("warning: ") == 1 and "wrong pixels" in message and "devices -check" in message
    assert max_error(read_frames("out.mkv"), read_frames("right.mkv")) == 0
    set_times(file, 1, 2)
    again = smashpost(*JOB, "out.mkv", **broken).stderr
    assert "warning" not in again and not uses_gpu(again) and counted("submissions", again) == 0
    for _ in range(2):
        named = smashpost(*JOB, "-device 0 out.mkv", **broken).stderr
        assert "wrong pixels" in named and not uses_gpu(named)
    assert "wrong pixels" in smashpost(*JOB, "-shader", SHADER, "never.mkv", code=1, **broken).stderr
    assert not Path("never.mkv").exists()


def test_the_faster_one_is_used_and_the_verdict_is_kept(clip):
    message, file = first_use(**failing("slow", driver=1))
    verdict = json.loads(file.read_text())
    assert verdict["kind"] == "right" and verdict["gpu_seconds"] > 0.01
    assert "warning" not in message and not uses_gpu(message)

    sound = failing("never", driver=1)
    assert counted("submissions", smashpost(*JOB, "out.mkv", **sound).stderr) == 0
    set_times(file, 1, 2)
    earned = smashpost(*JOB, "out.mkv", **sound).stderr
    forced = smashpost(*JOB, "-backend vulkan out.mkv", **sound).stderr
    assert uses_gpu(earned) and counted("submissions", earned) == counted("submissions", forced)

    # Another value is the same kind of plan. Another effect, format, count of threads or driver is not.
    for options, driver, count in [("-vignette 1", 1, 2), ("-vignette 0.5", 1, 2), ("-pix_fmt yuv444p", 1, 3),
                                   ("-threads 37", 1, 4), ("", 2, 5)]:
        smashpost(*JOB, options, "out.mkv", **failing("never", driver))
        assert len(verdict_files()) == count, options

    file.write_text("{")
    smashpost(*JOB, "out.mkv", **sound)
    assert json.loads(file.read_text())["tries"] == 1


def test_one_picture_is_not_worth_a_gpu(clip):
    message = smashpost("in.mkv -lut", SUNSET, "out.png", **failing("never", driver=1)).stderr
    assert counted("submissions", message) == 0


def test_a_driver_that_crashes_is_given_up(clip):
    crashing = failing("crash", driver=1)
    for code in (-signal.SIGKILL, -signal.SIGKILL, 0):
        smashpost(*JOB, "out.mkv", code=code, **crashing)
    assert max_error(read_frames("out.mkv"), read_frames("right.mkv")) == 0


@pytest.mark.parametrize("options", ["-config presets/old-photo.conf", "-aa smaa -sharpen 1 -lut luts/sunset.nutexb",
                                     "-aa taa -size 512x288 -pix_fmt rgb24", "-interpolate 120 -motion-blur -grain 1",
                                     "-aa fxaa -lens-dispersion 0.5 -lens-distortion 0.5 -pixelise 7",
                                     "-source render -bloom pyramid -tonemap agx -pix_fmt gbrpf32le -size 100x56",
                                     "-shader shaders/scanlines.glsl -size 300x200 -fit stretch"])
def test_a_sound_device_is_not_accused(clip, options):
    arguments = [ROOT / "samples" / word if "/" in word else word for word in options.split()]
    message = smashpost("in.mkv -device 0", *arguments, "-f null -").stderr
    assert uses_gpu(message) and "carrying on" not in message


def test_a_dead_gpu_is_passed_over_and_fails_the_check(clip):
    dead = dict(env=os.environ | {"RADV_FORCE_FAMILY": "navi21", "SMASHPOST_VALIDATE": "0"})
    number, name = re.search(r"vulkan (\d): (.*), discrete", smashpost("devices", **dead).stdout.decode()).groups()
    message, _ = first_use(**dead)
    assert message.count("warning: ") == 1 and name in message and not uses_gpu(message)
    assert max_error(read_frames("out.mkv"), read_frames("right.mkv")) == 0
    assert "warning" not in smashpost(*JOB, "out.mkv", **dead).stderr
    report = smashpost("devices -check -device", number, code=1, **dead).stdout.decode().split("```")[1]
    assert re.search(rf"{re.escape(name)}.*\n.*\n  FAILED: .*could not", report) and not verdict_files()


def rows_of(output):
    return dict(re.findall(r"(?m)^  (\w[\w ]*?) +\d+\.\d\d .*?(ok|FAILED|not all supported)$", output))


def test_the_check_finds_wrong_pixels():
    output = smashpost("devices -check", code=1, **failing("maths")).stdout.decode()
    assert rows_of(output)["final pass"] == "FAILED" and re.search(r"threads\n  passed", output)
    assert re.search(r"FAILED: final pass: up to \d+", output.split("```")[1])


def test_the_check_passes_with_only_what_vulkan_requires():
    result = smashpost("devices -check", **failing("least", driver=1))
    rows = rows_of(result.stdout.decode())
    effects = {file.parent.name.replace("_", " ") for file in ROOT.glob("src/effects/*/examples.txt")}
    assert len(effects) > 25 and effects | {"new frames"} <= set(rows)
    # Each effect is also tried in 16 bits, which such a device lacks, and is timed in 8.
    for name in effects - {"user shader"}:
        assert re.search(rf"(?m)^  {name} .* \d+\.\d\dx ", result.stdout.decode()), name
    assert {rows[name] for name in ("yuv420p", "nv12", "bgra", "gbrpf32le")} == {"ok"}
    assert rows["p010le"] == "not all supported"


def test_the_check_needs_no_gpu():
    output = smashpost("devices -check", env=os.environ | {"VK_ICD_FILENAMES": "none.json"}).stdout.decode()
    assert re.search(r"cpu \(.*\n  passed, .*\nno Vulkan device\n```", output)
