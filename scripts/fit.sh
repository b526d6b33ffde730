#!/usr/bin/env bash
# Fits networks again, and rewrites their files in weights/. docs/networks.md says what each is fitted to.
# Usage: scripts/fit.sh NAME...    The names are hud-finder, hud-panel, hud-timer, hud-watcher, hud-banner,
# hud-marker, screens, stages, taa, upscale and between.
# It needs micromamba, with which it installs PyTorch in build/torch, and the Smash captures in $SMASHPOST_SMASH.
set -euo pipefail
cd "$(dirname "$0")/.."

(($#)) || { sed -n '2,5s/^# //p' "$0" >&2; exit 2; }
scripts/setup.sh fit
[[ -x build/torch/bin/python ]] ||
  micromamba create -y -q -p "$PWD/build/torch" -c conda-forge python=3.12 pytorch-cpu numpy py-opencv pillow

# The package is unpacked and not installed, since many systems drop what a package puts in /usr/share/doc.
unpack_photographs() {
  mkdir -p build/fit
  [[ -d build/fit/opencv-doc ]] || (cd build/fit && apt-get download opencv-doc && dpkg -x opencv-doc_*.deb opencv-doc)
}

export PYTHONPATH=samples:bench OMP_NUM_THREADS=1
for name in "$@"; do
  case $name in
    hud-finder | hud-timer) build/torch/bin/python tools/fit_hud.py "${name#hud-}" ;;
    hud-panel) build/torch/bin/python tools/fit_hud.py panel && build/torch/bin/python tools/fit_hud.py hits ;;
    hud-watcher | hud-banner | hud-marker) build/torch/bin/python tools/fit_graphics.py "${name#hud-}" ;;
    screens) unpack_photographs && build/torch/bin/python tools/fit_screens.py ;;
    taa) scripts/setup.sh bench && scripts/build.sh smashpost && build/torch/bin/python tools/fit_taa.py ;;
    stages | upscale | between) build/torch/bin/python "tools/fit_$name.py" ;;
    *) echo "$0: there is no network named $name" >&2; exit 2 ;;
  esac
done
