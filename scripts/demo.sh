#!/usr/bin/env bash
# Plays examples/pairing to its end through the CLI. Takes the directory that holds the programs.
set -euo pipefail

PATH=$(realpath "$1"):$PATH
data=$(mktemp -d)
matchprobed --listen 127.0.0.1:0 --data "$data" --log-level info 2>"$data/log" &
server=$!
trap 'kill "$server" 2>/dev/null; wait "$server" || true; rm -rf "$data"' EXIT

until MATCHPROBE_SERVER=$(grep -o '127\.0\.0\.1:[0-9]*' "$data/log" 2>/dev/null); do
  kill -0 "$server" 2>/dev/null || { cat "$data/log" >&2 && exit 1; }
  sleep 0.05
done
export MATCHPROBE_SERVER

show() {
  printf '\n$ %s\n' "$*"
  "$@"
}

cd "$(dirname "${BASH_SOURCE[0]}")/../examples/pairing"
show matchprobe pool create evening pairs.csv --people people.csv --rounds 4
while round=$(show matchprobe round start evening) && echo "$round" &&
  [[ $round != *"Nothing to probe"* ]]; do
  # In real life the outcomes come from the dates. Here they are waiting in a file.
  show matchprobe report evening --file truth.csv --pending-only
done
[[ $round == *"Nothing to probe"* ]]
show matchprobe pool show evening
