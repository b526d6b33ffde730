#!/usr/bin/env bash
# Prints the address of the Debian mirror that this machine uses.
set -euo pipefail

# shellcheck disable=SC2016 # The field is apt's.
mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
[[ -n $mirror ]] || { echo "$0: apt knows no Debian mirror here; run apt-get update on Debian" >&2; exit 1; }
echo "$mirror"
