#!/usr/bin/env bash
# Builds the libraries that are linked into the Windows zip or the Linux archive, from Debian's source packages.
# Usage: scripts/libraries/build.sh windows|linux [PACKAGE...]
# They go into build/SYSTEM/prefix. A package is built again only when its recipe or the toolchain changes.
set -euo pipefail
cd "$(dirname "$0")/../.."

system=${1:-}
[[ $system == windows || $system == linux ]] || { echo "Usage: $0 windows|linux [PACKAGE...]" >&2; exit 2; }
shift
root=$PWD
work=$root/build/$system
prefix=$work/prefix
export PKG_CONFIG_LIBDIR=$prefix/lib/pkgconfig
# shellcheck source=scripts/libraries/tools.sh
source scripts/libraries/tools.sh
# shellcheck source=scripts/libraries/recipes.sh
source scripts/libraries/recipes.sh
(($# == 0)) || packages=("$@")

mkdir -p "$prefix"/{include,lib/pkgconfig,licences,recipes}
for package in "${packages[@]}"; do
  recipe=$(declare -f "build_$package" && grep -v '^#' "$toolchain")
  [[ ! -f $prefix/recipes/$package || $(<"$prefix/recipes/$package") != "$recipe" ]] || continue
  echo "Building $package for ${system^}" >&2
  scratch=$work/scratch/$package
  source=$work/sources/$package
  # Some recipes change the source, so each build starts from a new copy.
  rm -rf "$scratch" "$source"
  mkdir -p "$scratch"
  if [[ -n ${installed[$package]:-} ]]; then
    install -D "/usr/share/doc/${installed[$package]}/copyright" "$source/debian/copyright"
    version=$(dpkg-query -W -f '${Version}' "${installed[$package]}")
  else
    scripts/debian-source.sh "${suites[$package]:-bookworm}" "$work/sources" "$package"
    version=$(dpkg-parsechangelog -l "$source/debian/changelog" -S Version)
  fi
  trap 'tail -n 30 "$scratch.log" >&2' ERR
  (cd "$scratch" && "build_$package") >"$scratch.log" 2>&1
  trap - ERR
  {
    printf "This is built from Debian's %s %s.\n\n" "$package" "$version"
    find "$source" -maxdepth 2 -type f \( -path "$source/debian/copyright" -o -iname "licen[cs]e*" -o -name "COPYING*" \) \
      -exec cat {} +
  } >"$prefix/licences/$package.txt"
  echo "$recipe" >"$prefix/recipes/$package"
  rm -rf "$scratch"
done
