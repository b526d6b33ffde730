"""Runs the OBS program itself, from a prepared profile and scene collection, with no network."""

import json
import os
import signal
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from obs_host import display


def prepare(home: Path, plugin: Path, picture: Path, size: str, settings: dict[str, object]) -> Path:
    """One scene with `picture` under the filter, recorded losslessly in RGB into `home`. Returns the collection."""
    config = home / ".config" / "obs-studio"
    width, height = size.split("x")
    graded = {
        "id": "image_source",
        "name": "Capture",
        "settings": {
            "file": str(picture)
        },
        "filters": [{
            "id": "smashpost_filter",
            "name": "Smash stage LUT",
            "settings": settings
        }]
    }
    item = {"name": "Capture", "visible": True, "align": 5, "scale": {"x": 1, "y": 1}}
    scene = {"id": "scene", "name": "Scene", "settings": {"items": [item]}}
    files = {
        "global.ini":
        "[General]\nFirstRun=true\nConfirmOnExit=false\nLastVersion=2147483647\n"
        "[Basic]\nProfile=t\nProfileDir=t\nSceneCollection=t\nSceneCollectionFile=t\n"
        "[BasicWindow]\nPreviewEnabled=false\nSysTrayEnabled=false\n",
        "basic/profiles/t/basic.ini":
        f"[General]\nName=t\n[Video]\nBaseCX={width}\nBaseCY={height}\nOutputCX={width}\n"
        f"OutputCY={height}\nFPSType=1\nFPSInt=2\nColorFormat=RGB\nColorRange=Full\n"
        f"[SimpleOutput]\nFilePath={home}\nRecQuality=Lossless\n",
        "basic/scenes/t.json":
        json.dumps({
            "name": "t",
            "current_scene": "Scene",
            "current_program_scene": "Scene",
            "sources": [graded, scene]
        }),
    }
    for name, text in files.items():
        (config / name).parent.mkdir(parents=True, exist_ok=True)
        (config / name).write_text(text)
    own = config / "plugins" / "smashpost-obs" / "bin" / "64bit"
    own.mkdir(parents=True)
    (own / plugin.name).symlink_to(plugin)
    return config / "basic" / "scenes" / "t.json"


@contextmanager
def running(home: Path, *options: str) -> Iterator[str]:
    """Yields its $DISPLAY, and then closes it as Ctrl+C does."""
    offline = ["unshare", "-rn"]
    if subprocess.run([*offline, "true"], capture_output=True).returncode != 0:
        offline = []  # This system lets no one make a network namespace.
    command = [*offline, "obs", "--multi", "--disable-updater", "--disable-missing-files-check", *options]
    with display("1280x900") as name, open(home / "obs.log", "w") as log:
        own = {"DISPLAY": name, "HOME": str(home), "XDG_CONFIG_HOME": str(home / ".config"), "QT_QPA_PLATFORM": "xcb"}
        with subprocess.Popen(command, stdout=log, stderr=log, env=os.environ | own) as obs:
            try:
                yield name
                obs.send_signal(signal.SIGINT)
                obs.wait(60)
            finally:
                obs.kill()
