#!/usr/bin/env bash
# Builds smashpost and regrades a generated recording, of menus and two matches, with a stage LUT. The results are in build/demo.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/build.sh
[[ -f build/demo/evening.mkv ]] || samples/make_evening.py build/demo/evening.mkv
set -x
build/smashpost build/demo/evening.mkv -lut samples/luts/sunset.nutexb -y build/demo/sunset.mp4
