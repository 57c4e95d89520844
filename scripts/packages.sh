# shellcheck shell=bash
# Getting Debian packages: onto the system, or into a private folder. Source this file.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
deps=$root/.deps
# Not all the node's cores, but this job's, and at most eight: a login node is shared.
jobs=$(env -u OMP_NUM_THREADS nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$((jobs < 8 ? jobs : 8))}
library_packages=(g++ cmake ninja-build libhdf5-dev libtomlplusplus-dev
  libmuparser-dev libcli11-dev libfmt-dev nlohmann-json3-dev libxsimd-dev libeigen3-dev libgtest-dev
  libgmock-dev libbenchmark-dev libdw-dev)
hip_packages=(hipcc libamdhip64-dev rocm-device-libs)
python_packages=(nanobind numpy xarray h5py matplotlib tqdm cloudpickle tomli-w pytest)
# shellcheck disable=SC2034 # used by the scripts that source this one
readonly root deps jobs library_packages hip_packages python_packages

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

# Whether packages can be installed. sudo is tried only for those whom it will serve: on a cluster, a
# refusal is reported to the administrators.
can_install() {
  have_apt || return 1
  ((EUID != 0)) || return 0
  have sudo || return 1
  if [[ " $(id -Gn 2>/dev/null) " =~ \ (sudo|admin|wheel)\  && -t 0 ]]; then return 0; fi
  sudo -n -l apt-get >/dev/null 2>&1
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
  can_install || die "these packages are missing; ask an administrator to run:
  apt-get install ${missing[*]}"
  ((EUID == 0)) || as_root=(sudo)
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

# unpack_package NAME DIR: unpacks a package of the distribution, which needs no root.
unpack_package() {
  have_apt || return
  local dir=$2 own
  own=(-o Dir::State::lists="$dir/lists" -o Dir::Cache="$dir/cache")
  say "unpacking $1 into $dir"
  mkdir -p "$dir/lists/partial" "$dir/cache"
  apt-get "${own[@]}" update >/dev/null 2>&1 || true
  (cd "$dir/cache" && quietly "$dir/apt.log" apt-get "${own[@]}" download "$1") || return
  dpkg-deb -x "$dir/cache/$1"_*.deb "$dir" && rm -rf "$dir/lists" "$dir/cache"
}

# python_environment DIR PACKAGE...: a private Python environment holding these PyPI packages.
python_environment() {
  local dir=$1 python=python3
  shift
  [[ -f $dir/packages && $(<"$dir/packages") == "$*" ]] && return
  if can_install; then need_packages python3-venv python3-dev && python=/usr/bin/python3; fi
  say "installing into $dir: $*"
  "$python" -m venv --clear "$dir" || return
  quietly "$dir/pip.log" "$dir/bin/pip" install --no-cache-dir "$@" || return
  echo "$*" >"$dir/packages"
}
