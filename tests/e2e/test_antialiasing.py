"""Anti-aliasing against the ground truth of bench/scenes.py."""

from functools import cache
from pathlib import Path

import numpy as np
import pytest

import console_maths as maths
from antialiasing import FFMPEG, after_h264, piped, worst_blocks
from scenes import (CUT_AT, FRAMES, HEIGHT, SCENES, STILL, WIDTH, Scene, best_blur, jitter_of, parallax, scores, sprite,
                    world)
from support import (LUTS, SHADER, fails, frame_times, make_clip, max_error, mean_error, noise, process, read_frames,
                     smashpost, write_frames, write_pfm)


@cache
def rendered(name):
    return SCENES[name].rendered().astype(np.uint8)


@cache
def truth(name):
    return SCENES[name].truth().astype(np.float32)


@pytest.mark.parametrize("name", SCENES)
def test_taa_beats_no_aa_everywhere_and_the_best_blur_on_pans(name):
    frames = rendered(name)
    taa = np.array(scores(process(frames, "-aa taa"), truth(name)))
    assert all(taa >= scores(frames, truth(name)))
    if name in ("pan", "textured pan"):
        assert all(taa - best_blur(frames.astype(np.float32), truth(name)) >= (1, 2))
    if name in ("sprite", "zoom"):
        coded = after_h264(frames).astype(np.uint8)
        assert all(np.array(scores(process(coded, "-aa taa"), truth(name))) >= scores(coded, truth(name)))


@pytest.mark.parametrize("options", ["", "-taa-lookahead 0"])
def test_taa_gains_with_parallax_and_an_occluder(options):
    frames, expected = parallax()
    result = process(frames.astype(np.uint8), "-aa taa", options)
    assert all(np.subtract(scores(result, expected), scores(frames, expected)) > 3)
    assert all(worst_blocks(result, expected) > worst_blocks(frames, expected))


@pytest.mark.parametrize("options", ["-pix_fmt yuv420p", "-pix_fmt gbrp"])
@pytest.mark.parametrize("jitter", ["none", "halton"])
def test_both_back_ends_draw_the_same_taa(options, jitter):
    write_frames("in.mkv", parallax(5)[0], "-c:v ffv1", options)
    for backend in ("cpu", "vulkan"):
        smashpost("in.mkv -aa taa -c:v ffv1 -jitter", jitter, "-backend", backend, f"{backend}.mkv")
    cpu, vulkan = read_frames("cpu.mkv"), read_frames("vulkan.mkv")
    assert mean_error(cpu, vulkan) < 0.3 < mean_error(cpu, read_frames("in.mkv"))


def test_a_fade_between_luts_costs_taa_no_neighbour():
    frames = parallax(6)[0].astype(np.uint8)
    fade = ("-lut-fade 1 -lut-at", f"0={LUTS / 'default.nutexb'}")
    assert max_error(process(frames, "-aa taa", *fade), process(frames, "-aa taa")) <= 1


def test_a_fast_sprite_leaves_no_trail():
    """The sprite alone is magenta, so red over green where it has just been is its trail."""
    error = process(rendered("sprite"), "-aa taa") - truth("sprite")
    y, x = np.mgrid[:HEIGHT, :WIDTH] + 0.5
    for frame in range(3, FRAMES):
        distance = [np.hypot(x - sprite(i)[0][0], y - sprite(i)[0][1]) for i in (frame, frame - 1, frame - 2)]
        behind = (distance[0] > 20) & (np.minimum(distance[1], distance[2]) < 18)
        assert abs((error[frame, ..., 0] - error[frame, ..., 1])[behind].mean()) < 1


@pytest.mark.parametrize("mode", ["taa", "taa -motion still.pfm"])
def test_nothing_crosses_a_cut(mode):
    write_pfm("still.pfm", np.zeros((1, 1, 3)))
    frames = rendered("cut")[CUT_AT - 6:CUT_AT + 2]
    whole = process(frames, "-aa", mode)
    assert np.array_equal(whole[:6], process(frames[:6], "-aa", mode))
    assert np.array_equal(whole[6:], process(frames[6:], "-aa", mode))


