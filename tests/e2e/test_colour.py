"""Pictures against the console's own, against published check values, and against the NumPy maths."""

from pathlib import Path

import numpy as np
import pytest

import console_maths as maths
from arena import Arena
from support import (CONSOLE, EXACT, LUTS, SUNSET, SUNSET_CUBE, both_backends, ffmpeg, make_clip, max_error, mean_error,
                     needs_data, noise, process, read_image, smashpost, video_stream, write_cube, write_image,
                     write_pfm)

pytestmark = both_backends


def regraded(codes):
    return maths.srgb(maths.final_pass(maths.undo(codes / 255), SUNSET_CUBE)) * 255


def raw(path, pixel_format):
    return np.frombuffer(ffmpeg("-i", path, f"-pix_fmt {pixel_format} -f rawvideo -"), np.uint8)


@needs_data
def test_a_screenshot_matches_the_console(backend):
    smashpost(CONSOLE / "capture.jpg", "-lut", CONSOLE / "stage.nutexb", "-backend", backend, "out.png")
    assert mean_error(read_image("out.png"), read_image(CONSOLE / "capture_with_stage_lut.jpg")) <= 0.85


@needs_data
def test_a_recording_matches_the_console(backend):
    ffmpeg("-loop 1 -i", CONSOLE / "capture.jpg", "-frames:v 3 -crf 12 -colorspace bt709 -vf",
           f"scale=flags={EXACT},format=rgb24,scale=out_color_matrix=bt709:flags={EXACT},format=yuv420p in.mkv")
    smashpost("in.mkv -lut", CONSOLE / "stage.nutexb", "-backend", backend, "out.mp4")
    assert mean_error(read_image("out.mp4"), read_image(CONSOLE / "capture_with_stage_lut.jpg")) <= 1.5


@needs_data
def test_check_values_of_a_regrade(backend):
    pixels = np.array([[[[128] * 3, [200, 100, 50], [255] * 3]]], np.uint8)
    light = process(pixels, "-lut", CONSOLE / "stage.nutexb", "-backend", backend, to="gbrpf32le")
    assert max_error(
        maths.srgb(light) * 255, [[138.22, 159.02, 30.43], [138.24, 159.01, 30.27], [241.60, 254.88, 110.11]]) < 0.02


def test_check_values_of_the_final_pass(backend):
    scene = np.array([[[[0.01] * 3, [0.18] * 3, [0.4, 0.2, 0.05], [4, 0.5, 0.1]]]])
    light = [[0.01519] * 3, [0.37116] * 3, [0.86286, 0.41763, 0.08653], [2.00134, 1.07220, 0.18807]]
    assert max_error(process(scene, "-bloom off -backend", backend, to="gbrpf32le"), light) < 3e-5
    assert max_error(process(scene, "-bloom off -backend", backend),
                     [[33] * 3, [164] * 3, [239, 173, 83], [255, 255, 120]]) == 0


@pytest.mark.parametrize("level, added", [(0.46, 0), (0.5, 0.02765), (0.6, 0.4821), (0.7, 1)])
def test_check_values_of_bloom(backend, level, added):
    light = process(np.full((1, 40, 64, 3), level), "-backend", backend, to="gbrpf32le")
    assert max_error(light, maths.final_pass(np.array(level + added))) < 1e-4


@pytest.mark.parametrize("width, height", [(480, 270), (203, 117), (5, 3), (1, 1)])
def test_linear_input_with_bloom_follows_the_maths(backend, width, height):
    scene = Arena(width, height).frame(0.3)[0]
    smashpost(write_pfm("in.pfm", scene), "-lut", SUNSET, "-backend", backend, "-pix_fmt rgb24 out.png")
    expected = maths.srgb(maths.final_pass(scene + maths.bloom(scene), SUNSET_CUBE)) * 255
    assert mean_error(read_image("out.png"), expected) <= 0.5
    assert max_error(read_image("out.png"), expected) <= 1


