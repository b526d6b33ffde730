"""Makes mod packs."""

import shutil
from pathlib import Path


def add_to_pack(stage, lut, form="normal", pack="pack"):
    path = Path(pack, "stage", stage, form, "lut", "color_grading_lut.nutexb")
    path.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy(lut, path)
    return path
