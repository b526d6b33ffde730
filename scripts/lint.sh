#!/usr/bin/env bash
# Checks formatting, lint and types across the tree. Run scripts/test.sh first: it needs that build.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh lint mingw
files() { git ls-files --cached --others --exclude-standard -- "$@"; }
# Takes files on stdin. .clang-tidy makes every compiler warning an error, so this is the C++ type check too.
tidy() {
  xargs -d '\n' -P "$(nproc)" -I '{}' clang-tidy --quiet --config-file=.clang-tidy '{}' "$@" 2>&1 |
    { grep -v 'warnings\? generated' || true; }
}

files '*.cpp' '*.c' '*.h' | xargs -d '\n' clang-format --dry-run --Werror
files '*.sh' .ci/run | xargs -d '\n' shellcheck
/usr/bin/python3 -m flake8
/usr/bin/python3 -m mypy --cache-dir build/mypy samples bench tools

# The Windows code is compiled by MinGW, with this system's Vulkan headers.
mapfile -t windows < <(files 'src/platform/windows/*.cpp' 'windows/*.cpp')
mkdir -p build/mingw-include
ln -sft build/mingw-include /usr/include/{vulkan,vk_video}
flags=(-std=c++20 -Wall -Wextra -Werror -Wno-missing-field-initializers -DNOMINMAX -I"$PWD/src" -isystem build/mingw-include)
x86_64-w64-mingw32-g++-posix -fsyntax-only "${flags[@]}" "${windows[@]}"
headers=$(x86_64-w64-mingw32-g++-posix -print-file-name=include)/c++
printf '%s\n' "${windows[@]}" |
  tidy -- "${flags[@]}" --target=x86_64-w64-mingw32 -isystem "$headers" -isystem "$headers/x86_64-w64-mingw32"

# A source is checked as it is compiled: inside its folder's one file, or else alone. The kernels are checked for one
# instruction set, since their source is the same for all.
cmake -S . -B build/lint -G Ninja -DSMASHPOST_CHECK_BUILD=ON >/dev/null
mapfile -t joined < <(sed -n 's|^ *"file": "\(.*/Unity/.*\)",\?$|\1|p' build/lint/compile_commands.json)
{
  ((${#joined[@]} == 0)) || printf '%s\n' "${joined[@]}"
  files '*.cpp' | grep -vxF -f <(printf '%s\n' "${windows[@]}"; sed -n "s|^#include \"$PWD/\(.*\)\"|\1|p" "${joined[@]}" /dev/null)
} | tidy -p build/lint

ffmpeg_build=$(find build/ffmpeg-work -maxdepth 2 -name config.h -printf '%h' -quit)
files '*.c' | tidy -- -Wall -Iinclude -isystem build/generated -isystem build/ffmpeg-work/source -isystem "$ffmpeg_build"
echo "Lint passed"
