#!/usr/bin/env bash
# Installs the packages that are missing, on Debian and Ubuntu. Elsewhere it lists what the build lacks, if anything.
# Usage: scripts/setup.sh [GROUP...]
#   Groups beyond the build's own: test, lint, bench, fit, fuzz, package, ffmpeg, codecs, mingw, wine, libraries,
#   root, arm.
#   With --libraries it only prints the libraries that the build needs, by their names in Debian 12.
set -euo pipefail

# Of `a|b`, the first that this release has is taken. One that ends in `|` is passed over where there is none.
libraries=(
  libavformat-dev libavcodec-dev libavfilter-dev libavutil-dev libplacebo-dev libvulkan-dev mesa-vulkan-drivers
  libhwy-dev libfmt-dev libspdlog-dev libpng-dev libstb-dev libopenexr-dev libopencv-video-dev frei0r-plugins-dev
  libopencv-features2d-dev libopencv-flann-dev
  libopencolorio-dev libeigen3-dev libxxhash-dev liblcms2-dev nlohmann-json3-dev libutfcpp-dev libwebp-dev
  'libcatch2-dev|catch2' libsdl2-dev libimgui-dev
)
if [[ ${1:-} == --libraries ]]; then
  echo "${libraries[*]##*|}"
  exit
fi
packages=(
  build-essential cmake ninja-build 'pkg-config|pkgconf' ccache "${libraries[@]}"
  libobs-dev ffmpeg python3 python3-numpy python3-pil fonts-dejavu-core
)
for group in "$@"; do
  case $group in
    test) packages+=(python3-pytest python3-pytest-xdist vulkan-validationlayers time git parallel procps
      opencolorio-tools mkvtoolnix openssh-server openssh-client 'chromium|' 'chromium-driver|'
      python3-selenium obs-studio obs-plugins melt xvfb xauth xdotool xclip python3-xlib fonts-noto-cjk
      libgl1-mesa-dri libx11-dev) ;;
    bench) packages+=(openarena xdotool xvfb xauth libgl1-mesa-dri python3-opencv obs-plugins libx11-dev) ;;
    fit) packages+=(fonts-inter fonts-roboto-unhinted fonts-lato fonts-open-sans fonts-mplus fonts-noto-color-emoji
      tuxpaint-stamps-default) ;;
    fuzz) packages+=(clang 'libclang-rt-dev|') ;;
    package) packages+=(dpkg-dev file git) ;;
    ffmpeg) packages+=(dpkg-dev nasm xz-utils zlib1g-dev libx264-dev) ;;
    codecs) packages+=(libx265-dev libvpx-dev libopus-dev libdav1d-dev libmp3lame-dev libvorbis-dev libfreetype-dev) ;;
    lint) packages+=(clang-format clang-tidy shellcheck flake8 mypy) ;;
    mingw) packages+=(g++-mingw-w64-x86-64-posix) ;;
    libraries) packages+=(dpkg-dev nasm meson python3-jinja2 xz-utils zip) ;;
    root) packages+=(mmdebstrap bubblewrap) ;;
    arm) packages+=(crossbuild-essential-arm64 qemu-user-static symlinks) ;;
    wine) packages+=(wine wine64 xvfb xauth unzip procps) ;;
    *) echo "$0: unknown group $group" >&2; exit 2 ;;
  esac
done

check_without_apt() {
  local lacking=() name
  for name in c++ cmake ninja pkg-config ffmpeg; do command -v "$name" >/dev/null || lacking+=("$name"); done
  for name in libav{format,codec,filter,util} libplacebo vulkan libhwy fmt spdlog libpng OpenEXR OpenColorIO eigen3 \
    libxxhash lcms2 libwebpdemux nlohmann_json; do
    pkg-config --exists "$name" 2>/dev/null || lacking+=("$name")
  done
  for name in frei0r.h utf8cpp/utf8.h stb/stb_image.h opencv4/opencv2/{video/tracking,features2d,flann}.hpp; do
    c++ -M -MG -x c++ - <<<"#include <$name>" 2>/dev/null | grep -q "/$name" || lacking+=("$name")
  done
  /usr/bin/python3 -c 'import numpy' 2>/dev/null || lacking+=("NumPy")
  /usr/bin/python3 -c 'from PIL import ImageFont; ImageFont.truetype("DejaVuSans-Bold.ttf")' 2>/dev/null ||
    lacking+=("Pillow" "DejaVu Sans")
  ((${#lacking[@]})) || return 0
  echo "Install these, with their headers, and run this again: ${lacking[*]}" >&2
  echo "On Debian, all that is needed is in: ${packages[*]}" >&2
  return 1
}

is_installed() { [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null) == installed* ]]; }
is_offered() { [[ $(LC_ALL=C apt-cache policy "$1" 2>/dev/null) == *"Candidate: "[0-9]* ]]; }

# Prints the first of `a|b` for which the test $1 holds.
first_that() {
  local name
  for name in ${2//|/ }; do
    if "$1" "$name"; then echo "$name"; return; fi
  done
  return 1
}

if ! command -v apt-get >/dev/null; then
  check_without_apt
  exit
fi
missing=()
for choice in "${packages[@]}"; do
  first_that is_installed "$choice" >/dev/null || missing+=("$choice")
done
((${#missing[@]})) || exit 0

as_root=()
((EUID == 0)) || as_root=(sudo)
"${as_root[@]}" apt-get update -qq || echo "Some package lists could not be updated; trying with the rest" >&2
names=()
for choice in "${missing[@]}"; do
  if [[ $choice != *'|'* ]]; then
    names+=("$choice")
  elif name=$(first_that is_offered "$choice"); then
    names+=("$name")
  elif [[ $choice != *'|' ]]; then
    echo "This release has no package ${choice//|/ or }" >&2
    exit 1
  fi
done
((${#names[@]})) || exit 0
echo "Installing ${names[*]}" >&2
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${names[@]}" >&2
