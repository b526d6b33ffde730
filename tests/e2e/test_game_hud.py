"""-hud game and -game, on the drawn sample match, whose masks are known."""

from pathlib import Path

import numpy as np
import pytest

import console_maths as maths
from drawn_matches import check_mask, flat_lut, kept_shares, one_shot, shots
from support import (SUNSET, both_backends, fails, max_error, mean_error, noise, process, read_frames, read_image,
                     smashpost, write_frames, write_image)


def kept_in(picture, *options):
    return kept_shares(lambda lut: process([picture], "-stage-lut", lut, *options))[0]


def in_layout(picture, left=40, top=24, size=(1280, 720), seed=0):
    """The picture inside a stream's layout, which is different for each seed."""
    layout = np.kron(noise(size[1] // 40, size[0] // 40, seed=seed) // 3 + 30, np.ones((40, 40, 1), np.uint8))
    layout[top:top + picture.shape[0], left:left + picture.shape[1]] = picture
    return layout


@pytest.mark.parametrize("width, height, players", [(640, 360, 2), (1280, 720, 3), (1920, 1080, 4), (1280, 720, 5),
                                                    (1920, 1080, 8), (960, 720, 2), (3840, 2160, 2)])
def test_the_hud_is_cut_out_by_default(width, height, players):
    stretched = width * 9 != height * 16
    picture, known = one_shot(1280 if stretched else min(width, 1920), min(height, 1080), players)
    if picture.shape[:2] != (height, width):
        picture = np.round(maths.resize(picture.astype(float), height, width)).clip(0, 255).astype(np.uint8)
        known = maths.resize(known[..., None], height, width)[..., 0]
    check_mask(kept_in(picture), known)


@both_backends
@pytest.mark.parametrize("layout", ["yuv420p", "nv12", "yuv420p10le", "bgra"])
def test_solid_parts_keep_their_codes_and_the_scene_is_graded_as_with_no_hud(backend, layout):
    picture, known = one_shot()
    write_frames("in.nut", [picture], f"-c:v rawvideo -pix_fmt {layout}")
    for name, options in (("default", ""), ("off", "-hud off")):
        smashpost("in.nut -lut", SUNSET, options, "-backend", backend, f"-c:v rawvideo {name}.nut")
    before, default, off = (read_image(f"{name}.nut") for name in ("in", "default", "off"))
    windows = np.lib.stride_tricks.sliding_window_view(np.pad(known, 5), (11, 11))
    solid, clear = windows.min(axis=(2, 3)) > 0.99, windows.max(axis=(2, 3)) == 0
    assert (default == before)[solid].mean() > 0.99 and mean_error(off[solid], before[solid]) > 5
    assert (default == off)[clear].mean() > 0.9995


@pytest.mark.parametrize("options", ["", "-hud game", "-aa fxaa -vignette 0.5"])
def test_a_picture_with_no_hud_is_graded_as_before(options):
    for picture in (one_shot(with_hud=False)[0], noise(360, 640)):
        assert np.array_equal(process([picture], "-lut", SUNSET, options),
                              process([picture], "-lut", SUNSET, options.replace("-hud game", ""), "-hud off"))


def test_it_is_the_default_only_for_a_stage_lut_on_gameplay():
    picture, known = one_shot()
    assert np.ptp(process([picture], "-display-lut", flat_lut(1))) == 0
    assert np.ptp(process([picture], "-source render -stage-lut", flat_lut(1))) == 0
    check_mask(kept_shares(lambda lut: process([picture], "-hud game -display-lut", lut))[0], known)


def test_forms_are_joined_by_plus_signs_and_a_file_may_have_one_in_its_name():
    picture, known = one_shot()
    mask = np.zeros((720, 1280, 3))
    mask[200:300, 100:300] = 255
    write_image("c++ mask.png", mask)
    known = known.copy()
    known[200:300, 100:300] = known[:90, :400] = 1
    check_mask(kept_in(picture, "-hud", Path("game+c++ mask.png+0,0,400,90")), known)
    assert kept_in(picture, "-hud", Path("c++ mask.png"))[600:].max() < 0.02


def test_a_mask_of_another_shape_is_refused():
    write_frames("in.mkv", [noise(72, 128)], "-c:v ffv1")
    write_image("mask.png", noise(36, 64))
    assert "warning" not in smashpost("in.mkv -hud mask.png -lut", SUNSET, "-f null -").stderr
    fails("in.mkv -vf crop=96:72 -hud mask.png -lut", SUNSET, "out.mkv", naming=["mask.png", "64x36", "96x72"])
    fails("in.mkv -hud 200,0,9,9 -lut", SUNSET, "out.mkv", naming=["200,0", "outside"])
    smashpost("in.mkv -vf scale=96:72,setsar=4/3 -hud mask.png -lut", SUNSET, "-f null -")


@both_backends
def test_each_frame_has_its_own_mask_under_effects_that_remember(backend):
    frames, known, kinds = (part[36:48] for part in shots())
    found = kept_shares(lambda lut: process(frames, "-aa taa -stage-lut", lut, "-backend", backend, rate=10))
    for own, truth, kind in zip(found, known, kinds):
        check_mask(own, truth) if kind == "match" else np.testing.assert_array_less(own, 0.02)


def test_a_changing_mask_loses_no_motion():
    frames = np.stack([one_shot(640, 360, time=1 + i / 60)[0] for i in range(6)])
    found, off = (process(frames, "-motion-blur -lut", SUNSET, hud) for hud in ("", "-hud off"))
    sharp = process(frames, "-lut", SUNSET)
    scene = np.s_[1:, 235:275]
    assert mean_error(found[scene], off[scene]) < 0.3 * mean_error(found[scene], sharp[scene])


@pytest.mark.parametrize("with_hud", [True, False])
@pytest.mark.parametrize("margins", [((60, 60), (0, 0)), ((0, 0), (100, 100)),
                                     ((18, 18), (32, 32)), ((0, 90), (0, 160))])
def test_black_borders_stay_black(margins, with_hud):
    picture, known = one_shot(640, 360, with_hud=with_hud)
    found = kept_in(np.pad(picture, (*margins, (0, 0))))
    inside = np.pad(np.ones((360, 640), bool), margins)
    assert found[~inside].min() > 0.99
    found = found[inside].reshape(360, 640)
    check_mask(found, known) if with_hud else np.testing.assert_array_less(found, 0.02)


def test_the_black_of_a_dark_scene_is_no_border():
    picture = one_shot(640, 360, with_hud=False)[0].copy()
    y, x = np.mgrid[:360, :640]
    picture[np.hypot(x - 320, y - 180) > 150] = 0
    assert kept_in(picture).max() < 0.02


@both_backends
@pytest.mark.parametrize("options", ["-vignette 0.8", "-lens-distortion 0.2 -aa smaa"])
def test_effects_take_the_games_rectangle_for_the_frame(backend, options):
    picture = one_shot(640, 360)[0]
    frame = in_layout(picture, 41, 25)
    result = process([frame], "-game 41,25,640,360 -lut", SUNSET, options, "-backend", backend)[0]
    alone = process([picture], "-lut", SUNSET, options, "-backend", backend)[0]
    assert max_error(result, in_layout(alone, 41, 25)) == 0


@pytest.mark.parametrize("options, scale", [("", 1), ("-size 640x360", 2), ("-pix_fmt yuv444p10le", 1)])
def test_all_outside_the_game_is_left_whatever_the_outputs_form(options, scale):
    write_frames("in.mkv", [in_layout(one_shot(640, 360)[0], 41, 25)], "-c:v ffv1 -pix_fmt yuv420p")
    smashpost("in.mkv -game 41,25,640,360 -stage-lut", flat_lut(1), options, "-c:v ffv1 out.mkv")
    smashpost("in.mkv", options, "-c:v ffv1 plain.mkv")
    result, plain = read_image("out.mkv"), read_image("plain.mkv")
    outside = np.ones(plain.shape[:2], bool)
    outside[19 // scale:391 // scale, 35 // scale:687 // scale] = False
    assert mean_error(result[outside], plain[outside]) < (0.01 if scale == 1 else 0.5)
    assert np.median(result[~outside]) > 250


def test_a_bad_game_rectangle_is_explained():
    write_image("in.png", noise(72, 128))
    fails("in.png -game 1,2,3 out.png", code=2, naming=["-game", "X,Y,W,H"])
    assert "-game 500,0,64,64" in smashpost("in.png -game 500,0,64,64 -vignette 1 out.png", code=1).stderr
    assert "reaches outside" in smashpost("in.png -game 64,0,100,64 -vignette 1 out.png").stderr


@pytest.mark.parametrize("options", ["", "-hud auto"])
@pytest.mark.parametrize("left, top, width", [(24, 20, 960), (320, 0, 960), (200, 130, 832)])
def test_the_game_is_found_in_a_layout_that_moves(left, top, width, options):
    height = width * 9 // 16
    frames = [in_layout(one_shot(width, height, time=i / 3)[0], left, top, seed=i) for i in range(6)]
    write_frames("in.mkv", frames, "-c:v ffv1", rate=3)
    smashpost("in.mkv -stage-lut", flat_lut(1), options, "-c:v ffv1 out.mkv")
    changed = (read_frames("out.mkv") != frames).any(axis=-1)
    game = np.zeros((720, 1280), bool)
    game[top:top + height, left:left + width] = True
    assert not changed[:, ~game].any() and changed[:, game].mean() > 0.93


def test_a_fit_leaves_the_hud_out_by_itself():
    picture, known = one_shot()
    write_image("before.png", picture)
    write_image("after.png", np.where(known[..., None] > 0.9, noise(720, 1280), 255 * (picture / 255) ** 1.6))
    assert "warning" in smashpost("lut fit before.png after.png -hud off whole.cube").stderr
    assert "warning" not in smashpost("lut fit before.png after.png scene.cube").stderr


def test_the_hud_command_shows_the_mask_of_any_frame():
    frames, known, kinds = shots()
    write_frames("in.mkv", frames, "-c:v ffv1", rate=10)
    for index in (0, 25, 43):
        smashpost(f"hud in.mkv -ss {index / 10} -y mask.png")
        found = read_image("mask.png")[..., 0] / 255
        check_mask(found, known[index]) if kinds[index] == "match" else np.testing.assert_equal(found, known[index])