def test_repeated_frames_are_no_new_samples():
    frames = rendered("pan")[:8]
    once, twice = process(frames, "-aa taa"), process(frames.repeat(2, axis=0), "-aa taa")
    assert np.array_equal(twice[::2], once) and np.array_equal(twice[1::2], once)


@pytest.mark.parametrize("mode", ["fxaa", "smaa"])
def test_long_edges_gain_and_flat_areas_are_untouched(mode):
    frames = rendered("long edges")
    result = process(frames, "-aa", mode)
    assert scores(result, truth("long edges"))[0] >= scores(frames, truth("long edges"))[0] + 2
    windows = np.lib.stride_tricks.sliding_window_view(frames[0], (5, 5), axis=(0, 1))
    flat = np.ptp(windows, axis=(3, 4)).max(axis=2) == 0
    assert flat.mean() > 0.2 and max_error(result[0, 2:-2, 2:-2][flat], frames[0, 2:-2, 2:-2][flat]) == 0


def test_the_defaults_keep_more_texture_than_a_soft_fxaa():
    picture = np.round(maths.srgb(world(1, True, 0)[4::8, 4::8]) * 255).astype(np.uint8)
    smaa, fxaa, soft = (np.diff(process([picture], "-aa", mode)[0], axis=1).var()
                        for mode in ("smaa", "fxaa", "fxaa -fxaa-threshold 0.04 -fxaa-subpixel 0.5"))
    assert smaa > soft and fxaa > soft


@pytest.mark.parametrize("degrees", [4, 20, 41, 48, 70, 100, 132, 139, 172])
def test_edges_at_any_angle_are_blended_in_linear_light(degrees):
    y, x = (np.mgrid[:512, :512] + 0.5) / 8 - 32
    light = (x * np.sin(np.radians(degrees)) + y * np.cos(np.radians(degrees)) > 0.2)[..., None] * np.ones(3)
    jagged = (light[4::8, 4::8] * 255).astype(np.uint8)
    covered = light.reshape(64, 8, 64, 8, 3).mean(axis=(1, 3))[12:-12, 12:-12]
    errors = {mode: np.mean((maths.linearise(process([jagged], "-aa", mode)[0, 12:-12, 12:-12] / 255) - covered) ** 2)
              for mode in ("off", "fxaa", "smaa")}
    assert errors["smaa"] < errors["off"] / 3 and errors["fxaa"] < errors["off"] / 1.5


def test_smaa_keeps_corners_sharp():
    picture = np.zeros((32, 32, 3), np.uint8)
    picture[8:24, 8:24] = 255
    assert maths.linearise(process([picture], "-aa smaa")[0, 8, 8, 0] / 255) > 0.85


@pytest.mark.parametrize("scene, jitter", [(STILL, jitter_of), (SCENES["pan"], jitter_of),
                                           (STILL, lambda frame: (jitter_of(frame + 3)[0], -jitter_of(frame + 3)[1]))],
                         ids=["still", "pan", "mid-cycle with y up"])
def test_temporal_upscaling_beats_lanczos(scene, jitter):
    frames, expected = scene.rendered(2, jitter).astype(np.uint8), scene.truth()
    lanczos = piped(frames, FFMPEG, ["-vf", f"scale={WIDTH}:{HEIGHT}:flags=lanczos+accurate_rnd+full_chroma_int"])
    assert scores(process(frames, f"-aa taa -jitter halton -size {WIDTH}x{HEIGHT}"),
                  expected)[0] >= scores(lanczos, expected)[0] + 2


