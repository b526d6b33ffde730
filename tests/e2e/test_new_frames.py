"""-interpolate, -speed and -shutter, on a scene whose picture is known at any moment."""

import numpy as np
import pytest

import console_maths as maths
from drawn_matches import shots
from support import (SMASH, both_backends, fails, ffmpeg, frame_times, make_clip, max_error, mean_error, needs_smash,
                     probe, process, read_frames, smashpost, write_frames, write_image)

WIDTH, HEIGHT = 192, 112


def scene(time, seed=1, step=5):
    """Soft texture that moves `step` pixels to the left in one unit of time."""
    y, x = np.mgrid[:HEIGHT, :WIDTH]
    waves = np.random.default_rng(seed).uniform(-1, 1, (3, 14, 3)) * (0.45, 0.45, 3)
    shared = sum(np.sin((x + step * time) * u + y * v + phase) for u, v, phase in waves[0])
    return np.dstack([128 + 11 * shared + 9 * np.sin((x + step * time) * u + y * v) for u, v,
                      _ in waves[1, :3]]).clip(0, 255)


def clip(times, **options):
    return np.round([scene(time, **options) for time in times]).astype(np.uint8)


def inner(frames):
    return frames[..., 8:-8, 16:-16, :]


@both_backends
def test_frames_are_made_along_the_motion_and_the_sources_own_are_unchanged(backend):
    frames = clip(range(4))
    result = process(frames, "-interpolate 90 -backend", backend, rate=30)
    assert len(result) == 12 and np.array_equal(result[::3], frames)
    truth = clip(np.arange(9) / 3)
    blend_error = mean_error(inner(frames[0] * (2 / 3) + frames[1] * (1 / 3)), inner(truth[1]))
    assert max(mean_error(inner(result[i]), inner(truth[i])) for i in range(9)) < blend_error / 3


@pytest.mark.parametrize("layout", ["yuv420p", "yuv444p10le", "bgra", "gray"])
@pytest.mark.parametrize("rate", [75, 20])
def test_both_back_ends_make_the_same_frames(layout, rate):
    write_frames("in.mkv", clip(range(5)), "-c:v ffv1 -pix_fmt", layout, rate=50)
    for backend in ("cpu", "vulkan"):
        smashpost(f"in.mkv -interpolate {rate} -c:v ffv1 -backend {backend} {backend}.mkv")
    cpu, vulkan = read_frames("cpu.mkv"), read_frames("vulkan.mkv")
    assert mean_error(cpu, vulkan) < 0.4 and max_error(cpu, vulkan) <= 4
    assert mean_error(inner(cpu[1]), inner(scene(50 / rate))) < (10 if layout == "gray" or rate == 20 else 3)


def test_a_variable_rate_and_a_late_start_are_followed():
    times = [0, 1, 3, 4, 7, 8]
    chosen = "+".join(f"eq(n\\,{time})" for time in times)
    write_frames("in.mkv", clip(range(9), step=2),
                 f"-vf select={chosen},settb=1/1000,setpts=PTS+23 -fps_mode passthrough",
                 "-enc_time_base 1/1000 -c:v ffv1")
    smashpost("in.mkv -interpolate 60 -c:v ffv1 out.mkv")
    result = read_frames("out.mkv")[:9]
    assert np.array_equal(result[times], read_frames("in.mkv"))
    assert mean_error(inner(result), inner(clip(range(9), step=2))) < 1
    assert max_error(frame_times("out.mkv")[:9], 0.023 + np.arange(9) / 60) < 0.0011


def test_nothing_morphs_across_a_cut():
    frames = np.concatenate([clip(range(3)), clip(range(3), seed=2)])
    assert np.array_equal(process(frames, "-interpolate 120", rate=30)[8:13], frames[[2, 2, 2, 2, 3]])
    blurred = process(frames, "-interpolate 20 -shutter 360")
    assert np.array_equal(blurred[1], process(frames[3:], "-interpolate 20 -shutter 360")[0])


def test_repeated_frames_are_passed_over_and_a_pause_is_not():
    result = process(clip([0, 0, 1, 1, 2, 2, 3, 3]), "-interpolate 60")
    assert len(result) == 8 and mean_error(inner(result[:7]), inner(clip(np.arange(7) / 2))) < 1
    paused = clip([0, *[1] * 8, 2])
    assert np.array_equal(process(paused, "-interpolate 120")[2:17], paused[[1] * 15])


def test_a_hit_stop_is_no_repeat():
    frames = clip([0, 1, 1, 1, 2])
    for i in (1, 2, 3):
        frames[i, 50:54, 60 + 6 * i:64 + 6 * i] = 255
    assert np.array_equal(process(frames, "-interpolate 120")[::2], frames)


