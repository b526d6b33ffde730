"""A batch replaces only its own result of the same recording, whatever the recording is called."""

import json
import random
import shutil
import signal
from pathlib import Path

import numpy as np
import pytest

from batching import batch, contents, started, tree
from drawn_matches import shots, write_evening
from support import SUNSET, ffmpeg, frame_times, make_clip, noise, read_frames, smashpost, wait_for, write_image

DONE, SKIPPED = {"a.mkv": "done"}, {"a.mkv": "skipped"}


def flat_clip(colour, seconds, extension="mkv"):
    name = Path(f"{colour}.{extension}")
    ffmpeg(f"-f lavfi -i color={colour}:s=128x72:r=30:d={seconds} -pix_fmt yuv420p", name)
    return name


def put(source, name="a.mkv"):
    Path("rec").mkdir(exist_ok=True)
    shutil.copy(source, Path("rec", name))


def shown(name):
    """An output's count of frames, and its colour."""
    frames = read_frames(Path("out", name))
    return len(frames), ["red", "lime", "blue"][np.argmax(frames.mean(axis=(0, 1, 2)))]


def drop_tracks_from_records():
    """Leaves each record with only the fields that every record of format 1 has."""
    for path in Path("out/.smashpost").glob("*.json"):
        record = json.loads(path.read_text())
        del record["tracks"]
        path.write_text(json.dumps(record))


@pytest.mark.parametrize("options", ["", "-y", "-crf 20"])
def test_another_recording_of_the_same_name_gets_another_output(options):
    put(flat_clip("red", 2))
    batch()
    before = contents("out")
    put(flat_clip("blue", 1))
    assert "rec/a.mkv > out/a-mkv.mp4" in smashpost("batch rec -o out -dry-run", options).stderr
    assert contents("out") == before
    assert "out/a.mp4 is kept" in smashpost("batch rec -o out", options).stderr
    assert batch(options) == SKIPPED
    put(flat_clip("lime", 3))
    assert batch(options) == DONE
    assert {name: shown(name) for name in tree()} == {
        "a.mp4": (60, "red"), "a-mkv.mp4": (30, "blue"), "a-mkv-2.mp4": (90, "lime")}
    assert before.items() <= contents("out").items()


def test_each_recording_that_had_the_name_finds_its_own_output_again():
    for clip in (flat_clip("red", 2), flat_clip("blue", 1)):
        put(clip)
        batch()
    before = contents("out")
    put("red.mkv")
    assert batch() == SKIPPED
    put("blue.mkv")
    assert batch("-frames:v 10") == DONE
    assert shown("a-mkv.mp4") == (10, "blue") and contents("out")["a.mp4"] == before["a.mp4"]
    Path("out/a.mp4").unlink()
    assert batch("-frames:v 10") == SKIPPED and tree() == ["a-mkv.mp4"]
    put(flat_clip("lime", 1))
    assert batch() == DONE and shown("a.mp4") == (30, "lime")


def test_an_edited_result_of_another_recording_is_kept_even_with_y():
    put(flat_clip("red", 1))
    batch()
    Path("out/a.mp4").write_text("an edit")
    put(flat_clip("blue", 1))
    assert batch("-y") == DONE
    assert Path("out/a.mp4").read_text() == "an edit" and shown("a-mkv.mp4") == (30, "blue")


LOSSLESS = "-c:v ffv1 -c:a pcm_s16le"
LOOKALIKES = {
    "its last frame differs": f"-vf negate=enable=eq(n\\,29) {LOSSLESS}",
    "only its sound differs": "-c:v copy -af volume=0.5 -c:a pcm_s16le",
    "it has lost its sound": "-c:v copy -an",
    "it has lost its end": "-c copy -t 0.3",
    "it has lost its start": f"-ss 0.1 {LOSSLESS}",
    "it starts alike and is longer": f"-vf negate=enable=gt(n\\,20),tpad=stop=30 -af apad=pad_dur=0.5 {LOSSLESS}",
}


@pytest.mark.parametrize("change", LOOKALIKES)
def test_a_recording_that_lacks_any_part_of_the_earlier_one_is_another(change):
    put(make_clip("first.mkv", LOSSLESS))
    batch()
    before = contents("out")
    ffmpeg("-i first.mkv", LOOKALIKES[change], "rec/a.mkv")
    assert batch() == DONE
    assert tree() == ["a-mkv.mp4", "a.mp4"] and before.items() <= contents("out").items()


def test_a_still_of_the_same_name_and_size_is_another():
    Path("rec").mkdir()
    for seed in (1, 2):
        write_image("rec/shot.bmp", noise(16, 16, seed=seed))
        assert batch("-name {name}.png") == {"shot.bmp": "done"}
    assert np.array_equal(read_frames("out/shot.png")[0], noise(16, 16, seed=1))
    assert np.array_equal(read_frames("out/shot-bmp.png")[0], noise(16, 16, seed=2))


def test_a_bad_file_of_the_same_name_fails_and_harms_nothing():
    put(flat_clip("red", 1))
    batch()
    before = contents("out")
    Path("rec/a.mkv").write_text("no video")
    assert "rec/a.mkv: cannot be read as video" in smashpost("batch rec -o out", code=1).stderr
    assert contents("out") == before
    put("red.mkv")
    assert batch() == SKIPPED


@pytest.mark.parametrize("extension, muxer", [("mkv", "matroska"), ("ts", "mpegts"), ("flv", "flv"), ("nut", "nut"),
                                              ("mp4", "mp4 -movflags frag_keyframe+empty_moov")])
