#!/usr/bin/env bash
# Cross-builds smashpost for 64-bit ARM into build/arm64, and runs the unit tests and the comparison with the console's
# pictures under qemu. Run it on Debian 12.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh test root arm
work=$PWD/build/arm64
root=$work/root
if [[ ! -f $root/complete ]]; then
  rm -rf "$root"
  mkdir -p "$work"
  mmdebstrap --quiet --variant=extract --architectures=arm64 --include="libc6-dev libstdc++-12-dev $(scripts/setup.sh --libraries)" \
    bookworm "$root" "$(scripts/debian-mirror.sh)"
  symlinks -cr "$root" >/dev/null # A link by a full path would lead out to this machine's own files.
  # Installing these packages would have linked their libraries one folder up.
  ln -rs "$root"/usr/lib/aarch64-linux-gnu/{blas,lapack,pulseaudio}/*.so* "$root/usr/lib/aarch64-linux-gnu"
  touch "$root/complete"
fi
cmake -S . -B "$work/smashpost" -G Ninja --toolchain "$PWD/cmake/arm64.cmake" -DSMASHPOST_WERROR="${CI:+ON}" >/dev/null
cmake --build "$work/smashpost" --target all unit_tests

export QEMU_LD_PREFIX=$root XDG_CACHE_HOME=$work/cache SMASHPOST_DATA=${SMASHPOST_DATA:-$PWD/../shared/data}
export VK_ICD_FILENAMES=$root/usr/share/vulkan/icd.d/lvp_icd.aarch64.json SMASHPOST_BUILD=$work/test
mkdir -p "$SMASHPOST_BUILD"
cat >"$SMASHPOST_BUILD/smashpost" <<'END'
#!/bin/sh
exec qemu-aarch64-static -U SMASHPOST_VALIDATE "${0%/*}/../smashpost/smashpost" "$@"
END
chmod +x "$SMASHPOST_BUILD/smashpost"

"$SMASHPOST_BUILD/smashpost" devices | grep 'cpu (NEON)'
# The two tests for leaks would count qemu's own memory and threads.
qemu-aarch64-static "$work/smashpost/unit_tests" '~[leak]'
/usr/bin/python3 -m pytest -q -n "$(nproc)" tests/e2e/test_colour.py
