"""Each spatial effect, by what it is for."""

import struct
from pathlib import Path

import numpy as np
import pytest

import console_maths as maths
from scenes import world
from support import both_backends, fails, max_error, noise, process, smashpost, write_image, write_pfm

SIDE = 192
Y, X = np.mgrid[:SIDE, :SIDE]
PIXELS = noise(32, 48)
GREY = np.full((90, 160, 3), 128, np.uint8)


def light(frames, *options, rate=60):
    """One channel of linear frames, with no tone step."""
    frames = np.asarray(frames, float)[..., None].repeat(3, axis=-1)
    return process(frames, "-bloom off -tonemap none", *options, to="gbrpf32le", rate=rate)[..., 1]


def dot(x=96, y=96, level=100.0):
    return np.where((X == x) & (Y == y), level, 0.0)


def plane(path, values):
    return write_pfm(path, np.broadcast_to(np.asarray(values, float)[..., None], (SIDE, SIDE, 3)))


def spread(picture, places):
    """The standard deviation of the light along an axis."""
    mean = (picture * places).sum() / picture.sum()
    return np.sqrt((picture * (places - mean) ** 2).sum() / picture.sum())


@pytest.mark.parametrize("depth, focus, focal_length, f_stop", [(8, 1, 50, 2), (3, 1, 85, 2), (0.5, 2, 85, 4),
                                                                (100, 1, 100, 1.6)])
def test_the_blur_circle_follows_the_thin_lens(depth, focus, focal_length, f_stop):
    result = light([dot()], "-depth", plane("z.pfm", depth),
                   f"-dof-focus {focus} -dof-focal-length {focal_length} -dof-fstop {f_stop}")[0]
    millimetres = focal_length ** 2 / (f_stop * (focus * 1000 - focal_length)) * abs(depth - focus) / depth
    assert 4 * spread(result, X) == pytest.approx(millimetres / 24 * SIDE, rel=0.04)
    assert result.sum() == pytest.approx(100, rel=0.02)


def test_manual_focus_and_the_pentagon():
    def blurred(depth, *options):
        return light([dot()], "-dof manual -dof-focus 5 -dof-max-blur 16 -depth", plane("z.pfm", depth), *options)[0]

    assert max_error(blurred(5.9), dot()) < 0.01
    for depth, diameter in ((7.5, 8), (50, 16), (3, 8)):
        assert 4 * spread(blurred(depth), X) == pytest.approx(diameter, rel=0.04)
    corners = [
        abs((shape * np.exp(5j * np.arctan2(Y - 96, X - 96))).sum())
        for shape in (blurred(50), blurred(50, "-dof-bokeh pentagon"))
    ]
    assert corners[0] < 0.5 and corners[1] > 5


def test_autofocus_keeps_the_centre_sharp_and_only_the_foreground_spills():
    subject = np.hypot(X - 96, Y - 96) < 30
    texture = np.random.default_rng(1).uniform(0, 1, (SIDE, SIDE))
    lens = "-dof-focal-length 85 -dof-fstop 2 -depth"
    result = light([texture], lens, plane("z.pfm", np.where(subject, 1.5, np.inf)))[0]
    assert max_error(result[subject], texture[subject]) < 1e-3 and result[:40].std() < 0.05
    edge = light([X < 50], lens, plane("z.pfm", np.where(X < 50, 0.75, 1.5)))[0, 96]
    assert edge[35] > 0.99 and 0.4 < edge[50] < edge[49] < 0.6 and edge[54] > 0.15 and edge[62] < 0.01


def write_exr(path, **channels):
    """Uncompressed floats, by the file format's specification."""
    def attribute(name, kind, value):
        return f"{name}\0{kind}\0".encode() + struct.pack("<i", len(value)) + value

    window = struct.pack("<4i", 0, 0, SIDE - 1, SIDE - 1)
    names = b"".join(name.encode() + struct.pack("<xi4x2i", 2, 1, 1) for name in sorted(channels)) + b"\0"
    head = b"".join([
        struct.pack("<2i", 20000630, 2),
        attribute("channels", "chlist", names),
        attribute("compression", "compression", b"\0"),
        attribute("dataWindow", "box2i", window),
        attribute("displayWindow", "box2i", window),
        attribute("lineOrder", "lineOrder", b"\0"),
        attribute("pixelAspectRatio", "float", struct.pack("<f", 1)),
        attribute("screenWindowCenter", "v2f", bytes(8)),
        attribute("screenWindowWidth", "float", struct.pack("<f", 1)), b"\0"
    ])
    rows = [
        struct.pack("<2i", y, 4 * SIDE * len(channels)) + b"".join(channels[name][y].astype("<f4").tobytes()
                                                                   for name in sorted(channels)) for y in range(SIDE)
    ]
    Path(path).write_bytes(head + (len(head) + 8 * SIDE + np.arange(SIDE) * len(rows[0])).astype("<u8").tobytes() +
                           b"".join(rows))
    return Path(path)


