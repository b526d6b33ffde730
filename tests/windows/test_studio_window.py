"""The zip's studio, opened under Wine on the screen that scripts/test-windows.sh provides."""

import os
import subprocess
from pathlib import Path

from studio_driver import Studio
from support import SUNSET, max_error, noise, read_image, run, smashpost, write_image
from wine import ZIP, windows_path

STUDIO = ZIP / "smashpost-studio.exe"


def test_it_opens_no_console():
    assert b"(Windows GUI)" in run("x86_64-w64-mingw32-objdump -p", STUDIO).stdout


def test_it_shows_and_exports_what_the_command_writes():
    shot = write_image("対戦.png", noise(90, 160))
    smashpost(shot, "-lut", SUNSET, "expected.png")
    expected = read_image("expected.png")
    size = tuple(map(int, run("xdotool getdisplaygeometry").stdout.split()))
    with subprocess.Popen(["wine", STUDIO, windows_path(shot), windows_path(SUNSET)], text=True) as process:
        try:
            studio = Studio(process, os.environ, size)
            studio.wait_for_title("対戦.png")
            studio.click(size[0] // 2, size[1] // 2)
            studio.keys("1")
            studio.wait_until(lambda: studio.shows(expected))
            studio.keys("ctrl+f")
            studio.wait_for_title("Export")
            studio.keys("Return")
            studio.wait_until(lambda: Path("対戦-sunset.png").exists() and "Exporting" not in studio.title())
            studio.keys("ctrl+q")
            assert process.wait(60) == 0
        finally:
            process.kill()
    assert max_error(read_image("対戦-sunset.png"), expected) == 0
