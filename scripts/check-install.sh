#!/usr/bin/env bash
# Checks that the last commit works once installed, with its source gone: from a clone, and from the .deb.
# Usage: scripts/check-install.sh [--system]
#   --system   install the .deb with apt, as root, and remove it after; otherwise it is unpacked into a scratch folder
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh package
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
git clone -q "file://$PWD" "$scratch/source"
cd "$scratch/source"
scripts/build.sh >/dev/null
cmake --install build --prefix "$scratch/prefix" >/dev/null
(cd build && cpack -B "$scratch" >/dev/null)
cd "$scratch"
rm -rf source _CPack_Packages
ffmpeg -v error -f lavfi -i testsrc2=s=320x180:r=60:d=0.5 -f lavfi -i sine=d=0.5 in.mkv

# Runs the headline command and builds the C example, all from what is under the prefix $1.
check() {
  local lut=$1/share/smashpost/luts/default.nutexb example=$1/share/doc/smashpost/examples flags file
  rm -rf out.mp4 example
  "$1/bin/smashpost" in.mkv -lut "$1/share/smashpost/luts/sunset.nutexb" out.mp4
  [[ $(ffprobe -v error -select_streams v -show_entries stream=nb_frames -of csv=p=0 out.mp4) == 30 ]]
  "$1/bin/smashpost" in.mkv -aa fxaa -loglevel error -f null -
  "$1/bin/smashpost-studio" -help >/dev/null
  FREI0R_PATH=$1/lib/frei0r-1 ffmpeg -v error -i in.mkv -vf "frei0r=smashpost:$lut" -f null -
  for file in "$1"/lib/*/{obs-plugins,obs-modules/plugins}/smashpost-obs.so \
    "$1"/share/{man/man1/smashpost.1,bash-completion/completions/smashpost} \
    "$1"/share/applications/smashpost-studio.desktop \
    "$1"/share/{kdenlive/effects/frei0r_smashpost.xml,mlt-7/frei0r/filter_frei0r.smashpost.yml} \
    "$1"/share/shotcut/qml/filters/smashpost/{meta,ui}.qml; do
    [[ -s $file ]] || { echo "$file is not installed" >&2; exit 1; }
  done

  read -ra flags < <(PKG_CONFIG_PATH=$1/lib/pkgconfig pkg-config --cflags --libs smashpost)
  cc -std=c99 -Wall -Werror "$example/regrade.c" "${flags[@]}" -o regrade
  [[ $(LD_LIBRARY_PATH=$1/lib ./regrade "$lut" 200 100 50) == "200 100 50" ]]
  cmake -S "$example" -B example -DCMAKE_PREFIX_PATH="$1" >/dev/null
  cmake --build example >/dev/null
  [[ $(example/regrade "$lut" 20 130 250) == "20 130 250" ]]
}

check "$scratch/prefix"
rm -rf prefix
depends=$(dpkg-deb -f smashpost_*.deb Depends)
[[ $depends == *libavformat*libplacebo* && $depends != *obs* ]]
if [[ ${1:-} == --system ]]; then
  apt-get install -y -qq ./smashpost_*.deb >/dev/null
  trap 'apt-get remove -y -qq smashpost >/dev/null; rm -rf "$scratch"' EXIT
  check /usr
else
  apt-get install --simulate -qq ./smashpost_*.deb >/dev/null
  dpkg-deb -x smashpost_*.deb unpacked
  check "$scratch/unpacked/usr"
fi
echo "Both installs work"
