"""What only Windows asks of the program. scripts/test-windows.sh runs these on the zip, under Wine."""

import json
import os
import pty
import select
import shutil
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

from support import BINARY, SUNSET, fails, frame_times, make_clip, run, smashpost, wait_for
from wine import ZIP, compiled, imports_of, windows_path


def frames(*options):
    return smashpost(*options, "-f rawvideo -").stdout


def test_it_needs_nothing_that_windows_lacks():
    own = {
        "kernel32", "msvcrt", "user32", "shell32", "shlwapi", "advapi32", "bcrypt", "ole32", "gdi32", "version", "obs",
        "imm32", "oleaut32", "setupapi", "winmm"
    }
    programs = [*ZIP.rglob("*.exe"), *ZIP.rglob("*.dll")]
    for program in programs:
        assert {"kernel32"} <= set(imports_of(program)) <= own, program
    assert len(programs) >= 4 and all(path.stat().st_size > 0 for path in (ZIP / "licences").iterdir())


def test_it_starts_with_no_vulkan_loader(monkeypatch):
    assert b"vulkan 0" in smashpost("devices").stdout
    monkeypatch.setenv("WINEDLLOVERRIDES", "vulkan-1=")
    assert b"no Vulkan device" in smashpost("devices").stdout
    assert "on cpu" in smashpost(make_clip("in.mkv"), "-lut", SUNSET, "out.mp4").stderr


def test_long_names_in_any_script_with_drive_letters():
    folder = Path(*["録画 Запись 🎮" + "x" * 70] * 4)
    folder.mkdir(parents=True)
    make_clip(folder / "試合.mkv", "-c:a aac")
    lut = windows_path(shutil.copy(SUNSET, folder / "ステージ.nutexb"))
    assert len(str(lut)) > 300
    smashpost(windows_path(folder / "試合.mkv"), "-lut-at", Path(f"0={lut}"), windows_path(folder / "結果.mp4"))
    smashpost("batch", windows_path(folder / "試合.mkv"), "-lut", lut, "-o", windows_path(folder / "出力" / "新"))
    smashpost(windows_path(folder / "試合.mkv"), "-frames:v 2", windows_path(folder / "絵%d.png"))
    assert len(frame_times(folder / "結果.mp4")) == len(frame_times(folder / "出力" / "新" / "試合.mp4")) == 30
    assert smashpost(windows_path(folder / "絵%d.png"), "-f null -").stderr.count("2 frames") == 1
    smashpost("-lut", lut, "-dump-config my.conf")
    assert frames(folder / "試合.mkv", "-config my.conf") == frames(folder / "試合.mkv", "-lut", SUNSET)


def test_wildcards_and_names_that_differ_only_in_case():
    Path("rec").mkdir()
    for name in ("rec/Set.mkv", "rec/set.MP4", "rec/other.flv"):
        make_clip(name, "-c:v libx264 -c:a aac")
    for status in ("done", "skipped"):
        report = json.loads(smashpost(r"batch rec\*.mkv REC\s?t.mp4 -o out -report -").stdout)
        assert [file["status"] for file in report["files"]] == [status] * 2
    assert sorted(os.listdir("out")) == [".smashpost", "Set.mp4", "set-mp4.mp4"]
    fails(r"rec\Set.mkv -y REC\SET.MKV", naming=["never overwritten"])


@contextmanager
def held(path, access):
    """A Windows program has the file open, as a player or OBS does."""
    program = compiled(f"""#include <windows.h>
        #include <stdio.h>
        int main(void) {{
          HANDLE file = CreateFileA("{path}", {access}, FILE_SHARE_READ | FILE_SHARE_WRITE, 0, OPEN_EXISTING, 0, 0);
          puts(file == INVALID_HANDLE_VALUE ? "failed" : "open"), fflush(stdout), getchar();
        }}""")
    with subprocess.Popen(program.split(), stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        assert holder.stdout.readline().strip() == b"open"
        yield


def test_a_file_that_a_player_has_open_is_not_harmed():
    make_clip("in.mkv")
    Path("out.mp4").write_text("earlier")
    with held("out.mp4", "GENERIC_READ"):
        fails("in.mkv -y -loglevel error out.mp4", naming=["out.mp4", "another program"])
    assert Path("out.mp4").read_text() == "earlier"


def test_watch_waits_until_obs_has_closed_its_file():
    Path("rec").mkdir()
    shutil.copy(make_clip("rec/a-open.mkv"), "rec/closed.mkv")
    with held("rec/a-open.mkv", "GENERIC_WRITE"):
        watcher = subprocess.Popen([BINARY, *"watch rec -o out -settle 0.2 -jobs 1".split()])
        wait_for(Path("out/closed.mp4").exists)
        early = Path("out/a-open.mp4").exists()
    try:
        wait_for(Path("out/a-open.mp4").exists)
    finally:
        watcher.kill()
    assert not early


def test_the_console_has_a_progress_bar_and_ctrl_c_cleans_up():
    make_clip("in.mkv", "-preset ultrafast", size="1280x720", seconds=10, sound=False)
    pid, terminal = pty.fork()
    if pid == 0:
        os.execv(BINARY, [BINARY, *"in.mkv -aa taa -backend cpu out.mp4".split()])
    shown = b""
    for text, key in ((b"left", b"\x03"), (b"interrupted", b"")):
        deadline = time.time() + 60
        while text not in shown and time.time() < deadline:
            shown += os.read(terminal, 4096) if select.select([terminal], [], [], 1)[0] else b""
        assert text in shown
        os.write(terminal, key)
    assert os.waitpid(pid, 0)[1] != 0 and os.listdir() == ["in.mkv"]


def test_files_dropped_on_the_launcher():
    clip = make_clip("100% A&B 録画.mkv")
    dropped = [windows_path(clip), windows_path(ZIP / "luts/sunset.nutexb")]
    with subprocess.Popen(["wine", ZIP / "Drop LUT and recordings here.exe", *dropped]):
        try:
            wait_for(Path("100% A&B 録画-sunset.mp4").exists)
        finally:
            run("pkill -f", Path("^smashpost drop -- .*100% A&B"))  # Its window stays until Enter is pressed.
    assert len(frame_times("100% A&B 録画-sunset.mp4")) == 30
