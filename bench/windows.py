"""The Windows build."""

import os

import footage
from measure import DISCARD, ROOT, SMASHPOST, Report, run, seconds


def under_wine(report: Report) -> None:
    """The Windows build's regrade under Wine, beside the Linux build's. Run scripts/test-windows.sh first."""
    test = ROOT / "build" / "windows" / "test"
    if not (test / "smashpost").exists():
        print("\nThe Windows build is not measured: run scripts/test-windows.sh first")
        return
    os.environ.update(WINEPREFIX=str(test / "wine"), WINEDEBUG="-all")
    job = [footage.game(), "-lut", footage.STAGE_LUT, "-backend", "cpu"]
    run(["wineserver", "--persistent"])
    try:
        report.speed_table()
        for name, output in (("`-lut`", DISCARD), ("`-lut`, to H.264", ["-frames:v", "120", "wine.mp4"])):
            windows = seconds([str(test / "smashpost"), *SMASHPOST[1:], *job, *output], runs=5)
            linux = seconds([*SMASHPOST, *job, *output], runs=5)
            report.speed(name, footage.FRAMES if output == DISCARD else 120, windows, linux, 0.8)
    finally:
        run(["wineserver", "--kill"])