def test_a_render_source_gets_bloom_in_rgb_and_in_yuv(backend):
    picture = np.round(maths.srgb(Arena(320, 180).frame(0.3)[0] * 1.5) * 255)
    write_image("rgb.png", picture)
    write_image("yuv.mkv", picture, f"-sws_flags {EXACT} -pix_fmt yuv444p -c:v ffv1")
    for name, limit in (("rgb.png", 0.3), ("yuv.mkv", 0.6)):  # Eight-bit YUV is coarser than eight-bit RGB.
        scene = maths.linearise(read_image(name) / 255)
        smashpost(name, "-source render -lut", SUNSET, "-backend", backend, "-c:v ffv1 -y out.mkv")
        expected = maths.srgb(maths.final_pass(scene + maths.bloom(scene), SUNSET_CUBE)) * 255
        assert mean_error(read_image("out.mkv"), expected) < limit


def test_bloom_through_the_table_matches_bloom_in_floats(backend):
    write_image("in.y4m", maths.srgb(Arena(320, 180).frame(0.3)[0] * 1.5) * 255, "-pix_fmt yuv420p")
    smashpost("in.y4m -source render -lut", SUNSET, "-backend cpu table.y4m")
    smashpost("in.y4m -source render -lut", SUNSET, "-backend", backend, "-pix_fmt yuv420p16le floats.y4m")
    error = raw("table.y4m", "yuv420p") - raw("floats.y4m", "yuv420p16le").view("<u2") / 256
    assert np.abs(error).mean() < 0.35 and abs(error.mean()) < 0.05


def test_a_regrade_follows_the_maths(backend):
    picture = noise(64, 201)
    assert max_error(process([picture], "-lut", SUNSET, "-backend", backend), regraded(picture)) < 0.6


@pytest.mark.parametrize("layout, sample", [("rgb24", "u1"), ("bgra", "u1"), ("gbrp", "u1"), ("rgba64le", "<u2")])
def test_the_default_lut_returns_rgb(backend, layout, sample):
    count = 129 * 65 * (3 if layout in ("rgb24", "gbrp") else 4)
    data = np.random.default_rng(2).integers(0, np.iinfo(sample).max + 1, count).astype(sample)
    out = smashpost(f"-input-format rawvideo -video_size 129x65 -pixel_format {layout} - -lut", LUTS / "default.nutexb",
                    "-backend", backend, "-f rawvideo -", input=data.tobytes()).stdout
    assert max_error(np.frombuffer(out, sample), data) <= 1


@pytest.mark.parametrize("matrix", ["bt709", "smpte170m"])
@pytest.mark.parametrize("levels", ["tv", "pc"])
@pytest.mark.parametrize("layout", ["yuv420p", "yuv422p", "yuv444p", "yuv420p10le"])
def test_the_default_lut_returns_yuv(backend, matrix, levels, layout):
    make_clip("in.mkv", f"-vf scale=127:71,noise=alls=40 -pix_fmt {layout} -colorspace {matrix} -color_range {levels}",
              "-c:v ffv1 -frames:v 2", sound=False)
    smashpost("in.mkv -lut", LUTS / "default.nutexb", "-backend", backend, "-c:v ffv1 out.mkv")
    before, after = video_stream("in.mkv"), video_stream("out.mkv")
    assert all(before[tag] == after[tag] for tag in ("pix_fmt", "color_space", "color_range", "width", "height"))
    assert np.array_equal(raw("in.mkv", layout), raw("out.mkv", layout))


@pytest.mark.parametrize("layout, tags", [
    ("yuv444p", "colorspace=bt709:range=pc"), ("yuv420p", "colorspace=bt709"), ("nv12", ""), ("p010le", ""),
    ("yuv422p10le", "colorspace=smpte170m"), ("yuyv422", ""), ("yuv444p16le", ""), ("yuva420p", "")])
