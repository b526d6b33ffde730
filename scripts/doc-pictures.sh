#!/usr/bin/env bash
# Makes the pictures in docs/pictures again, from the sample clip and a real game.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh test
scripts/build.sh smashpost smashpost-studio
root=$PWD
pictures=$root/docs/pictures
sunset=$root/samples/luts/sunset.nutexb
[[ -f build/doc-pictures/depth_0001.exr ]] || samples/make_clip.py build/doc-pictures --frames 30 --linear-frames 24
mkdir -p "$pictures"
cd build/doc-pictures

smashpost() { "$root/build/smashpost" "$@" -y -loglevel error; }
ffmpeg() { command ffmpeg -nostdin -y -v error "$@"; }
# Writes the last frame of the linear clip, under the options after $3, through the filter $2, to the picture $1.
picture() {
  smashpost linear_%04d.exr -framerate 60 -ss "${start:-0.38}" "${@:3}" -c:v ffv1 -pix_fmt bgr0 frames.mkv
  ffmpeg -i frames.mkv -vf "$2" -q:v 3 -update 1 "$pictures/$1"
}
effect() { picture "$1.jpg" scale=400:-1:flags=area "${@:2}"; }
detail() { picture "$1.jpg" crop=200:112:170:225,scale=400:-1:flags=neighbor "${@:2}"; }

[[ -f evening.mkv ]] || "$root/samples/make_evening.py" evening.mkv
smashpost evening.mkv -ss 3 -frames:v 1 -lut "$root/samples/luts/handheld.nutexb" strong.png
smashpost hud evening.mkv -ss 3 -hud game mask.png
ffmpeg -i strong.png -i mask.png -lavfi hstack,scale=1440:-1 -q:v 3 "$pictures/hud.jpg"
PYTHONPATH=$root/bench /usr/bin/python3 - "$root" <<'PYTHON'
import sys
import time
from pathlib import Path

from PIL import Image
from studio_driver import opened

root = Path(sys.argv[1])
with opened(root / "build/smashpost-studio", "evening.mkv", root / "samples/luts") as studio:
    studio.wait_for_title("evening.mkv")
    studio.keys("Down", "Down", "Down", "w")
    studio.click(510, 673)
    studio.tool("xdotool", "mousemove", 700, 300)
    time.sleep(4)
    Image.fromarray(studio.screen()).save(root / "docs/pictures/studio.jpg", quality=88)
PYTHON
smashpost lut plot "$sunset" plot.png
smashpost stages linear_0001.exr -lut "$sunset" stages.png
for name in plot stages; do ffmpeg -i $name.png -vf scale=1536:-1 -pix_fmt yuvj444p -q:v 4 "$pictures/$name.jpg"; done

"$root/scripts/setup.sh" bench
clip=$(PYTHONPATH=$root/samples:$root/bench /usr/bin/python3 -c 'import openarena; print(openarena.rendered("thor"))')
edges() { ffmpeg -ss 0.3 -i "$1" -vf crop=64:48:130:90,scale=256:-1:flags=neighbor -frames:v 1 "$pictures/aa-$2.png"; }
edges "$clip/truth.mkv" truth
for mode in off fxaa smaa taa; do
  smashpost "$clip/native.mkv" -aa $mode -c:v ffv1 frames.mkv
  edges frames.mkv $mode
done
for mapper in game none unreal reinhard reinhard2 hable filmic aces uchimura lottes agx agx-punchy pbr-neutral; do
  picture "tone-$mapper.jpg" scale=240:-1:flags=area -tonemap $mapper -exposure 2 -bloom off
done
effect plain -bloom off
effect exposure -bloom off -exposure auto -exposure-key 0.06
effect pyramid -bloom pyramid -bloom-strength 2
effect glow -bloom glow -bloom-strength 1
effect dof -depth depth_%04d.exr -dof-focus 6 -dof-focal-length 85 -dof-fstop 1.8
effect pentagon -depth depth_%04d.exr -dof-focus 1 -dof-focal-length 50 -dof-fstop 1.4 -dof-bokeh pentagon \
  -bloom off
start=0.3 effect motion-blur -motion-blur -motion-blur-min 0 -motion-blur-framerate 8
effect lens -lens-distortion 0.5 -lens-dispersion 0.2 -lens-scale 0.86
effect matrix -saturation 0.3 -contrast 1.3
smashpost lut display "$root/samples/luts/night.nutexb" -size 17 look.cube
effect log-lut -log-lut look.cube -lut-strength 0.4 -tonemap aces
effect vignette -vignette 1 -vignette-size 0.3,0.25
detail sharpen -sharpen 1 -aa fxaa
detail grain -grain 0.5
effect pixelise -pixelise 12
detail shader -shader "$root/samples/shaders/scanlines.glsl"
