#!/usr/bin/env bash
# Unpacks Debian source packages, each into FOLDER/PACKAGE. One that is already there is left alone.
# Usage: scripts/debian-source.sh [--upstream] SUITE FOLDER PACKAGE...
#   SUITE        is `own` for this system's, or one such as trixie
#   --upstream   gives the authors' source alone; otherwise it always has Debian's patches, or the script fails
# It works on a private copy of the machine's package sources, so it needs no root and changes nothing.
set -euo pipefail

only=()
if [[ $1 == --upstream ]]; then
  only=(--tar-only --download-only)
  shift
fi
suite=$1
mkdir -p "$2"
folder=$(realpath "$2")
shift 2
wanted=()
for package in "$@"; do [[ -d $folder/$package ]] || wanted+=("$package"); done
((${#wanted[@]})) || exit 0

apt=$(mktemp -d "$folder/apt-XXXXXX")
trap 'rm -rf "$apt"' EXIT
mkdir -p "$apt"/{sources,lists/partial}
if [[ $suite == own ]]; then
  for file in /etc/apt/sources.list /etc/apt/sources.list.d/*.{list,sources}; do
    [[ -f $file ]] || continue
    sed -E 's/^Types:.*/Types: deb-src/; /^deb-src /d; s/^deb /deb-src /' "$file" >"$apt/sources/${file##*/}"
  done
else
  mirror=$("$(dirname "$0")/debian-mirror.sh")
  echo "deb-src [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror $suite main" >"$apt/sources/debian.list"
fi
options=(-qq -o Dir::Etc::sourcelist=/dev/null -o "Dir::Etc::sourceparts=$apt/sources" -o "Dir::State::lists=$apt/lists"
  -o "Dir::Cache=$apt")
# Other vendors' repositories often have no source. The system's own is all that is needed.
apt-get "${options[@]}" update >"$apt/log" 2>&1 || true
for package in "${wanted[@]}"; do
  download=$apt/$package
  mkdir "$download"
  if ! (cd "$download" && apt-get "${options[@]}" source "${only[@]}" --only-source "$package") >>"$apt/log" 2>&1; then
    cat "$apt/log" >&2
    echo "$0: the source of $package could not be fetched whole" >&2
    exit 1
  fi
  if ((${#only[@]})); then
    mkdir "$download/$package-upstream"
    tar -xf "$download"/*.orig.tar.?z -C "$download/$package-upstream" --strip-components 1
  fi
  mv "$download/$package"-*/ "$folder/$package"
done