def test_yuv_is_read_and_written_in_its_own_coding(backend, layout, tags):
    """The patches are made and read with H.273's formulas, so a wrong matrix or range shows."""
    kr, kb = (0.2126, 0.0722) if "709" in tags else (0.299, 0.114)
    luma = np.array([kr, 1 - kr - kb, kb])
    gain, offset = ([255] * 3, [0, 128, 128]) if "pc" in tags else ([219, 224, 224], [16, 128, 128])
    to_codes = np.array([luma, ([0, 0, 1] - luma) / (2 - 2 * kb), ([1, 0, 0] - luma) / (2 - 2 * kr)]).T * gain / 255
    patches = np.round((noise(4, 6) * 0.9 + 12) @ to_codes + offset)
    Path("in.yuv").write_bytes(patches.repeat(16, 0).repeat(16, 1).transpose(2, 0, 1).astype(np.uint8).tobytes())
    tagged = f"-vf setparams={tags} -c:v ffv1" + " -color_range pc" * ("pc" in (tags or ""))
    name, codec = ("in.mkv", tagged) if tags else ("in.raw", "-f rawvideo")
    ffmpeg(f"-f rawvideo -video_size 96x64 -pixel_format yuv444p -i in.yuv -pix_fmt {layout}", codec, name)
    source = "" if tags else f"-input-format rawvideo -video_size 96x64 -pixel_format {layout}"
    smashpost(source, name, "-lut", SUNSET, "-backend", backend, "-f rawvideo out.raw")
    planes = ffmpeg(
        f"-f rawvideo -video_size 96x64 -pixel_format {layout} -i out.raw -pix_fmt yuv444p16le -f rawvideo -")
    result = np.frombuffer(planes, "<u2").reshape(3, 64, 96)[:, 8::16, 8::16].transpose(1, 2, 0) / 256
    assert max_error(result, regraded((patches - offset) @ np.linalg.inv(to_codes)) @ to_codes + offset) < 0.6


def test_alpha_is_kept(backend):
    picture = noise(33, 47, 4)
    smashpost(write_image("in.png", picture), "-lut", SUNSET, "-backend", backend, "out.png")
    result = raw("out.png", "rgba").reshape(picture.shape)
    assert np.array_equal(result[..., 3], picture[..., 3])
    assert max_error(result[..., :3], regraded(picture[..., :3])) < 0.6


def test_a_display_lut_matches_ffmpeg_and_runs_after_the_stage_lut(backend):
    write_cube("look.cube", lambda c: (c[..., ::-1] * c[..., [1, 2, 0]]) ** 0.7, 5)
    picture = noise(32, 48)
    for method in ("tetrahedral", "trilinear"):
        ffmpeg("-i", write_image("in.png", picture), f"-vf lut3d=look.cube:interp={method} peer.png")
        result = process([picture], "-lut look.cube -lut-interpolation", method, "-backend", backend)
        assert max_error(result, read_image("peer.png")) <= 1
    invert = write_cube("invert.cube", lambda c: 1 - c)
    both = process([picture], "-lut", SUNSET, "-display-lut", invert, "-backend", backend)
    assert max_error(both, 255 - regraded(picture)) < 0.6


def test_strength_blends_from_the_input(backend):
    picture = noise(32, 48)
    assert max_error(process([picture], "-lut", SUNSET, "-lut-strength 0 -backend", backend), picture) == 0
    halfway = (SUNSET_CUBE + maths.default_curve(maths.identity_cube())) / 2
    expected = maths.srgb(maths.final_pass(maths.undo(picture / 255), halfway)) * 255
    assert max_error(process([picture], "-lut", SUNSET, "-lut-strength 0.5 -backend", backend), expected) < 0.6
    write_cube("invert.cube", lambda c: 1 - c)
    assert max_error(process([picture], "-lut invert.cube -lut-strength 0.25 -backend", backend),
                     picture * 0.5 + 63.75) < 0.6


def test_hud_rectangles_keep_every_plane(backend):
    make_clip("in.y4m", "-frames:v 1", sound=False)
    smashpost("in.y4m -source render -hud 11,7,21,13+100,60,99,99 -lut", SUNSET, "-backend", backend, "out.y4m")
    before, after = (np.split(raw(name, "yuv420p"), [128 * 72]) for name in ("in.y4m", "out.y4m"))
    same_luma, same_chroma = (before[0] == after[0]).reshape(72, 128), (before[1] == after[1]).reshape(2, 36, 64)
    assert same_luma[7:20, 11:32].all() and same_luma[60:, 100:].all() and same_chroma[:, 3:10, 5:16].all()
    assert same_luma[24:56].mean() < 0.1


