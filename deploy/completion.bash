# shellcheck shell=bash disable=SC1090
source <("${1:-matchprobe}" completion bash)
