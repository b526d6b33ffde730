#!/usr/bin/env bash
# Builds build/linux/smashpost-linux.tar.xz, which runs from any folder on this system and on later ones. Run it on Debian
# 12. The first run builds the libraries too, and keeps them.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh libraries
scripts/libraries/build.sh linux
work=build/linux
export PKG_CONFIG_LIBDIR=$PWD/$work/prefix/lib/pkgconfig
cmake -S . -B $work/smashpost -G Ninja --toolchain "$PWD/cmake/portable.cmake" -DSMASHPOST_TESTS=OFF \
  -DSMASHPOST_WERROR="${CI:+ON}" >/dev/null
cmake --build $work/smashpost
rm -rf $work/archive $work/smashpost-linux.tar.xz
cmake --install $work/smashpost --strip --prefix $work/archive/smashpost >/dev/null
# The programs share most of their code, which so large a dictionary stores only once.
tar -C $work/archive --owner=0 --group=0 -c smashpost | xz --x86 --lzma2=preset=6,dict=128MiB >$work/smashpost-linux.tar.xz
echo "Built $work/smashpost-linux.tar.xz"