def test_a_recording_that_grows_and_is_then_finished_keeps_one_output(extension, muxer):
    make_clip("clip.mkv", "-c:v libx264 -bf 0 -g 10 -c:a aac", seconds=2)
    # A recorder fills in its header when it finishes, which it cannot do in a pipe.
    unfinished = ffmpeg(f"-i clip.mkv -c copy -f {muxer} -")
    recording = Path(f"rec/a.{extension}")
    recording.parent.mkdir()
    chance = random.Random(25)
    counts = []
    for share in (0.3, 0.5, 0.7):
        recording.write_bytes(unfinished[:int(len(unfinished) * chance.uniform(share, share + 0.1))])
        assert batch() == {recording.name: "done"} and tree() == ["a.mp4"]
        counts.append(len(frame_times("out/a.mp4")))
    ffmpeg("-i clip.mkv -c copy", recording)
    assert batch() == {recording.name: "done"} and tree() == ["a.mp4"]
    assert counts[0] < counts[1] < counts[2] < len(frame_times("out/a.mp4")) == 120


def test_new_tags_do_not_make_another_recording():
    put(make_clip("first.mkv"))
    batch()
    ffmpeg("-i first.mkv -c copy -metadata title=Finals rec/a.mkv")
    assert batch() == DONE and tree() == ["a.mp4"]


def test_a_record_with_no_tracks_tells_growth_from_another_recording():
    whole = make_clip("clip.ts", seconds=2).read_bytes()
    Path("rec").mkdir()
    Path("rec/a.ts").write_bytes(whole[:len(whole) // 2])
    batch()
    drop_tracks_from_records()
    put("clip.ts", "a.ts")
    assert batch() == {"a.ts": "done"} and tree() == ["a.mp4"]
    drop_tracks_from_records()
    put(flat_clip("blue", 1, "ts"), "a.ts")
    assert batch() == {"a.ts": "done"}
    assert len(frame_times("out/a.mp4")) == 120 and shown("a-ts.mp4") == (30, "blue")


def test_a_recording_that_is_moved_and_has_grown_keeps_its_output():
    make_clip("whole.mkv", LOSSLESS)
    Path("card").mkdir()
    ffmpeg("-i whole.mkv -c copy -t 0.3 card/a.mkv")
    batch(inputs="card -o out")
    shutil.rmtree("card")
    put("whole.mkv")
    assert batch() == DONE and tree() == ["a.mp4"] and len(frame_times("out/a.mp4")) == 30


def test_a_clip_that_is_still_there_keeps_its_result_from_the_whole_recording():
    put(make_clip("whole.mkv", LOSSLESS))
    Path("clips").mkdir()
    ffmpeg("-i whole.mkv -c copy -t 0.3 clips/a.mkv")
    batch(inputs="clips -o out")
    assert batch() == DONE
    assert [len(frame_times(Path("out", name))) for name in ("a.mp4", "a-mkv.mp4")] == [18, 30]


def test_a_copy_in_another_folder_is_already_done():
    put(flat_clip("red", 1))
    batch()
    shutil.copytree("rec", "backup")
    assert batch(inputs="backup -o out") == {"backup/a.mkv": "skipped"}
    assert batch() == SKIPPED
    put(flat_clip("blue", 1))
    assert batch(inputs="backup rec -o out") == {"backup/a.mkv": "skipped", "a.mkv": "done"}
    assert {name: shown(name) for name in tree()} == {"a.mp4": (30, "red"), "a-mkv.mp4": (30, "blue")}


def test_two_copies_in_one_batch_each_keep_an_output():
    put(flat_clip("red", 1))
    shutil.copytree("rec", "backup")
    for options, status in (("", "done"), ("", "skipped"), ("-crf 20", "done")):
        assert set(batch(options, inputs="rec backup -o out").values()) == {status}
        assert tree() == ["a-mkv.mp4", "a.mp4"]


def test_the_matches_of_another_recording_get_names_of_their_own():
    options = ["-name {name}-{match}.mkv -c:v ffv1 -lut", SUNSET]
    put(write_evening("one.mkv", frames=shots()[0][:60]))
    batch(*options)
    before = contents("out")
    put(write_evening("two.mkv", frames=shots()[0][5:]))
    assert batch(*options) == DONE and batch(*options) == SKIPPED
    assert tree() == ["a-1-mkv.mkv", "a-1.mkv", "a-2-mkv.mkv"] and before.items() <= contents("out").items()


@pytest.mark.posix
def test_a_recording_that_is_swapped_while_it_is_made_again_keeps_its_result():
    put(make_clip("first.mkv", "-preset ultrafast", size="640x360", seconds=5))
    batch("-preset ultrafast")
    before = contents("out")
    flat_clip("blue", 1)
    with started("batch rec -o out -aa taa") as process:
        wait_for(Path("out/.a.mp4.smashpost-part").exists)
        process.send_signal(signal.SIGSTOP)
        assert Path("out/.a.mp4.smashpost-part").exists(), "it ended before it could be stopped"
        Path("blue.mkv").replace("rec/a.mkv")
        process.send_signal(signal.SIGCONT)
        assert process.wait() == 0
    assert before.items() <= contents("out").items() and shown("a-mkv.mp4") == (30, "blue")


@pytest.mark.posix
def test_watch_keeps_each_result_and_takes_each_remux_once():
    put(flat_clip("red", 1))
    with started("watch rec -o out -settle 0.2 -jobs 1"):
        wait_for(Path("out/a.mp4").exists)
        put(flat_clip("blue", 1))
        wait_for(Path("out/a-mkv.mp4").exists)
        ffmpeg("-i blue.mkv -c copy rec/a.mp4")
        put("red.mkv", "z.mkv")
        wait_for(Path("out/z.mp4").exists)
    assert {name: shown(name) for name in tree()} == {
        "a.mp4": (30, "red"), "a-mkv.mp4": (30, "blue"), "z.mp4": (30, "red")}
