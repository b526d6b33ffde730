"""The figures on real Smash captures, from their own scorer. No network that finds the HUD was fitted to a source that
has a labelled frame."""

import json

import numpy as np
import pytest

from drawn_matches import flat_lut, kept_shares
from support import BINARY, SMASH, SUNSET, ffmpeg, needs_smash, process, read_frames, read_image, run, smashpost

pytestmark = needs_smash


def score(job, *options):
    lines = run("/usr/bin/python3", SMASH / "score_ui.py", job, *options, "--run", BINARY, timeout=900).stdout.decode()
    return {line[:24].strip(): float(line[24:]) for line in lines.splitlines()}


def test_the_hud():
    found = score("hud")
    least = {"digits": 0.97, "portrait": 0.97, "timer": 0.95, "name": 0.9, "stock": 0.9, "tag": 0.7, "scene": 0.95}
    assert {part: found[part] for part in least if found[part] < least[part]} == {}
    assert found["kept outside"] <= 0.0002


def test_stages_with_no_hud():
    assert score("stages")["kept in the worst"] <= 0.0002


def test_an_evenings_screens():
    found = score("session")
    assert found["matches graded"] >= 0.97 and found["others left"] >= 0.97


def test_menus_have_no_hud():
    for path in sorted((SMASH / "stills").iterdir()):
        players = [match["players"] for match in json.loads(smashpost("scan", path, "-").stdout)["matches"]]
        assert players == {"dou": [4], "fou": [4], "mat": [2]}.get(path.name[:3], []), path.name


def test_the_mask_goes_and_returns_with_the_hud_in_a_finish_zoom_which_stays_in_the_match():
    names = [f"{number:05}.jpg" for number in (7909, 7910, *range(9898, 9927), 10207)]
    frames = np.stack([read_image(SMASH / "tournament" / name) for name in names]).astype(np.uint8)
    kept = kept_shares(lambda lut: process(frames, "-stage-lut", lut, rate=30)).mean(axis=(1, 2))
    assert kept[5:24].max() < 0.001 and kept[[0, 1, -2, -1]].min() > 0.02 and kept.max() < 0.1


@pytest.mark.parametrize("clip", ["towers-diddy", "training-sonic"])
def test_the_mask_of_a_portrait_does_not_flicker(clip):
    ffmpeg("-i", SMASH / "clips" / f"{clip}.mp4", "-frames:v 60 -vf scale=640:360 -c:v ffv1 in.mkv")

    def graded(lut):
        smashpost("in.mkv -stage-lut", lut, "-c:v ffv1 -y out.mkv")
        return read_frames("out.mkv")

    left = 119 if clip.startswith("towers") else 45
    kept = kept_shares(graded)[:, 280:352, left:left + 64]
    assert kept.mean(axis=(1, 2)).min() > 0.3  # The portrait fills much of this box, in every frame.
    assert (np.abs(np.diff(kept, axis=0)) > 0.5).mean(axis=(1, 2)).max() < 0.02


@pytest.mark.parametrize("clip", ["towers-pit", "training-lucas"])
def test_auto_keeps_no_piece_of_the_stage(clip):
    label = next(one for one in json.loads((SMASH / "hud.json").read_text()) if clip in one["file"])
    smashpost(SMASH / label["file"], "-hud auto -stage-lut", flat_lut(1), "-c:v ffv1 out.mkv")
    ffmpeg(f"-i out.mkv -vf select=eq(n\\,{label['frame']}) -frames:v 1 out.png")
    kept = read_image("out.png").max(axis=-1) < 200
    for x, y, width, height in label["boxes"]:
        kept[y:y + height, x:x + width] = False
    assert kept.mean() <= 0.0002


def test_a_real_match_is_found_in_a_streams_layout():
    ffmpeg("-i", SMASH / "clips" / "towers-diddy.mp4", "-f lavfi -i testsrc2=s=1280x720:r=30 -t 3 -filter_complex",
           "[0]scale=960:540[game];[1][game]overlay=24:40 -an -preset ultrafast in.mkv")
    game = json.loads(smashpost("scan in.mkv -").stdout)["matches"][0]["game"]
    assert np.abs(np.subtract(game, [24, 40, 960, 540])).max() <= 2
    assert "1 match found" in smashpost("in.mkv -lut", SUNSET, "-dry-run out.mp4").stderr


def luma_of(*arguments, size=(640, 360)):
    raw = smashpost(*arguments, "-an -f rawvideo -").stdout
    return np.frombuffer(raw, np.uint8).reshape(-1, size[1] * 3 // 2, size[0])[:, :size[1]].astype(int)


def test_motion_blur_gives_a_repeated_frame_the_blur_of_its_first():
    clip = (SMASH / "clips" / "training-sonic.mp4", "-ss 2.2 -frames:v 5")
    plain, blurred = luma_of(*clip, size=(1280, 720)), luma_of(*clip, "-motion-blur", size=(1280, 720))
    assert np.abs(plain[4] - plain[3]).mean() < 0.1
    assert np.abs(blurred[4] - blurred[3]).mean() < 0.5 < np.abs(blurred[4] - plain[4]).mean()


def test_motion_blur_leaves_a_steady_backdrop_sharp_where_a_flash_has_just_gone():
    clip = (SMASH / "clips" / "training-sonic.mp4", "-ss 2.2 -frames:v 6")
    plain, blurred = luma_of(*clip, size=(1280, 720)), luma_of(*clip, "-motion-blur", size=(1280, 720))
    grid = np.s_[40:440, :360]
    assert plain[4][grid].max() > 200 > plain[5][grid].max()
    assert np.abs(blurred[5] - plain[5])[grid].mean() < 0.2


@pytest.mark.parametrize("clip, frame, is_cut", [("towers-diddy", 160, True), ("towers-pac-man", 326, True),
                                                 ("towers-link", 144, True), ("towers-peach", 177, False)])
def test_new_frames_do_not_morph_across_a_jump_cut_and_do_follow_a_fast_pan(clip, frame, is_cut):
    ffmpeg("-i", SMASH / "clips" / f"{clip}.mp4", f"-vf trim=start_frame={frame}:end_frame={frame + 2},setpts=N/30/TB",
           "-r 30 -an -c:v ffv1 in.mkv")
    first, made, second = luma_of("in.mkv -interpolate 60")[:3]
    assert np.abs(first - second).mean() > 30 and np.array_equal(made, first) == is_cut
