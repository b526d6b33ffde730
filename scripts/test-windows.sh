#!/usr/bin/env bash
# Builds the Windows zip, and runs the end-to-end tests on it under Wine. Arguments go to pytest.
set -euo pipefail
cd "$(dirname "$0")/.."

if [[ -z ${SMASHPOST_WINE:-} ]]; then
  scripts/setup.sh test wine
  scripts/build-windows.sh
  SMASHPOST_WINE=1 exec xvfb-run -a scripts/test-windows.sh "$@" # Wine has no Vulkan without a display.
fi

export SMASHPOST_BUILD=$PWD/build/windows/test SMASHPOST_DATA=${SMASHPOST_DATA:-$PWD/../shared/data}
export WINEPREFIX=$SMASHPOST_BUILD/wine WINEDEBUG=-all LC_ALL=C.UTF-8
export WINEDLLOVERRIDES='mscoree=;mshtml=;winedbg.exe=' # Each of these would wait for a click.
rm -rf "$SMASHPOST_BUILD/unpacked"
mkdir -p "$WINEPREFIX"
unzip -q build/windows/smashpost-windows.zip -d "$SMASHPOST_BUILD/unpacked"
cat >"$SMASHPOST_BUILD/smashpost" <<'END'
#!/bin/sh
exec wine "${0%/*}/unpacked/smashpost/smashpost.exe" "$@"
END
chmod +x "$SMASHPOST_BUILD/smashpost"

# A server and a desktop that stay spare each run from starting its own, which would hold that run's pipes open.
wineserver --persistent
trap 'wineserver --kill' EXIT
wineboot </dev/null >/dev/null 2>&1
wine notepad </dev/null >/dev/null 2>&1 &
/usr/bin/python3 -m pytest -q -n "$(nproc)" -m 'not whole_build and not posix' -o 'testpaths=tests/e2e tests/windows' "$@"