@pytest.mark.parametrize("rate", [180, 30])
def test_the_hud_is_not_moved_and_leaves_no_smear(rate):
    frames = clip(range(4), step=8)
    frames[:, 40:60, 80:120] = (255, 0, 255)
    result = process(frames, f"-interpolate {rate} -hud 80,40,40,20")
    assert max_error(result[:, 40:60, 80:120], (255, 0, 255)) == 0
    result[:, 40:60, 80:120] = 0
    assert (result[..., 0] - result[..., 1]).max() < 25  # The scene's own channels differ by at most 18.


def test_the_shutter_blurs_along_the_motion_in_linear_light():
    def dotted(time):
        light = maths.linearise(scene(time, step=12) / 255) * 0.3
        return light + 0.8 * np.exp(-((np.arange(WIDTH) + 12 * time - 130) / 2) ** 2)[:, None]

    frames = np.round(maths.srgb(np.clip([dotted(time) for time in range(6)], 0, 1)) * 255).astype(np.uint8)
    truth = maths.srgb(np.mean([dotted(2 + part) for part in np.linspace(-0.49, 0.49, 50)], axis=0)) * 255
    result = process(frames, "-interpolate 30")
    assert len(result) == 3 and mean_error(inner(result[1]), inner(truth)) < mean_error(inner(frames[2]),
                                                                                        inner(truth)) / 6
    assert max_error(result[1, 8:-8, 102:110].mean(axis=(0, 2)), truth[8:-8, 102:110].mean(axis=(0, 2))) < 5
    for sharp in ("-interpolate 30 -shutter 0", "-speed 2"):
        assert np.array_equal(process(frames, sharp), frames[::2])


@pytest.mark.parametrize("speed", [0.25, 0.8, 3])
@pytest.mark.parametrize("trim, start", [("", 0), ("-ss 0.5", 0.5)])
def test_speed_retimes_the_picture_the_sound_the_subtitles_and_the_chapters(speed, trim, start):
    with open("in.srt", "w") as file:
        file.write("1\n00:00:01,000 --> 00:00:01,500\nflash\n")
    with open("chapters.txt", "w") as file:
        file.write(";FFMETADATA1\n[CHAPTER]\nTIMEBASE=1/1000\nSTART=1000\nEND=2000\ntitle=second\n")
    ffmpeg("-f lavfi -i color=s=64x48:r=30:d=2,drawbox=c=white:t=fill:enable=gte(t\\,1)",
           "-f lavfi -i aevalsrc=gte(t\\,1)*sin(2*PI*1000*t)/2:s=48000:d=2 -i in.srt -i chapters.txt -map_chapters 3",
           "-c:a aac in.mkv")
    first = frame_times("in.mkv")[0]
    smashpost("in.mkv -speed", speed, trim, "out.mkv")
    times, flash = frame_times("out.mkv"), (1 + first - start) / speed
    assert abs(len(times) - (2 - start) * 30 / speed) <= 1 + 1 / speed and max_error(np.diff(times), 1 / 30) < 0.0011
    assert abs(times[np.argmax(read_frames("out.mkv").mean(axis=(1, 2, 3)) > 128)] - flash) < 1 / 29 + 0.01
    from_zero = "aresample=async=1:min_hard_comp=0.001:first_pts=0"
    sound = np.frombuffer(ffmpeg("-copyts -i out.mkv -af", from_zero, "-f f32le -"), "<f4")
    beep = np.flatnonzero(np.abs(sound) > 0.2) / 48000
    assert abs(beep[0] - flash) < 0.03 + 0.02 / speed and abs(beep[-1] - beep[0] - 1 / speed) < 0.05 + 0.03 / speed
    assert abs(np.abs(np.fft.rfft(sound)).argmax() * 48000 / len(sound) - 1000) < 10
    found = probe("out.mkv", "-select_streams s -show_packets")
    assert abs(float(found["packets"][0]["pts_time"]) - flash) < 0.03
    assert abs(float(found["packets"][0]["duration_time"]) - 0.5 / speed) < 0.002
    assert abs(float(found["chapters"][0]["start_time"]) - (1 - start) / speed) < 0.03


@pytest.mark.parametrize("trim, count", [("-t 0.1", 12), ("-frames:v 7", 7), ("-ss 0.1 -t 0.1 -warm-up", 12)])
def test_a_trimmed_job_ends_with_the_frames_of_a_whole_one(trim, count):
    write_frames("in.mkv", clip(range(9)), "-c:v ffv1", rate=30)
    smashpost("in.mkv -speed 0.5 -interpolate 60 -c:v ffv1 whole.mkv")
    smashpost("in.mkv -speed 0.5 -interpolate 60 -c:v ffv1", trim, "part.mkv")
    first = 12 if "-ss" in trim else 0
    assert np.array_equal(read_frames("part.mkv"), read_frames("whole.mkv")[first:first + count])


