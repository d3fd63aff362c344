#!/usr/bin/env bash
# Tries the ways in which Matchprobe reaches a user, each from nothing. They take too long for CI.
#
#   image   Builds the Dockerfile with buildah, which needs no engine, and follows the guides in it.
#   clone   Clones the last commit and follows the guides in it. Then does the same with its package
#           on a bare Debian.
#
# Both need root, for debootstrap, and the ports 50051 and 8080 of loopback to be free.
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
  # Behind a proxy, npm needs the authorities that this machine has been told to trust.
  if [[ -d /usr/local/share/ca-certificates ]]; then
    cp -rL /usr/local/share/ca-certificates "$work/debian/usr/local/share/"
  fi
  container=$(buildah from scratch)
  buildah add --quiet "$container" "$work/debian" /
  buildah commit --quiet --rm "$container" base
}

# guides HEADING: a script of that section of docs/start.md, and then of every guide. It leaves out
# what needs a person: the keys of `run`, and the sheets that they fill in.
guides() {
  local guide
  cat <<'END'
set -ex
trap 'kill %1; wait' EXIT
END
  sed -n "/^## $1/,/^## /p" docs/start.md | commands
  for guide in dating dating-apps kidney-exchange pairing market packing; do
    commands <"docs/$guide.md" | grep -Ev '^matchprobe run |--file (round|cards).csv'
  done
}

commands() {
  awk '/^```/ { kind = substr($0, 4); next } kind == "sh" || (kind == "console" && sub(/^\$ /, ""))'
}

check_image() {
  local container
  make_base_image
  buildah bud --pull-never --build-arg BASE=localhost/base --tag matchprobe .
  container=$(buildah from --pull-never localhost/matchprobe)
  [[ $(buildah run "$container" id -u) != 0 ]]
  buildah run "$container" bash -c "$(guides 'From the image')"
  buildah images
}

check_clone() {
  local container
  git clone --quiet "file://$PWD" "$work/clone"
  (
    cd "$work/clone"
    bash -c "$(guides 'From a clone')"
    cpack --config build/release/CPackConfig.cmake -B "$work/package"
  )
  rm -rf "$work/clone"

  make_base_image
  container=$(buildah from --pull-never localhost/base)
  buildah run --volume "$work/package:/package:ro" "$container" \
    sh -c 'apt-get update && apt-get install --yes --no-install-recommends /package/*.deb'
  buildah run --workingdir /root "$container" bash -c "$(guides 'From the Debian package')"
}

"check_$1"
echo "The guides work with the $1."
