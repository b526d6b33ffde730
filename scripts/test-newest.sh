#!/usr/bin/env bash
# Builds build/newest against conda-forge's newest FFmpeg and libplacebo, and runs the end-to-end tests on it.
# Usage: scripts/test-newest.sh [--build | PYTEST_ARGUMENT...]    --build runs no test.
# It needs micromamba. $FFMPEG_VERSION picks another FFmpeg.
set -euo pipefail
cd "$(dirname "$0")/.."

command -v micromamba >/dev/null || { echo "$0: micromamba is not installed" >&2; exit 1; }
scripts/setup.sh test
work=$PWD/build/newest${FFMPEG_VERSION:+-$FFMPEG_VERSION}
[[ -f $work/libraries/lib/pkgconfig/libplacebo.pc ]] ||
  micromamba create -y -q -p "$work/libraries" --override-channels -c conda-forge "ffmpeg=${FFMPEG_VERSION:-*}=gpl*" libplacebo

# These alone are taken from there, with the libraries that they share with smashpost.
mkdir -p "$work/pkgconfig"
for name in libav{format,codec,filter,util} libplacebo libhwy; do
  [[ ! -f $work/libraries/lib/pkgconfig/$name.pc ]] ||
    grep -v '\.private:' "$work/libraries/lib/pkgconfig/$name.pc" >"$work/pkgconfig/$name.pc"
done
export PKG_CONFIG_PATH=$work/pkgconfig
echo "FFmpeg $("$work/libraries/bin/ffmpeg" -version | sed -n '1s/.*version \([^ ]*\).*/\1/p')," \
  "libplacebo $(pkg-config --modversion libplacebo)"
# Speed is not tested, so it is built with the least that keeps the tests quick.
cmake -S . -B "$work" -G Ninja -DSMASHPOST_TESTS=OFF -DSMASHPOST_WERROR=ON -DCMAKE_CXX_FLAGS_RELEASE=-Og \
  -DSMASHPOST_CHECK_BUILD=ON -DCMAKE_EXE_LINKER_FLAGS="-L$work/libraries/lib -Wl,-rpath,$work/libraries/lib" >/dev/null
cmake --build "$work" --target smashpost
[[ ${1:-} != --build ]] || exit 0

export SMASHPOST_BUILD=$work SMASHPOST_DATA=${SMASHPOST_DATA:-$PWD/../shared/data} XDG_CACHE_HOME=$work/cache
export SMASHPOST_FFPROBE=$work/libraries/bin/ffprobe
/usr/bin/python3 -m pytest -q -n "$(nproc)" -m 'not whole_build' "$@"
