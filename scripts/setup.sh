#!/usr/bin/env bash
# Installs the Debian packages that are missing.
# Usage: scripts/setup.sh [GROUP...]    Groups beyond the build's own: test, lint, bench, fuzz, package, ffmpeg, codecs.
set -euo pipefail

packages=(
  build-essential cmake ninja-build pkg-config ccache
  libavformat-dev libavcodec-dev libavfilter-dev libavutil-dev libplacebo-dev libvulkan-dev mesa-vulkan-drivers
  libhwy-dev libfmt-dev libspdlog-dev libpng-dev libstb-dev libopenexr-dev libopencv-video-dev frei0r-plugins-dev
  libopencolorio-dev libeigen3-dev libxxhash-dev liblcms2-dev nlohmann-json3-dev catch2 ffmpeg python3 python3-numpy
)
for group in "$@"; do
  case $group in
    test) packages+=(python3-pytest python3-pytest-xdist vulkan-validationlayers time git parallel
      opencolorio-tools mkvtoolnix python3-pil chromium chromium-driver python3-selenium) ;;
    bench) packages+=(openarena xvfb xauth libgl1-mesa-dri python3-opencv) ;;
    fuzz) packages+=(clang "libclang-rt-dev") ;;
    package) packages+=(dpkg-dev file git) ;;
    ffmpeg) packages+=(dpkg-dev nasm patch zlib1g-dev libx264-dev) ;;
    codecs) packages+=(libx265-dev libvpx-dev libopus-dev libdav1d-dev libmp3lame-dev libvorbis-dev libfreetype-dev) ;;
    lint) packages+=(clang-format clang-tidy shellcheck flake8 mypy) ;;
    *) echo "$0: unknown group $group" >&2; exit 2 ;;
  esac
done

if ! command -v apt-get >/dev/null; then
  echo "This is not Debian, so install the equivalents of: ${packages[*]}" >&2
  exit 0
fi
missing=()
for package in "${packages[@]}"; do
  [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
done
((${#missing[@]})) || exit 0

as_root=()
((EUID == 0)) || as_root=(sudo)
echo "Installing ${missing[*]}" >&2
"${as_root[@]}" apt-get update -qq || echo "Some package lists could not be updated; trying with the rest" >&2
"${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
