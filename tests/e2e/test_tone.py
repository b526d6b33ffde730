"""Exposure, the tone mappers and grading, against their published formulas."""

import re
from pathlib import Path

import numpy as np
import pytest

import console_maths as maths
from support import (SUNSET, both_backends, fails, ffmpeg, max_error, noise, process, smashpost, write_cube,
                     write_image, write_pfm)

SCENE = np.concatenate([2.0 ** np.random.default_rng(1).uniform(-9, 4, (15, 64, 3)),
                        np.linspace(0, 2, 64)[None, :, None] ** 4 * np.ones(3)])
PIXELS = noise(16, 24)


def hable(x, a=0.15, b=0.5, c=0.1, d=0.2, e=0.02, f=0.3):
    return (x * (a * x + c * b) + d * e) / (x * (a * x + b) + d * f) - e / f


def uchimura(x, peak=1, a=1, m=0.22, length=0.4, c=1.33):
    span = (peak - m) * length / a
    t = np.clip(x / m, 0, 1)
    toe, shoulder = 1 - t * t * (3 - 2 * t), x >= m + span
    top = peak - (peak - m - a * span) * np.exp(-a / (peak - m - a * span) * (x - m - span))
    return m * (x / m) ** c * toe + (m + a * (x - m)) * (1 - toe - shoulder) + top * shoulder


def lottes(x, a=1.6, d=0.977):
    b, c = np.linalg.solve([[0.18 ** (a * d), 1], [8 ** (a * d), 1]], [0.18 ** a / 0.267, 8 ** a])
    return x ** a / (x ** (a * d) * b + c)


def agx(x, power=1, saturation=1):
    wide = np.array([[0.6274, 0.3293, 0.0433], [0.0691, 0.9195, 0.0113], [0.0164, 0.088, 0.8956]])
    inset = np.array([[0.856627, 0.095121, 0.048252], [0.137319, 0.761242, 0.101439], [0.111898, 0.076799, 0.811302]])
    outset = np.linalg.inv([[0.899797, 0.087200, 0.013003], [0.111421, 0.875576, 0.013003],
                            [0.111421, 0.087200, 0.801379]])
    stops = (np.log2(np.maximum(x @ wide.T @ inset.T, 1e-10)) + 12.47393) / 16.5
    v = np.polyval([15.5, -40.14, 31.96, -6.868, 0.4298, 0.1191, -0.00232], np.clip(stops, 0, 1))
    luma = (v @ [0.2627, 0.678, 0.0593])[..., None]
    v = luma + saturation * (np.maximum(v, 0) ** power - luma)
    return np.maximum(v @ outset.T, 0) ** 2.2 @ np.linalg.inv(wide).T


def neutral(x):
    least = x.min(axis=-1, keepdims=True)
    x = x - np.where(least <= 0.08, least - least ** 2 / 0.16, 0.04)
    peak = x.max(axis=-1, keepdims=True) + 1e-12
    new = 1 - 0.24 ** 2 / (peak + 1 - 2 * 0.76)
    g = 1 / (0.15 * (peak - new) + 1)
    return np.where(peak <= 0.76, x, x * new / peak * g + new * (1 - g))


def filmic(x):
    x = np.maximum(x - 0.004, 0)
    return x * (6.2 * x + 0.5) / (x * (6.2 * x + 1.7) + 0.06)


MAPPERS = {
    "none": lambda x: x,
    "unreal": lambda x: x / (x + 0.155) * 1.019,
    "reinhard": lambda x: x / (1 + x),
    "reinhard2": lambda x: x * (1 + x / 4**2) / (1 + x),
    "hable": lambda x: hable(2 * x) / hable(11.2),
    "filmic": filmic,
    "aces": lambda x: x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14),
    "uchimura": uchimura,
    "lottes": lottes,
    "agx": agx,
    "agx-punchy": lambda x: agx(x, 1.35, 1.4),
    "pbr-neutral": neutral
}


@both_backends
@pytest.mark.parametrize("name", MAPPERS)
def test_each_tone_mapper(name, backend):
    for frame, light, options in ((SCENE, SCENE, ""), (PIXELS, maths.linearise(PIXELS / 255) * 3,
                                                       "-source render -exposure 3")):
        mapped = MAPPERS[name](light)
        expected = np.clip(mapped, 0, 1) if name in ("unreal", "filmic") else maths.srgb(mapped)
        assert max_error(
            process([frame], options, "-bloom off -tonemap", name, "-backend", backend)[0], expected * 255) < 1


