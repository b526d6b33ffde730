"""batch, watch, and the GNU parallel script."""

import json
import os
import random
import resource
import shlex
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest

from batching import batch, contents, started, tree
from support import (BINARY, LUTS, ROOT, SHADER, SUNSET, WINE, fails, ffmpeg, frame_times, make_clip, noise, run,
                     smashpost, wait_for, write_image)


def folder(*names, **options):
    """Copies of one clip under rec/."""
    clips = {}
    for name in names:
        path = Path("rec") / name
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.suffix not in clips:
            clips[path.suffix] = make_clip(f"clip{path.suffix}", "-c:a aac", **options)
        shutil.copy(clips[path.suffix], path)


def test_a_tree_with_awkward_names_namesakes_and_a_bad_file():
    names = ["2026-01-05 20-14-03", "a;b 100%" if WINE else "a:b 100%", "-x", "day 2/大乱闘", "{lut}", "a"]
    folder(*[f"{name}.mkv" for name in names], "a.mp4")
    for name in ("notes.txt", "._a.mkv", "bad.mkv"):
        Path("rec", name).write_text("no video")
    before = contents("rec")
    message = smashpost("batch rec missing.mkv -o out -report report.json -lut", SUNSET, code=1).stderr
    assert tree() == sorted([f"{name}.mp4" for name in names] + ["a-mp4.mp4"]) and contents("rec") == before
    assert "7 done, 0 skipped, 2 failed" in message
    files = {file["input"]: file for file in json.loads(Path("report.json").read_text())["files"]}
    assert files["rec/a.mp4"]["output"] == "out/a-mp4.mp4" and files["rec/a.mp4"]["frames"] == 30
    assert "rec/bad.mkv" in files["rec/bad.mkv"]["reason"] and files["missing.mkv"]["status"] == "failed"
    assert "0 done, 7 skipped, 1 failed" in smashpost("batch rec -o out -report report.json -lut", SUNSET,
                                                      code=1).stderr


def test_a_rerun_redoes_only_what_changed():
    folder("a.mkv", "b.mkv")
    shutil.copy(SUNSET, "stage.nutexb")
    done, skipped = ({"a.mkv": status, "b.mkv": status} for status in ("done", "skipped"))
    assert batch("-lut stage.nutexb") == done
    Path("rec/a.mkv").touch()
    assert batch("-jobs 1 -threads 1 -lut", SUNSET) == skipped
    shutil.copy(LUTS / "night.nutexb", "stage.nutexb")
    assert batch("-lut stage.nutexb") == done
    assert batch("-lut stage.nutexb -crf 20") == done
    times = os.stat("rec/a.mkv")
    Path("rec/a.mkv").write_bytes(Path("rec/a.mkv").read_bytes().replace(b"Lavf", b"Lavg"))
    os.utime("rec/a.mkv", ns=(times.st_atime_ns, times.st_mtime_ns))
    assert batch("-lut stage.nutexb -crf 20") == {"a.mkv": "done", "b.mkv": "skipped"}
    Path("out/b.mp4").unlink()
    assert batch("-lut stage.nutexb -crf 20") == {"a.mkv": "skipped", "b.mkv": "done"}
    Path("rec").rename("moved")
    assert set(batch("-lut stage.nutexb -crf 20", inputs="moved -o out").values()) == {"skipped"}


def test_a_rerun_has_no_need_to_read_an_untouched_output():
    folder("a.mkv")
    batch()
    record = json.loads(next(Path("out/.smashpost").glob("*.json")).read_text())
    tick = 100 if WINE else 1
    assert record["output_stamp"]["changed"] == os.stat("out/a.mp4").st_ctime_ns // tick * tick


def test_a_record_of_format_1_is_read_and_a_later_one_is_refused():
    Path("rec").mkdir()
    make_clip("rec/a.mkv")
    batch()
    stored = next((ROOT / "tests" / "e2e" / "record-1").iterdir())
    record = Path("out/.smashpost", stored.name)
    stamps = {key: value for key,
              value in json.loads(record.read_text()).items() if key in ("input_stamp", "output_stamp")}
    original = json.dumps(json.loads(stored.read_text()) | stamps)
    for options in ("", "-hud off"):
        record.write_text(original)
        for _ in range(2):
            assert batch("-crf 20", options, "-lut", SUNSET) == {"a.mkv": "skipped"}
            assert json.loads(record.read_text())["version"] == 2
    # The same hash in a record of today's format is that of other options, so the output is made again.
    record.write_text(original.replace('"version": 1', '"version": 2'))
    assert batch("-crf 20 -lut", SUNSET) == {"a.mkv": "done"}
    record.write_text('{"version": 99}')
    assert "later smashpost" in smashpost("batch rec -o out", code=1).stderr