def test_a_hud_mask_is_scaled_and_grey_blends(backend):
    mask = np.zeros((8, 24, 3))
    mask[:, :8], mask[:, 8:16] = 255, 128
    picture = noise(32, 96)
    result = process([picture], "-hud", write_image("mask.png", mask), "-lut", SUNSET, "-backend", backend)[0]
    assert max_error(result[:, :28], picture[:, :28]) == 0
    assert max_error(result[:, 36:60], (picture + regraded(picture))[:, 36:60] / 2) < 1.5
    assert max_error(result[:, 68:], regraded(picture)[:, 68:]) < 0.6


@pytest.mark.parametrize("layout", ["rgb24", "yuv420p"])
def test_the_hud_feeds_no_bloom(backend, layout):
    picture = np.full((64, 96, 3), 60)
    picture[16:48, 32:64] = 255
    write_image("in.mkv", picture, "-c:v ffv1 -pix_fmt", layout)
    spread = {}
    for hud in ("off", "32,16,32,32"):
        smashpost("in.mkv -source render -hud", hud, "-backend", backend,
                  "-y out.png" if layout == "rgb24" else "-y out.y4m")
        spread[hud] = np.ptp(read_image("out.png" if layout == "rgb24" else "out.y4m")[:, :30, 1])
    assert spread["off"] > 20 and spread["32,16,32,32"] == 0


def test_deep_input_is_dithered_to_the_right_mean(backend):
    smashpost(write_pfm("in.pfm", np.full((32, 32, 3), 0.1)), "-backend", backend, "-pix_fmt yuv420p out.y4m")
    luma = raw("out.y4m", "yuv420p")[:32 * 32]
    assert abs(luma.mean() - (16 + 219 * maths.srgb(maths.final_pass(np.array(0.1))))) < 0.03 and np.ptp(luma) == 1


@pytest.mark.parametrize("levels", ["tv", "pc"])
@pytest.mark.parametrize("layout, step", [("yuv444p10le", 1), ("yuv444p", 4)])
def test_ten_bits_follow_the_maths(backend, levels, layout, step):
    gain, offset = ([876, 896, 896], [64, 512, 512]) if levels == "tv" else (1023, [0, 512, 512])
    to_yuv = np.array([maths.LUMA, ([0, 0, 1] - maths.LUMA) / 1.8556, ([1, 0, 0] - maths.LUMA) / 1.5748])
    colours = np.random.default_rng(1).uniform(0.03, 0.99, (64, 64, 3))
    colours[0, 0] = 1
    codes = np.round(colours @ to_yuv.T * gain + offset)
    graded = maths.srgb(maths.final_pass(maths.undo((codes - offset) / gain @ np.linalg.inv(to_yuv).T), SUNSET_CUBE))
    ffmpeg("-f rawvideo -video_size 64x64 -pixel_format yuv444p10le -i -",
           f"-vf setparams=colorspace=bt709:range={levels} -color_range {levels} -c:v ffv1 in.mkv",
           input=codes.transpose(2, 0, 1).astype("<u2").tobytes())
    out = smashpost("in.mkv -backend", backend, "-lut", SUNSET, "-pix_fmt", layout, "-f rawvideo -").stdout
    result = np.frombuffer(out, "<u2" if step == 1 else np.uint8).reshape(3, 64, 64).transpose(1, 2, 0)
    if step == 4 and levels == "pc":
        gain = 1020
    error = result - (graded @ to_yuv.T * gain + offset) / step
    assert np.abs(error).mean() < 0.4 and np.abs(error).max() < 2.5 and abs(error.mean()) < 0.05


@pytest.mark.parametrize("options", ["-lut-at 0.05=off", "-lut-at 0.05=off -lut-fade 0.02", "-lut-strength 0"])
@pytest.mark.parametrize("lut", [SUNSET, "look.cube"])
def test_with_no_lut_in_force_a_baked_lut_changes_nothing(backend, options, lut):
    write_cube("look.cube", lambda colours: colours ** 1.5)
    frames = np.stack([noise(36, 64, seed=seed) for seed in range(8)])
    result = process(frames, "-lut", lut, "-baked-lut", LUTS / "night.nutexb", options, "-backend", backend)
    assert np.array_equal(result[5:], frames[5:])
    assert "strength" in options or mean_error(result[0], frames[0]) > 5