def test_a_tone_mapper_and_a_stage_lut_conflict():
    fails(write_image("in.png", PIXELS), "-tonemap aces -lut", SUNSET, "out.png", code=2,
          naming=["-tonemap", "stage LUT"])


@both_backends
def test_the_colour_matrix_and_the_sliders(backend):
    sepia = np.array([[0.393, 0.769, 0.189, 0], [0.349, 0.686, 0.168, 0], [0.272, 0.534, 0.131, 0], [0, 0, 0, 1]])
    matrix = f"-backend {backend} -color-matrix " + ",".join(map(str, sepia.flat))
    assert max_error(process([PIXELS], matrix)[0], np.clip(PIXELS @ sepia[:3, :3].T, 0, 255)) < 0.6
    luma = (PIXELS @ maths.LUMA)[..., None]
    expected = (luma + (PIXELS - luma) * 0.5 - 127.5) * 1.2 + 127.5 + 25.5
    assert max_error(
        process([PIXELS], f"-backend {backend} -saturation 0.5 -contrast 1.2 -brightness 0.1")[0],
        np.clip(expected, 0, 255)) < 0.6


@both_backends
def test_a_log_lut_brings_back_highlights(backend):
    """In ACEScct a stop is 1 / 17.52."""
    scene = np.maximum(SCENE, 0.04)
    write_cube("darker.cube", lambda colours: colours - 2 / 17.52, 2)
    result = process([scene], f"-backend {backend} -bloom off -tonemap none -log-lut darker.cube")[0]
    assert max_error(result, maths.srgb(scene / 4) * 255) < 0.6


@both_backends
@pytest.mark.parametrize("rate", [30, 60])
def test_auto_exposure_eases_by_the_clock(backend, rate):
    dim = np.full((8, 8, 3), 0.025)
    dim[:4] = 0.4  # A log-average of 0.1.
    result = process([dim] + [dim * 10] * rate,
                     f"-backend {backend} -bloom off -tonemap none -exposure auto -exposure-key 0.2 -exposure-speed 3",
                     to="gbrpf32le", rate=rate)
    gains = result[:, 0, 0, 0] / ([0.4] + [4] * rate)
    assert np.allclose(gains, 0.2 + 1.8 * np.exp(-3 * np.arange(rate + 1) / rate), rtol=2e-3)


@both_backends
def test_float_output_keeps_light_above_white(backend):
    smashpost(write_pfm("in.pfm", SCENE), f"-backend {backend} -bloom off -tonemap none -exposure 2 out.exr")
    planes = np.frombuffer(ffmpeg("-i out.exr -f rawvideo -"), "<f4").reshape(3, 16, 64)
    assert np.allclose(planes[[2, 0, 1]].transpose(1, 2, 0), SCENE * 2, rtol=1e-4, atol=1e-6)


@pytest.mark.parametrize("options", ["-backend cpu", "-backend vulkan", "-bloom pyramid", "-bloom glow", "-aa taa"])
def test_bad_samples_do_not_spread(options):
    clean = np.full((3, 48, 64, 3), 0.2)
    spoilt = clean.copy()
    spoilt[1, 8, 8], spoilt[1, 8, 12], spoilt[1, 12, 8], spoilt[1, 12, 12] = np.nan, np.inf, -np.inf, -5
    results = [
        process(frames, "-exposure auto -exposure-key 0.3 -tonemap none", options, to="gbrpf32le")
        for frames in (clean, spoilt)
    ]
    assert np.isfinite(results[1]).all() and results[1].min() >= 0
    results[1][1, 6:15, 6:15] = results[0][1, 6:15, 6:15]
    assert np.allclose(*results, rtol=1e-3)


def test_pointwise_stages_add_no_vulkan_pass():
    def passes(options):
        message = smashpost(write_pfm("in.pfm", SCENE), "-backend vulkan -bloom off -loglevel debug", options,
                            "-y out.mp4").stderr
        return int(re.search(r"(\d+) Vulkan passes", message)[1])

    write_cube("a.cube")
    assert passes("") == passes(
        "-exposure auto -log-lut a.cube -tonemap agx -lut a.cube -vignette 1 -grain 1") == passes("-contrast 2")
    assert passes("-sharpen 1") == passes("") + 1 and Path("out.mp4").exists()