def test_depth_comes_from_an_exr_and_is_asked_for_when_missing():
    depth = 1 + Y / 10
    colour = dict(R=dot(), G=dot(), B=dot())
    options = "-dof manual -dof-focus 1 -f rawvideo -"
    expected = smashpost(write_exr("plain.exr", **colour), "-depth", plane("z.pfm", depth), options).stdout
    assert expected != smashpost("plain.exr -f rawvideo -").stdout
    assert smashpost(write_exr("with.exr", **colour, Z=depth), options).stdout == expected
    assert smashpost("plain.exr -depth", write_exr("only.exr", Z=depth), options).stdout == expected
    for name in ("plain.exr", write_image("in.png", PIXELS)):
        fails(name, "-dof lens out.png", naming=[name, "-depth", "Z channel"])


@pytest.mark.parametrize("speed, rate, shutter", [(8, 60, 24), (16, 60, 24), (16, 30, 24), (16, 60, 60)])
def test_a_streak_follows_speed_and_shutter(speed, rate, shutter):
    ball = np.hypot(X - 96, Y - 96) < 4
    write_pfm("v.pfm", ball[..., None] * [speed, 0.0, 0])
    result = light([ball], f"-motion-blur -motion v.pfm -motion-blur-framerate {shutter} -motion-blur-samples 64",
                   rate=rate)[0]
    assert np.sqrt(12 * (spread(result, X)**2 - spread(ball, X)**2)) == pytest.approx(speed * rate / shutter, rel=0.1)
    assert spread(result, Y) == pytest.approx(spread(ball, Y), rel=0.1)


def test_a_streak_is_as_long_after_frames_are_dropped():
    ball = np.hypot(X - 96, Y - 96) < 4
    write_pfm("v.pfm", ball[..., None] * [12.0, 0.0, 0])
    frames = [ball + 0.2 * (X == i) for i in range(4)]  # The line keeps them from being repeats.
    result = light(frames, "-motion-blur -motion v.pfm -motion-blur-framerate 60 -motion-blur-samples 64 -r 30")[1]
    assert np.sqrt(12 * (spread(result * (X > 40), X)**2 - spread(ball, X)**2)) == pytest.approx(12, rel=0.1)


def test_motion_blur_follows_the_optical_flow_and_the_radial_term():
    scene = world(1, True)[4::8, 4::8, 1]
    frames = [scene[:SIDE, 6 * i:6 * i + SIDE] for i in range(3)]
    expected = np.mean([scene[:SIDE, 12 + i:12 + i + SIDE] for i in range(-7, 8)], axis=0)
    assert np.abs(light(frames, "-motion-blur")[2] -
                  expected)[:, 10:-10].mean() < 0.1 * np.abs(frames[2] - expected).mean()
    radial = light([dot(176)], "-motion-blur -motion-blur-radial 0.2 -motion-blur-samples 64")[0]
    assert np.sqrt(12) * spread(radial, X) == pytest.approx(16, rel=0.1) and spread(radial, Y) < 0.5


def test_the_karis_average_calms_a_firefly():
    frames = [dot(level=500.0 * (i % 2)) + 0.6 for i in range(4)]
    flicker = [
        np.abs(np.diff(light(frames, f"-bloom pyramid -bloom-karis={on}") - frames, axis=0)).mean() for on in (0, 1)
    ]
    assert flicker[1] < flicker[0] / 5


def test_the_pyramid_is_steady_under_a_sub_pixel_pan():
    places = 90 + np.arange(32) / 4
    frames = np.array([8 * np.clip(4.5 - np.hypot(X - x, Y - 96), 0, 1) for x in places])
    glow = light(frames, "-bloom pyramid") - frames
    energy = glow.sum(axis=(1, 2))
    assert energy.min() > 50 and np.ptp(energy) < 0.05 * energy.mean()
    assert np.ptp((glow * X).sum(axis=(1, 2)) / energy - places) < 0.4
    assert glow[0, 96, 150] > 0


def test_glow_is_a_gaussian_of_what_lies_above_the_threshold():
    glow = light([dot(level=10) + 0.5],
                 "-bloom glow -bloom-scale 0.5 -bloom-radius 4 -bloom-strength 2")[0] - dot(level=10) - 0.5
    assert glow.sum() == pytest.approx(2 * 9.7, rel=0.01) and spread(np.maximum(glow, 0), X) == pytest.approx(
        8, rel=0.03)


