#!/usr/bin/env bash
# Cross-builds build/windows/smashpost-windows.zip with MinGW-w64. The first run builds the libraries too, and keeps them.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh mingw libraries
scripts/libraries/build.sh windows
work=build/windows
cmake -S . -B $work/smashpost -G Ninja --toolchain "$PWD/cmake/mingw.cmake" -DSMASHPOST_TESTS=OFF \
  -DSMASHPOST_WERROR="${CI:+ON}" >/dev/null
cmake --build $work/smashpost
rm -rf $work/zip $work/smashpost-windows.zip
cmake --install $work/smashpost --strip --prefix $work/zip/smashpost >/dev/null
(cd $work/zip && zip -qr ../smashpost-windows.zip smashpost)
echo "Built $work/smashpost-windows.zip"
