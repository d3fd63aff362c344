#!/usr/bin/env bash
# Tries the ways in which Matchprobe reaches a user, each from nothing. They take too long for CI.
#
#   image   Builds the Dockerfile with buildah, which needs no engine, and plays a pool in it.
#   clone   Clones the last commit, builds, installs, and plays a pool. Then does the same with its
#           package on a bare Debian.
#
# Both need root, for debootstrap.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

work=$(mktemp -d)
trap 'rm -rf --one-file-system "$work"' EXIT

buildah() {
  BUILDAH_ISOLATION=chroot command buildah --storage-driver vfs \
    --root "$work/images" --runroot "$work/run" "$@"
}

make_base_image() {
  local container
  debootstrap --variant=minbase bookworm "$work/debian" >/dev/null
  rm -f "$work"/debian/var/cache/apt/archives/*.deb "$work"/debian/var/lib/apt/lists/*_*
  container=$(buildah from scratch)
  buildah add --quiet "$container" "$work/debian" /
  buildah commit --quiet --rm "$container" base
}

# play_in CONTAINER PROGRAMS
play_in() {
  buildah run --volume "$PWD/examples:/demo/examples:ro" --volume "$PWD/scripts:/demo/scripts:ro" \
    "$1" /demo/scripts/demo.sh "$2"
}

check_image() {
  local container
  make_base_image
  buildah bud --pull-never --build-arg BASE=localhost/base --tag matchprobe .
  container=$(buildah from --pull-never localhost/matchprobe)
  [[ $(buildah run "$container" id -u) != 0 ]]
  play_in "$container" /usr/local/bin
  buildah images
}

check_clone() {
  local container
  git clone --quiet "file://$PWD" "$work/clone"
  (
    cd "$work/clone"
    cmake --preset release -DMATCHPROBE_BUILD_TESTS=OFF
    cmake --build --preset release
    cmake --install build/release --prefix "$work/prefix"
    cpack --config build/release/CPackConfig.cmake -B "$work/package"
  )
  rm -rf "$work/clone"
  scripts/demo.sh "$work/prefix/bin"

  make_base_image
  container=$(buildah from --pull-never localhost/base)
  buildah run --volume "$work/package:/package:ro" "$container" \
    sh -c 'apt-get update && apt-get install --yes --no-install-recommends /package/*.deb'
  play_in "$container" /usr/bin
}

"check_$1"
echo "The $1 plays a pool."