def test_files_that_are_not_its_own_need_y():
    folder("a.mkv", "b.mkv")
    batch(inputs="rec/a.mkv -o out")
    for name in ("a.mp4", "b.mp4"):
        Path("out", name).write_text("an edit")
    assert set(batch("-crf 20", code=1).values()) == {"failed"} and set(contents("out").values()) == {b"an edit"}
    assert set(batch("-y").values()) == {"done"}


@pytest.mark.parametrize("output", ["rec", "rec/graded"])
def test_outputs_are_never_inputs_and_inputs_never_outputs(output):
    folder("a.mkv", "a.mp4")
    before = contents("rec")
    assert batch("-y", inputs=f"rec/a.mkv -o {output}") == {"a.mkv": "done"}
    assert batch("-y", inputs=f"rec -o {output}") == {"a.mkv": "skipped", "a.mp4": "done"}
    assert set(batch(inputs=f"rec -o {output}").values()) == {"skipped"}
    assert len(tree("rec")) == 4 and before.items() <= contents("rec").items()


def test_templates_stills_and_a_dry_run():
    folder("a.mkv", "a.mp4")
    write_image("rec/shot.jpg", noise(16, 16))
    assert "rec/a.mp4 > out/a-mp4.mp4" in smashpost("batch rec -o out -dry-run").stderr and not Path("out").exists()
    batch("-name {lut}/{name}.{ext}.mkv -lut", SUNSET)
    batch("-name {name}.png")
    assert tree() == ["shot.png", "sunset/a.mkv.mkv", "sunset/a.mp4.mkv"]
    for name in ("{title}", "../{name}"):
        fails("batch rec -o out -name", name, code=2, naming=["-name"])
    fails("batch rec -o out -lut none.cube", naming=["none.cube"])
    fails("batch rec -o out -backend cpu -shader", SHADER, code=2, naming=["scanlines.glsl"])
    fails("batch rec -o out -y -report rec/a.mkv", naming=["never overwritten"])


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
def test_a_signal_at_any_moment_harms_nothing(stop):
    folder(*[f"{i}.mkv" for i in range(8)], size="320x180", seconds=2)
    before = contents("rec")
    chance = random.Random(4)
    for attempt in range(8):
        with started("batch rec -o out -crf", str(20 + attempt // 3)) as process:
            time.sleep(chance.uniform(0.1, 0.7))
            process.send_signal(stop)
            process.wait()
        assert stop == signal.SIGKILL or not list(Path().rglob("*.smashpost-part"))
        assert all(len(frame_times(path)) == 120 for path in Path().glob("out/[!.]*"))
    batch("-crf 22")
    assert tree() == [f"{i}.mp4" for i in range(8)] and contents("rec") == before
    assert not list(Path().rglob("*.smashpost-part"))


@pytest.mark.posix
def test_a_disk_that_fills():
    folder("a.mkv")
    make_clip("rec/long.mkv", size="320x180", seconds=3)
    for limit in (100, 5000, 60000):
        message = smashpost("batch rec -o out", code=1,
                            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))).stderr
        assert "out/long.mp4: cannot write" in message
        assert [name for name in tree() if "-resume" not in name] == (["a.mp4"] if limit == 60000 else [])
    assert batch() == {"a.mkv": "skipped", "long.mkv": "done"}
    assert "No space left" in smashpost("rec/a.mkv -f matroska /dev/full", code=1).stderr


@pytest.mark.posix
@pytest.mark.some_machines
def test_a_real_disk_that_fills_and_is_then_enlarged():
    if subprocess.run("unshare -rm mount -t tmpfs none .".split(), capture_output=True).returncode != 0:
        pytest.skip("this machine lets no one mount a private tmpfs")
    folder("a.mkv")
    make_clip("rec/long.mkv", size="320x180", seconds=3)
    before = contents("rec")
    Path("out").mkdir()
    Path("steps.sh").write_text("""mount -t tmpfs -o size=80k none out
        "$1" batch rec -o out -jobs 1 -report full.json; cp -r out full
        mount -o remount,size=9m out
        "$1" batch rec -o out -report roomy.json && cp -r out roomy""")
    assert "No space left" in run("unshare -rm sh steps.sh", BINARY).stderr
    full, roomy = ([file["status"] for file in json.loads(Path(f"{name}.json").read_text())["files"]]
                   for name in ("full", "roomy"))
    assert (full, tree("full")) == (["done", "failed"], [".long.mp4.smashpost-resume", "a.mp4"])
    assert (roomy, tree("roomy")) == (["skipped", "done"], ["a.mp4", "long.mp4"])
    assert len(frame_times("roomy/long.mp4")) == 180 and contents("rec") == before


