"""Matches and the screens between them, on the drawn sample evening."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

from drawn_matches import MATCHES, RATE, one_shot, shots, write_evening
from support import (LUTS, SUNSET, fails, ffmpeg, make_clip, mean_error, probe, process, read_frames, smashpost,
                     write_frames, write_image)

NIGHT = LUTS / "night.nutexb"
SKY = np.s_[:, 20:100, :400]


def in_a_match():
    return np.isin(shots()[2], ["match", "zoom"])


def changed_frames(path, source="in.mkv"):
    return (read_frames(path) != read_frames(source)).any(axis=(1, 2, 3))


def scan(path="in.mkv", *options):
    return json.loads(smashpost("scan", path, *options, "-").stdout)


def spans(timeline, kind="matches"):
    return [(match["start"], match["end"]) for match in timeline[kind]]


def write_timeline(*matches, path="matches.json"):
    Path(path).write_text(json.dumps({"version": 1, "matches": list(matches)}, indent=1))
    return Path(path)


def samples(path):
    return np.frombuffer(ffmpeg("-i", Path(path), "-vn -f s16le -"), "<i2")


def chapters(path):
    return [(float(one["start_time"]), one["tags"]["title"]) for one in probe(path)["chapters"]]


def test_only_the_matches_of_an_evening_are_graded():
    said = smashpost(write_evening(), "-lut", SUNSET, "-c:v ffv1 out.mkv").stderr
    assert np.array_equal(changed_frames("out.mkv"), in_a_match())
    assert "2 matches found, and 5.5 s of 10.0 s is left as it was" in said and "-hud off" in said
    assert chapters("out.mkv") == [(2, "Match 1"), (7.5, "Match 2")]
    smashpost("in.mkv -hud off -lut", SUNSET, "-c:v ffv1 old.mkv")
    assert changed_frames("old.mkv").all() and not chapters("old.mkv")


@pytest.mark.parametrize("name, options", [
    ("in.mp4", "-pix_fmt yuv420p -g 250 -sc_threshold 0"), ("in.mkv", "-pix_fmt yuv420p -g 7 -sc_threshold 0 -an"),
    ("in.ts", "-c:v libx264 -pix_fmt yuv420p -g 20 -an"), ("in.y4m", "-pix_fmt yuv420p -an"),
    ("in.h264", "-pix_fmt yuv420p -g 20 -an"), ("in.mkv", "-pix_fmt yuv420p -an -output_ts_offset 100"),
    ("in.avi", "-c:v mjpeg -q:v 3 -an"), ("in_%03d.png", "-an")])
def test_a_match_starts_and_ends_on_its_cut_in_any_form_of_file(name, options):
    write_evening(name, options)
    timeline = scan(name, *(["-framerate 10"] if "%" in name else []))
    assert spans(timeline) == MATCHES and timeline["version"] == 1 and timeline["matches"][0]["players"] == 2


@pytest.mark.parametrize("options, first, count", [("-ss 4.2 -t 1.5", 42, 15), ("-frames:v 5", 0, 5), ("-ss 6", 60, 40),
                                                   ("-vf hflip,hflip", 0, 100)])
def test_a_part_of_an_evening_is_graded_as_the_whole_is(options, first, count):
    smashpost(write_evening(), "-lut", SUNSET, options, "-c:v ffv1 out.mkv")
    changed = (read_frames("out.mkv") != shots()[0][first:first + count]).any(axis=(1, 2, 3))
    assert np.array_equal(changed, in_a_match()[first:first + count])


def test_with_no_sign_of_smash_all_is_graded_and_the_plan_line_says_so():
    write_evening(frames=np.stack([one_shot(640, 360, time=i / 10, with_hud=False)[0] for i in range(20)]))
    assert "no match found, so all of it is graded" in smashpost("in.mkv -lut", SUNSET, "-c:v ffv1 out.mkv").stderr
    assert changed_frames("out.mkv").all() and scan()["matches"] == []
    assert "1 match found" in smashpost(write_image("match.png", one_shot()[0]), "-lut", SUNSET, "b.png").stderr
    fails("in.mkv -lut", SUNSET, "out-{match}.mkv", naming=["in.mkv", "no match is found"])


def test_a_screenshot_or_a_trim_of_menus_is_left_and_a_line_says_so():
    write_image("in.png", shots()[0][10])
    write_evening(frames=shots()[0][:20])
    for source, options, result in (("in.png", "", "out.png"), ("in.mkv", "-c:v ffv1", "out.mkv")):
        said = smashpost(source, "-lut", SUNSET, options, result).stderr
        assert "this is a menu" in said and "-hud off" in said and not changed_frames(result, source).any()
    smashpost("scan in.mkv menus.json")
    smashpost("in.mkv -timeline menus.json -lut", SUNSET, "-c:v ffv1 given.mkv")
    assert not changed_frames("given.mkv").any()


def test_play_with_the_hud_hidden_is_graded_too():
    frames = shots()[0]
    hidden = np.stack([one_shot(640, 360, time=i / 10, with_hud=False)[0] for i in range(20)])
    write_evening(frames=np.concatenate([frames[:10], hidden, frames[:40]]))
    assert (spans(scan()), spans(scan(), "scenes")) == ([(5, 7)], [(1, 3)])
    smashpost("in.mkv -lut", SUNSET, "-c:v ffv1 out.mkv")
    assert np.array_equal(changed_frames("out.mkv"), np.repeat([False, True, True, False, False, True, True], 10))


def test_a_pipe_leaves_the_menus():
    frames = shots()[0]
    changed = (process(frames, "-lut", SUNSET, rate=RATE) != frames).any(axis=(1, 2, 3))
    assert np.array_equal(changed, in_a_match())
    smashpost("- -match 1 out.mkv", code=2, input=write_evening().read_bytes())


def test_a_scanned_timeline_gives_the_same_result_and_an_edited_one_is_followed():
    smashpost("scan", write_evening(), "matches.json")
    smashpost("in.mkv -lut", SUNSET, "-c:v ffv1 found.mkv")
    smashpost("in.mkv -timeline matches.json -lut", SUNSET, "-c:v ffv1 given.mkv")
    assert not changed_frames("given.mkv", "found.mkv").any()

    Path("edits").mkdir()
    shutil.copy(NIGHT, "edits/dusk.nutexb")
    write_timeline({"start": "0:07.5", "end": 8, "lut": "dusk.nutexb", "baked_lut": str(SUNSET)},
                   {"start": 3, "end": 4, "lut": None}, path="edits/mine.json")
    smashpost("in.mkv -timeline edits/mine.json -lut", SUNSET, "-c:v ffv1 out.mkv")
    frames, result = shots()[0], read_frames("out.mkv")
    assert list(np.flatnonzero(changed_frames("out.mkv"))) == [*range(30, 40), *range(75, 80)]
    assert np.array_equal(result[30:40], process(frames[30:40], "-lut", SUNSET, rate=RATE))
    assert np.array_equal(result[75:80], process(frames[75:80], "-lut", NIGHT, "-baked-lut", SUNSET, rate=RATE))
    smashpost("in.mkv -timeline edits/mine.json -ss 7 -c:v ffv1 alone.mkv")
    assert np.array_equal(read_frames("alone.mkv"), result[70:])


@pytest.mark.parametrize("encoding, newline", [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-8", "\r")])
def test_a_timeline_as_notepad_saves_it(encoding, newline):
    text = write_timeline({"start": 0.1, "end": 0.2}).read_text()
    Path("matches.json").write_text("// The final\n" + text, encoding, newline=newline)
    frames = np.full((3, 8, 8, 3), 100, np.uint8)
    result = process(frames, "-timeline matches.json -lut", SUNSET, rate=10)
    assert list((result != 100).any(axis=(1, 2, 3))) == [False, True, False]


@pytest.mark.parametrize("second, cause", [
    ('{"start": 5 "end": 6}', "not valid JSON"), ('{"start": 5}', 'no "end"'), ('{"start": 6, "end": 5}', "not after"),
    ('{"start": 1.5, "end": 6}', "overlaps"), ('{"start": -1, "end": 6}', "not negative"), ("7", "must be an object"),
    ('{"start": "soon", "end": 6}', '"start" must be a time'), ('{"start": 5, "end": 6, "lut": 3}', '"lut" must be'),
    ('{"start": 5, "end": 6, "lut": "gone.nutexb"}', "gone.nutexb: there is no such file"),
    ('{"start": 5, "end": 6, "lut": "C:\\luts\\a.nutexb"}', "backslash"),
    ('{"start": 5, "end": 6, "game": [1, 2]}', "[X, Y, W, H]"),
    ('{"start": 5, "end": 6, "stage": "smashvile"}', "did you mean Smashville?"), ("[" * 5000, "nested too deeply")])
def test_a_bad_timeline_is_refused_with_its_line_and_the_cause(second, cause):
    Path("bad.json").write_text(f'{{"version": 1, "matches": [\n  {{"start": 1, "end": 2}},\n  {second}\n]}}\n')
    fails(make_clip("in.mkv", sound=False), "-timeline bad.json out.mp4", naming=["bad.json: line 3", cause])


def test_a_timeline_from_a_later_release_is_refused_and_so_is_a_misspelt_key():
    Path("later.json").write_text('{\n"version": 2, "matches": []}')
    fails(make_clip("in.mkv", sound=False), "-timeline later.json out.mp4", naming=["later.json: line 2", "upgrade"])
    write_timeline({"start": 0, "end": 1, "baked": "a.nutexb"})
    fails("in.mkv -timeline matches.json out.mp4", naming=["line 7: unknown key baked"])
    smashpost("lut convert", SUNSET, "own.png")
    write_timeline({"start": 0, "end": 1, "lut": "own.png"})
    assert "own.png: this file is an input" in smashpost("in.mkv -timeline matches.json -y own.png", code=1).stderr


def test_each_match_can_be_written_apart_with_its_sound():
    write_evening()
    smashpost("in.mkv -lut", SUNSET, "-c:v ffv1 whole.mkv")
    smashpost("in.mkv -lut", SUNSET, "-c:v ffv1 out-{match}.mkv")
    smashpost("in.mkv -lut", SUNSET, "-match 2 -c:v ffv1 second.mkv")
    assert sorted(path.name for path in Path().glob("out*")) == ["out-1.mkv", "out-2.mkv"]
    sound = samples("in.mkv")
    for name, (start, end) in zip(("out-1.mkv", "out-2.mkv", "second.mkv"), [*MATCHES, MATCHES[1]]):
        assert np.array_equal(read_frames(name), read_frames("whole.mkv")[int(start * RATE):int(end * RATE)])
        assert not chapters(name)
        first = round((start + float(probe(name)["streams"][1]["start_time"])) * 8000)
        assert np.array_equal(samples(name)[:8000], sound[first:first + 8000]) and first / 8000 - start < 0.13
    fails("in.mkv -match 3 third.mkv", naming=["in.mkv", "no match 3", "2 matches"])
    Path("out-1.mkv").unlink()
    fails("in.mkv out-{match}.mkv", naming=["out-2.mkv", "-y"])


def test_chapters_are_right_in_mp4_and_never_replace_the_inputs_own():
    smashpost(write_evening(), "-ss 1 -lut", SUNSET, "out.mp4")
    assert chapters("out.mp4") == [(0, ""), (1, "Match 1"), (6.5, "Match 2")]
    Path("tags.txt").write_text(";FFMETADATA1\n[CHAPTER]\nTIMEBASE=1/1\nSTART=0\nEND=10\ntitle=Mine\n")
    ffmpeg("-i in.mkv -i tags.txt -map_chapters 1 -c copy own.mkv")
    smashpost("own.mkv -lut", SUNSET, "out.mkv")
    assert chapters("out.mkv") == [(0, "Mine")]


def test_a_batch_writes_each_match_and_a_changed_timeline_redoes_its_file():
    Path("in").mkdir()
    shutil.copy(write_evening("in/a.mkv"), "in/b.mkv")
    shutil.copy(NIGHT, "own.nutexb")

    def run():
        smashpost("batch in -o out -name {name}-{match}.mkv -c:v ffv1 -timeline {name}.json -report r.json -lut",
                  SUNSET)
        return {Path(one["input"]).stem: (one["status"], len(one["outputs"]))
                for one in json.loads(Path("r.json").read_text())["files"]}

    assert run() == {"a": ("done", 2), "b": ("done", 2)}
    assert np.array_equal(read_frames("out/b-2.mkv"), process(shots()[0][75:90], "-lut", SUNSET, rate=RATE))
    Path("out/a-2.mkv").unlink()
    assert run() == {"a": ("done", 2), "b": ("skipped", 2)}
    write_timeline({"start": 2, "end": 3, "lut": "own.nutexb"}, path="b.json")
    assert run() == {"a": ("skipped", 2), "b": ("done", 1)}
    assert run() == {"a": ("skipped", 2), "b": ("skipped", 1)}
    shutil.copy(LUTS / "handheld.nutexb", "own.nutexb")
    assert run() == {"a": ("skipped", 2), "b": ("done", 1)}
    expected = process(shots()[0][20:30], "-lut own.nutexb", rate=RATE)
    assert mean_error(read_frames("out/b-1.mkv")[SKY], expected[SKY]) == 0


def test_a_batch_tells_hud_off_from_the_default():
    write_frames("in.mkv", [one_shot(640, 360)[0]], "-c:v ffv1")
    for options, status in (("", "1 done"), ("-hud off", "1 done"), ("-hud off", "1 skipped"), ("", "1 done")):
        assert status in smashpost("batch in.mkv -o out -lut", SUNSET, options).stderr


def test_a_lut_cue_past_the_end_gets_a_warning():
    make_clip("in.mkv", sound=False)
    said = smashpost("in.mkv -lut-at 0.2=off", f"-lut-at 90={SUNSET}", "-f null -").stderr
    assert "warning: -lut-at 90=" in said and "0.2=off" not in said
