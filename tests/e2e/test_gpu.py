"""A GPU that fails, and what is kept between runs and between files."""

import re
from pathlib import Path

import numpy as np
import pytest

from gpus import counted, failing, own_cache  # noqa: F401
from support import SHADER, SUNSET, make_clip, max_error, noise, process, read_frames, smashpost

JOB = ("in.mkv -lut", SUNSET, "-vignette 0.5 -c:v ffv1 -y")


@pytest.fixture
def submissions():
    make_clip("in.mkv", "-c:v ffv1 -frames:v 12", sound=False)
    smashpost(*JOB, "-device 0 tried.mkv")  # The device then has its verdict, and fails in the job itself.
    return counted("submissions", smashpost(*JOB, "-backend vulkan right.mkv", **failing("never")).stderr)


@pytest.mark.whole_build
@pytest.mark.parametrize("how", ["start", "memory:1", "memory:3", "lost:{middle}", "lost:{last}", "silent:{middle}",
                                 "silent:{last}"])
def test_auto_carries_on_on_the_cpu_and_vulkan_stops(how, submissions):
    broken = failing(how.format(middle=submissions // 2, last=submissions))
    message = smashpost(*JOB, "" if how == "start" else "-device 0", "out.mkv", **broken).stderr
    assert len(re.findall("warning: ", message)) == 1 and "carrying on with the CPU" in message
    assert max_error(read_frames("out.mkv"), read_frames("right.mkv")) <= 5  # A code of YUV is up to three of RGB.
    assert "Vulkan could not" in smashpost(*JOB, "-backend vulkan never.mkv", code=1, **broken).stderr
    assert not Path("never.mkv").exists()


@pytest.mark.whole_build
def test_a_shader_has_no_cpu_to_fall_back_on(submissions):
    smashpost(*JOB, "-shader", SHADER, "out.mkv", code=1,
              **failing(f"lost:{submissions // 2}"))
    assert not Path("out.mkv").exists()


def test_a_frame_too_wide_for_the_gpu_goes_to_the_cpu():
    """RGB takes three texels a pixel. This is too wide for lavapipe, and for an NVIDIA H100 too."""
    frames = [noise(2, 11000)]
    assert np.array_equal(process(frames, "-device 0 -lut", SUNSET), process(frames, "-backend cpu -lut", SUNSET))


@pytest.mark.posix
def test_compiled_shaders_are_kept_on_disk():
    make_clip("in.mkv", "-frames:v 2", sound=False)

    def cache_use():
        message = smashpost(*JOB, "-backend vulkan -loglevel debug out.mkv").stderr
        return re.findall("shader cache: (read|wrote)", message), read_frames("out.mkv").tobytes()

    (first, picture), again = cache_use(), cache_use()
    assert first == ["wrote"] and again == (["read"], picture)
    file, = Path("cache/smashpost").iterdir()
    file.write_bytes(file.read_bytes()[:-99])
    assert cache_use() == (["wrote"], picture)


def test_a_batch_keeps_one_device():
    Path("rec").mkdir()
    for i in range(4):
        make_clip(f"rec/{i}.mkv", f"-frames:v {i + 2}", sound=False)
    message = smashpost("batch rec -o out -jobs 2 -backend vulkan -loglevel debug -lut", SUNSET).stderr
    assert message.count("vulkan: opened") == 1 and len(list(Path("out").glob("*.mp4"))) == 4
