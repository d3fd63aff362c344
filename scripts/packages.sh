# shellcheck shell=bash
# Installs the Debian packages that deploy/packages/ lists. Source it from the project's root.

is_debian_12() {
  grep -qx 'ID=debian' /etc/os-release 2>/dev/null && grep -qx 'VERSION_ID="12"' /etc/os-release
}

# install_packages PACKAGE...
install_packages() {
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  if ! is_debian_12; then
    echo "This is not Debian 12, so nothing is installed for you. You need the equivalents of:" >&2
    echo "  ${missing[*]}" >&2
    return 0
  fi
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "There is no sudo. As root, run: apt-get install ${missing[*]}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq --yes --no-install-recommends "${missing[@]}" >/dev/null
}

# need_packages LIST...
need_packages() {
  local list packages=()
  for list in "$@"; do
    mapfile -t -O "${#packages[@]}" packages <"deploy/packages/$list.txt"
  done
  install_packages "${packages[@]}"
}

# Any Node.js from version 18 on will do, so one that is there already is kept.
need_node() {
  command -v npm >/dev/null || install_packages npm
}
