#!/usr/bin/env bash
# Plays an example to its end through the CLI. Takes the directory that holds the programs, and the
# name of a folder in examples/.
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

# play POOL: in real life the outcomes come from dates or a laboratory. Here they wait in a file.
play() {
  while round=$(show matchprobe round start "$1") && echo "$round" &&
    [[ $round != *"Nothing to probe"* ]]; do
    show matchprobe report "$1" --file truth.csv --pending-only
  done
  [[ $round == *"Nothing to probe"* ]]
  show matchprobe pool show "$1"
}

example=${2:-pairing}
cd "$(dirname "${BASH_SOURCE[0]}")/../examples/$example"
case $example in
  pairing)
    show matchprobe pool create evening pairs.csv --people people.csv --rounds 4
    play evening
    ;;
  kidney)
    show matchprobe pool create spring arcs.csv --people recipients.csv --rounds 3
    show matchprobe simulate --pool spring
    play spring
    ;;
esac
