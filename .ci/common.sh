# shellcheck shell=bash
# What .ci/run and .ci/full share. Source this file.
cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit
# shellcheck source=scripts/packages.sh
source scripts/packages.sh

# The builds share most of their host code, which a cache then compiles once.
export PATH=/usr/lib/ccache:$PATH CCACHE_DIR=$deps/ccache CCACHE_BASEDIR=$root
export SHARPWAVE_CACHE=$deps/kernels
export SHARPWAVE_CMAKE_OPTIONS="-DSHARPWAVE_WERROR=ON -DSHARPWAVE_BUILD_CACHE=$SHARPWAVE_CACHE"
export CI=true # so that a missing CUDA interpreter is a failure

step() { printf '\n=== %s (at %d s)\n' "$1" "$SECONDS"; }

# beside NAME COMMAND...: runs the commands in turn, whenever the others leave a core idle. They
# must install no packages, since apt serves one caller at a time.
declare -A lanes=()
beside() {
  local command script=""
  for command in "${@:2}"; do script+="echo '--- $command'; time $command; "; done
  set -m # for a process group, by which a failure elsewhere can end the lane
  nice -n 19 bash -ec "$script" </dev/null >"$deps/$1.log" 2>&1 &
  lanes[$1]=$!
  set +m
}

end_lanes() {
  local pid
  for pid in "${lanes[@]}"; do kill -- "-$pid" 2>/dev/null || true; done
}
trap end_lanes EXIT

# finish NAME: shows a lane's output, and fails if the lane does.
finish() {
  tail -n +1 -f --pid="${lanes[$1]}" "$deps/$1.log"
  wait "${lanes[$1]}"
  unset "lanes[$1]"
}