@pytest.mark.posix
def test_a_folder_that_cannot_be_written():
    folder("a.mkv")
    Path("out").mkdir(0o555)
    as_anyone = "setpriv --bounding-set -dac_override" if os.geteuid() == 0 else ""
    for command in ("batch rec -o out", "rec/a.mkv out/a.mp4"):
        message = run(as_anyone, BINARY, command, code=1).stderr
        assert "Permission denied" in message and len(message.splitlines()) == 1 and not os.listdir("out")


def test_two_batches_share_a_folder():
    folder(*[f"{i}.mkv" for i in range(10)], "3.mp4", size="320x180")
    with started("batch rec -o out -report -") as one, started("batch rec -o out -report -") as two:
        reports = [json.loads(process.communicate()[0]) for process in (one, two)]
    assert sum(report["done"] for report in reports) == sum(report["skipped"]
                                                            for report in reports) == len(tree()) == 11
    assert all(len(frame_times(Path("out", name))) == 30 for name in tree())


@pytest.mark.posix
def test_watch_waits_out_a_pause_takes_a_remux_once_and_resumes():
    Path("rec").mkdir()
    data = make_clip("clip.mkv", "-c:a aac", seconds=2).read_bytes()
    with started("watch rec -o out -settle 0.2") as process:
        with open("rec/paused.mkv", "wb", buffering=0) as recording:
            recording.write(data[:len(data) // 2])
            shutil.copy("clip.mkv", "rec/split.mkv")
            wait_for(Path("out/split.mp4").exists)
            assert tree() == ["split.mp4"]
            recording.write(data[len(data) // 2:])
        wait_for(Path("out/paused.mp4").exists)
        process.terminate()
        assert process.wait() == 0
    assert len(frame_times("out/paused.mp4")) == 120
    written = os.stat("out/split.mp4").st_ino
    ffmpeg("-i rec/paused.mkv -c copy rec/paused.mp4")
    make_clip("rec/split.mp4")
    with started("watch rec -o out -settle 0.2 -jobs 1"):
        wait_for(Path("out/split-mp4.mp4").exists)
    assert tree() == ["paused.mp4", "split-mp4.mp4", "split.mp4"] and os.stat("out/split.mp4").st_ino == written


def test_gnu_parallel_resumes_a_run_that_was_killed(monkeypatch):
    folder("a.mkv", "b.mkv", "c.mkv")
    # The worker notes each file, and the first time that it gets b.mkv it kills parallel and itself.
    Path("worker").write_text(f"""#!/bin/bash
        [[ $* == *-list* ]] || basename "${{@: -1}}" >>started
        if [[ $* == *b.mkv && ! -e killed ]]; then touch killed; kill -KILL "${{PARALLEL_PID:?}}" $$; fi
        exec {shlex.quote(str(BINARY))} "$@"
        """)
    Path("worker").chmod(0o755)
    monkeypatch.setenv("SMASHPOST", "./worker")
    monkeypatch.setenv("PARALLEL_HOME", str(Path.cwd()))
    script = [ROOT / "scripts" / "batch-parallel.sh", "rec out --jobs 1"]
    run(*script, code=1)
    assert tree() == ["a.mp4"]
    run(*script)
    assert tree() == ["a.mp4", "b.mp4", "c.mp4"]
    assert Path("started").read_text().split() == ["a.mkv", "b.mkv", "b.mkv", "c.mkv"]


@pytest.mark.posix
def test_gnu_parallel_with_local_workers(monkeypatch):
    monkeypatch.setenv("SMASHPOST", str(BINARY))
    monkeypatch.setenv("PARALLEL_HOME", str(Path.cwd()))
    folder("a.mkv", "a.mp4", "day 2/$(touch x) {}.mkv")
    lut = Path(shutil.copy(SUNSET, "it's {} <file>.nutexb"))
    Path("machines").write_text("2/:\n")
    script = [
        ROOT / "scripts" / "batch-parallel.sh", "rec out --sshloginfile machines --", "-name {name}.mkv -lut", lut
    ]
    run(*script)
    assert len(tree()) == 3 and "day 2/$(touch x) {}.mkv" in tree() and not Path("x").exists()
    assert len(Path("out/.smashpost/parallel.log").read_text().splitlines()) == 4
    Path("rec/bad.mkv").write_text("no video")
    folder("new.mkv")
    assert "bad.mkv" in run(*script, code=1).stderr and len(tree()) == 4