def test_a_smaller_size_is_the_mean_of_the_light():
    scene = np.random.default_rng(3).uniform(0, 0.4, (1, 24, 36, 3))
    expected = maths.srgb(maths.final_pass(scene.reshape(1, 8, 3, 18, 2, 3).mean(axis=(2, 4)))) * 255
    assert max_error(process(scene, "-bloom off -size 18x8 -fit stretch"), expected) < 0.7
    assert max_error(process(np.full((1, 9, 9, 3), 90, np.uint8), "-size 20x7 -fit stretch -hud 0,0,3,3"), 90) == 0


def test_nothing_crosses_a_frame_that_is_left_alone():
    frames = rendered("pan")[:7]
    Path("a.json").write_text('{"matches": [{"start": 0, "end": 0.3}, {"start": 0.4, "end": 1}]}')
    whole = process(frames, "-aa taa -timeline a.json", rate=10)
    assert np.array_equal(whole[3], frames[3]) and np.array_equal(whole[4:], process(frames[4:], "-aa taa"))


def test_the_hud_stays_out_of_taa():
    frames = Scene(lambda frame: world(3, False, 0), pan=(0.73, 0.31)).rendered()[:10].astype(np.uint8)
    results = []
    for colour in (0, 255):
        frames[:, 100:140, 200:300] = colour
        results.append(process(frames, "-aa taa -hud 200,100,100,40"))
        assert np.array_equal(results[-1][:, 100:140, 200:300], frames[:, 100:140, 200:300])
    results[0][:, 100:140, 200:300] = 255
    assert max_error(results[0][:, 96:144, 196:304], results[1][:, 96:144, 196:304]) <= 2


def test_an_engines_vectors_have_the_documented_sign_and_units():
    frames = rendered("pan")

    def psnr(vector, *options):
        write_pfm("vectors.pfm", np.full((HEIGHT, WIDTH, 3), [*vector, 0]))
        return scores(process(frames, "-aa taa -motion vectors.pfm", *options), truth("pan"))[0]

    right = psnr((-0.73, -0.31))  # The camera goes right and down, so the picture goes left and up.
    assert right > 39 and psnr((0.73, 0.31)) < right - 3
    assert abs(psnr((-0.73 / WIDTH, 0.31 / HEIGHT), "-motion-units uv -motion-scale 1,-1") - right) < 0.05


def test_vectors_that_run_out_are_an_error():
    write_frames("v_%d.png", np.full((2, 8, 8, 3), 128))
    message = smashpost(make_clip("in.mkv"), "-aa taa -motion v_%d.png out.mp4", code=1).stderr
    assert "v_%d.png: it ends after 2 frames" in message and not Path("out.mp4").exists()


def test_the_debug_views_show_direction_and_confidence():
    frames = rendered("sprite")[4:7]
    background = process(frames, "-debug-view flow")[2, 200, 400]
    assert background[0] < background[2] - 30  # Moving left, away from red.
    confidence = process(frames, "-debug-view confidence")
    assert confidence[0].max() == 0 and np.median(confidence[2]) == 255 and confidence[2].min() < 64


def test_frames_and_times_are_kept_and_runs_agree():
    make_clip("in.mkv", "-c:v ffv1", sound=False)
    for name in ("a.mkv", "b.mkv"):
        smashpost("in.mkv -aa taa -taa-sharpen 0.5 -c:v ffv1", name)
    assert np.array_equal(frame_times("a.mkv"), frame_times("in.mkv"))
    assert np.array_equal(read_frames("a.mkv"), read_frames("b.mkv"))
    assert 0 < mean_error(read_frames("a.mkv"), read_frames("in.mkv")) < 8


@pytest.mark.parametrize("width, height", [(1, 1), (3, 90), (700, 2)])
def test_any_size_has_motion(width, height):
    frames = [noise(height, width, seed=i) for i in range(3)]
    assert process(frames, "-aa taa").shape == (3, height, width, 3)


def test_the_cpu_path_names_the_stage_it_lacks():
    fails(make_clip("in.mkv"), "-shader", SHADER, "-backend cpu out.mp4", code=2, naming=["scanlines.glsl", "-backend"])
