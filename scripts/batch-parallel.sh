#!/usr/bin/env bash
# Shares a folder of recordings, or one long recording, among machines with GNU parallel. Every machine must see the
# files at the same paths.
# Usage: scripts/batch-parallel.sh INPUT_FOLDER OUTPUT_FOLDER [PARALLEL_OPTION...] [-- SMASHPOST_OPTION...]
#        scripts/batch-parallel.sh INPUT_FILE OUTPUT_FILE [PARALLEL_OPTION...] [-- SMASHPOST_OPTION...]
#   scripts/batch-parallel.sh /nas/obs /nas/graded --sshloginfile machines -- -lut /nas/stage.nutexb
# $SMASHPOST is the program to run on each machine: smashpost, if unset.
set -euo pipefail

if (($# < 2)) || [[ ! -e $1 ]]; then
  sed -n '2,7s/^# //p' "$0" >&2
  exit 2
fi
input=$(realpath -- "$1")
output=$(realpath -m -- "$2")
shift 2
parallel_options=()
while (($#)) && [[ $1 != -- ]]; do
  parallel_options+=("$1")
  shift
done
(($# == 0)) || shift

# Runs the command in the arguments, with one more word from parallel's list. The command is quoted for the worker's
# shell, and parallel's replacement strings are moved out of its way. A job that fails is tried on another machine, in
# case its own has died.
share() {
  local own=()
  while [[ $1 != -- ]]; do
    own+=("$1")
    shift
  done
  PARALLEL_SHELL=bash parallel "${own[@]}" --jobs 2 --retries 3 --workdir "$PWD" -I '<file>' "${parallel_options[@]}" \
    "$(printf '%q ' "${@:2}")<file>"
}

# Each piece keeps its own progress, so the same command resumes a run that was stopped.
if [[ ! -d $input ]]; then
  job=("${SMASHPOST:-smashpost}" "$input" -loglevel warning "$@" "$output" -piece)
  count=$("${job[@]}" plan)
  seq "$count" | share -- "${job[@]}" || exit 1
  exec "${job[@]}" join
fi

batch=("${SMASHPOST:-smashpost}" batch -root "$input" -o "$output" -jobs 1 -loglevel warning "$@")

# parallel resumes a job by its number, so a run that was stopped keeps its list, under a name made from its command.
mkdir -p "$output/.smashpost"
run=$output/.smashpost/parallel-$(printf '%s\0' "${batch[@]}" | cksum | cut -d ' ' -f 1)
if [[ ! -f $run.list ]]; then
  "${batch[@]}" -list "$input" >"$run.$$"
  mv "$run.$$" "$run.list"
fi

status=0
share --null --arg-file "$run.list" --joblog "$run.log" --resume --resume-failed -- "${batch[@]}" || status=$?

# Up to 101 counts failed jobs. The list was worked through, so the next run asks about every file afresh.
if ((status <= 101)); then
  rm -f "$run.list"
  [[ ! -f $run.log ]] || mv "$run.log" "$output/.smashpost/parallel.log"
fi
((status == 0)) || exit 1
