#!/usr/bin/env bash
# Builds smashpost and regrades a generated clip with a stage LUT. The results are in build/demo.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/build.sh
[[ -f build/demo/hud.png ]] || samples/make_clip.py build/demo
set -x
build/smashpost build/demo/gameplay.mkv -lut samples/luts/sunset.nutexb -hud build/demo/hud.png -y build/demo/sunset.mp4