def test_a_lens_bends_and_splits_towards_the_edges():
    ramp = (X[..., None] + 0.5) / SIDE * np.ones(3)
    u, v = (X + 0.5) / SIDE - 0.5, (Y + 0.5) / SIDE - 0.5
    bent = process([ramp], "-bloom off -tonemap none -lens-distortion 0.4 -lens-scale 0.8", to="gbrpf32le")[0]
    assert max_error(bent[..., 0], 0.5 + 0.8 * u * (1 + 0.4 * 0.64 * (u * u + v * v))) < 1e-3
    split = process([ramp], "-bloom off -tonemap none -lens-dispersion 0.5", to="gbrpf32le")[0]
    assert np.ptp(split[96, 96]) < 1e-4 and (np.diff(split[20, 170]) > 0.005).all()


@both_backends
def test_the_vignette_has_the_size_and_feather_asked_for(backend):
    def vignette(options):
        return process([GREY], "-vignette-size 0.25,0.25 -backend", backend, options)[0, ..., 0]

    result = vignette("-vignette 0.5 -vignette-feather 0.2")
    assert (result[45, 41:119] == 128).all() and result[45, 0] == result[0, 0] == 64 and abs(result[45, 136] - 96) <= 2
    assert vignette("-vignette 1 -vignette-roundness 0")[24, 41] == 128 > result[24, 41]


@pytest.mark.parametrize("options", ["-grain-seed 7", "-grain-colour -source render -hud 2,2,8,8"])
def test_both_back_ends_draw_the_same_vignette_and_grain(options):
    frames = [noise(37, 51)] * 2
    cpu, vulkan = (process(frames, "-vignette 0.8 -grain 0.6", options, "-backend", name) for name in ("cpu", "vulkan"))
    assert max_error(cpu, vulkan) <= 1


@both_backends
def test_grain_is_seeded_even_and_new_each_frame(backend):
    mono, again, other, coloured = (process([GREY] * 2, "-grain 0.5 -backend", backend, options) - 128
                                    for options in ("", "", "-grain-seed 1", "-grain-colour"))
    assert np.array_equal(mono, again) and np.ptp(mono,
                                                  axis=-1).max() == 0 and abs(mono.mean()) < 0.3 and mono.std() > 5
    for a, b in ((mono, other), (mono[0], mono[1]), (coloured[..., 0], coloured[..., 1]), (mono[:, 1:], mono[:, :-1])):
        assert abs(np.corrcoef(a.ravel(), b.ravel())[0, 1]) < 0.03


def test_sharpening_lifts_soft_edges_more_than_hard_ones():
    def overshoot(low, high, strength=1):
        step = np.where(np.arange(160)[:, None] < 80, low, high) + GREY * 0
        result = process([step.astype(np.uint8)], f"-sharpen {strength}")[0, 45, :, 0]
        assert (result[:78] == low).all()
        return (result[80] - high) / (high - low)

    assert overshoot(100, 130) > max(overshoot(100, 130, 0.4), 4 * overshoot(5, 220)) > 0


@both_backends
@pytest.mark.parametrize("options", ["-lens-distortion 0.5", "-dof manual -dof-focus 9 -depth z.pfm", "-pixelise 5",
                                     "-aa fxaa -sharpen 1", "-motion-blur -motion-blur-radial 0.5"])
def test_the_hud_leaves_no_ghost(backend, options):
    plane("z.pfm", 3)
    picture = GREY.copy()
    picture[8:30, 12:60] = picture[:, 150:] = picture[80:] = (255, 20, 0)
    result = process([picture], options, "-hud 12,8,48,22+150,0,10,90+0,80,160,10 -backend", backend)
    assert max_error(result, picture) == 0


def test_pixelise_takes_each_blocks_mean():
    means = PIXELS.reshape(4, 8, 6, 8, 3).mean(axis=(1, 3))
    assert max_error(process([PIXELS], "-pixelise 8")[0], means.repeat(8, axis=0).repeat(8, axis=1)) < 0.8


@pytest.mark.parametrize("options", [
    "-exposure 1 -brightness 0 -contrast 1 -saturation 1 -sharpen 0 -vignette 0 -grain 0 -pixelise 1",
    "-bloom pyramid -bloom-strength 0", "-bloom pyramid -bloom-threshold 1", "-bloom glow", "-depth z.pfm",
    "-motion-blur", "-lens-distortion 1e-7", "-vignette 1 -vignette-size 1,1", "-sharpen 1e-6 -grain 1e-6",
    "-log-lut same.cube", "-vignette 1 -vignette-size 1,1 -backend vulkan", "-grain 1e-6 -backend cpu"
])
def test_neutral_settings_return_the_input(options):
    plane("z.pfm", 3)
    np.savetxt("same.cube", maths.identity_cube(2).reshape(-1, 3), header="LUT_3D_SIZE 2", comments="")
    assert max_error(process([PIXELS] * 2, options), PIXELS) == 0