@pytest.mark.parametrize("options", ["-interpolate 0", "-interpolate 1001", "-speed 0", "-speed -1", "-speed nan",
                                     "-shutter 361 -interpolate 30", "-shutter 180", "-r 30 -interpolate 60",
                                     "-speed 2 -c:a copy", "-upscale"])
def test_values_that_make_no_sense_are_usage_errors(options):
    fails(make_clip("in.mkv"), options, "out.mp4", code=2, naming=[options.split()[0]])


def test_a_still_has_no_motion_to_follow():
    fails(write_image("in.png", scene(0)), "-speed 0.5 out.mp4", code=2, naming=["in.png", "-speed"])


@pytest.mark.parametrize("size", ["2x2", "3x90", "700x2"])
def test_any_size_gets_new_frames(size):
    smashpost(make_clip("in.mkv", f"-s {size} -pix_fmt yuv444p -c:v ffv1", seconds=0.1), "-speed 0.5 -c:v ffv1 out.mkv")
    assert len(read_frames("out.mkv")) == 12


def test_smashs_hud_is_not_moved_even_where_no_effect_keeps_it():
    frames = shots()[0][30:33]
    made = process(frames, "-interpolate 20", rate=10)
    assert np.array_equal(made, process(frames, "-interpolate 20 -hud game", rate=10))
    solid = shots()[1][30:33].min(axis=0) > 0.95
    still = solid & (frames[0] == frames[1]).all(axis=-1)
    moved = process(frames, "-interpolate 20 -hud off", rate=10)
    assert mean_error(made[1][still], frames[0][still]) < mean_error(moved[1][still], frames[0][still]) / 2


def test_jittery_times_are_taken_for_the_even_ones_that_the_game_drew():
    frames = clip(range(20))
    write_frames("in.mkv", frames,
                 "-vf settb=1/1000,setpts=PTS+4*sin(N*2.4) -fps_mode passthrough -enc_time_base 1:1000",
                 "-c:v ffv1", rate=30)
    smashpost("in.mkv -interpolate 120 -c:v ffv1 out.mkv")
    result = read_frames("out.mkv")
    assert len(result) == 80 and np.array_equal(result[::4], frames)


@needs_smash
@pytest.mark.parametrize("name", ["towers-link", "training-lucas"])
def test_repeats_that_an_encoder_has_altered_are_replaced(name):
    ffmpeg("-i", SMASH / "clips" / f"{name}.mp4", "-t 0.7 -an -vf fps=30,fps=60 -c:v libx264 -crf 23 in.mkv")
    smashpost("in.mkv -interpolate 60 -c:v ffv1 out.mkv")
    source, result = read_frames("in.mkv"), read_frames("out.mkv")
    assert all(max_error(result[i], source[i]) > 0 for i in range(1, len(source) - 1, 2))


@both_backends
def test_alpha_moves_with_its_picture(backend):
    frames = np.zeros((4, HEIGHT, WIDTH, 4), np.uint8)
    for number, frame in enumerate(frames):
        frame[30:80, 40 + 8 * number:100 + 8 * number] = np.dstack([scene(0)[:50, :60], np.full((50, 60), 255)])
    smashpost(write_frames("in.mkv", frames, "-c:v ffv1", rate=30), "-interpolate 60 -c:v ffv1 -backend", backend,
              "out.mkv")
    result = np.frombuffer(ffmpeg("-i out.mkv -pix_fmt rgba -f rawvideo -"), np.uint8).reshape(-1, HEIGHT, WIDTH, 4)
    assert max_error(np.argmax(result[:7, 55, :, 3] > 127, axis=1), 40 + 4 * np.arange(7)) <= 1


@both_backends
def test_a_fixed_graphic_stays_still_and_leaves_no_ghost(backend):
    truth = clip(np.arange(7) / 2, step=8)
    truth[:, 55:57, 84:108] = truth[:, 44:68, 95:97] = (0, 255, 0)
    result = process(truth[::2], "-interpolate 60 -backend", backend, rate=30)[:7]
    assert max_error(result[:, 55:57, 84:108], (0, 255, 0)) <= 8 and max_error(result[:, 44:68, 95:97],
                                                                               (0, 255, 0)) <= 8
    greener = (result - truth)[:, 40:72, 76:116] @ [-0.5, 1, -0.5]
    assert greener.max() < 40
