# shellcheck shell=bash
# Getting Debian packages: onto the system, or into a private folder. Source this file.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
deps=$root/.deps
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}
# shellcheck disable=SC2034 # used by the scripts that source this one
readonly root deps jobs

say() { printf 'quickstart: %s\n' "$*" >&2; }

die() {
  say "$@"
  exit 4
}

have() { command -v "$1" >/dev/null 2>&1; }

have_apt() { have apt-get && have dpkg-query; }

# quietly LOG COMMAND...: keeps the command's output in LOG, and shows it only on failure.
quietly() {
  local log=$1
  shift
  mkdir -p "$(dirname "$log")"
  "$@" >"$log" 2>&1 || {
    tail -n 40 "$log" >&2
    say "that failed; the whole output is in $log"
    return 4
  }
}

# need_packages NAME...: installs those that are missing. Without apt it does nothing, and the
# step that lacks something says so.
need_packages() {
  have_apt || return 0
  local name missing=() as_root=()
  for name in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$name" 2>/dev/null) == installed* ]] ||
      missing+=("$name")
  done
  ((${#missing[@]})) || return 0
  if ((EUID != 0)); then
    have sudo || die "these packages are missing and there is no sudo; ask an administrator to run:
  apt-get install ${missing[*]}
or, if you have them from elsewhere, build with plain CMake (docs/building.md)"
    as_root=(sudo)
  fi
  say "installing with ${as_root[*]:+sudo }apt-get: ${missing[*]}"
  # One unreachable third-party source fails the update, though the install may well succeed.
  "${as_root[@]}" apt-get update -qq >/dev/null 2>&1 || true
  quietly "$deps/apt.log" "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y --no-install-recommends "${missing[@]}"
}

# The mirror and suite from which this machine takes its own distribution.
distribution_source() {
  local codename
  # shellcheck disable=SC1091
  codename=$(. /etc/os-release && echo "$VERSION_CODENAME")
  # shellcheck disable=SC2016
  apt-get indextargets --no-release-info --format '$(REPO_URI) $(RELEASE)' |
    awk -v suite="$codename" '$2 == suite && !found { print; found = 1 }'
}

# private_apt DIR ARGUMENT...: apt-get on DIR/sources.list, leaving the system's set-up alone.
private_apt() {
  local dir=$1
  shift
  mkdir -p "$dir/lists/partial" "$dir/cache"
  (cd "$dir" && apt-get -o Dir::Etc::sourcelist="$dir/sources.list" -o Dir::Etc::sourceparts=- \
    -o Dir::State::lists="$dir/lists" -o Dir::Cache="$dir/cache" "$@")
}

# The option that makes apt check a private source against the distribution's own keys.
signed_by() {
  local keyring
  for keyring in /usr/share/keyrings/{ubuntu,debian}-archive-keyring.gpg; do
    if [[ -f $keyring ]]; then
      echo "[signed-by=$keyring]"
      return
    fi
  done
}

# python_environment DIR PACKAGE...: a private Python environment holding these PyPI packages.
python_environment() {
  local dir=$1 python=python3
  shift
  [[ -f $dir/packages && $(<"$dir/packages") == "$*" ]] && return
  need_packages python3-venv python3-dev
  have_apt && python=/usr/bin/python3
  say "installing into $dir: $*"
  "$python" -m venv --clear "$dir" || return
  quietly "$dir/pip.log" "$dir/bin/pip" install --no-cache-dir "$@" || return
  echo "$*" >"$dir/packages"
}
