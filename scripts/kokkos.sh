# shellcheck shell=bash
# Building Kokkos for users who have none. Source this file after packages.sh.
# Debian 12's binary Kokkos is serial only, so this builds the one in its Trilinos source package.

: "${deps:?}" "${jobs:?}"
readonly kokkos_source=$deps/kokkos-source

fetch_kokkos() {
  [[ -d $kokkos_source ]] && return
  have_apt || die "no Kokkos found. Install Kokkos 3.4 or later, and set Kokkos_ROOT to its prefix."
  local dir=$deps/kokkos-download origin components=main
  origin=$(distribution_source)
  [[ -n $origin ]] || die "apt lists no source for this distribution; set Kokkos_ROOT instead"
  grep -qi '^ID.*ubuntu' /etc/os-release && components="main universe"
  say "downloading Kokkos (in the Trilinos source package, about 170 MB)"
  rm -rf "$dir"
  mkdir -p "$dir/unpacked"
  echo "deb-src $(signed_by) $origin $components" >"$dir/sources.list"
  quietly "$deps/apt.log" private_apt "$dir" update
  # apt checks the archive's hash against the signed index.
  quietly "$deps/apt.log" private_apt "$dir" source --download-only --tar-only trilinos
  tar -xf "$dir"/trilinos_*.orig.tar.* -C "$dir/unpacked" --strip-components=3 \
    --wildcards --no-wildcards-match-slash '*/packages/kokkos'
  adapt_to_cuda_13 "$dir/unpacked/core/src/Cuda"
  # This name is found wrongly once the sources are joined.
  sed -i 's/ Impl::human_memory_size/ Kokkos::Impl::human_memory_size/' "$dir"/unpacked/core/src/impl/*.cpp
  mv "$dir/unpacked" "$kokkos_source"
  rm -rf "$dir"
}

# Kokkos 3.4's half type does not compile with CUDA 13, which also changed one signature.
adapt_to_cuda_13() {
  grep -qs '^#ifndef KOKKOS_IMPL_HALF_TYPE_DEFINED' "$1/Kokkos_Cuda_Half.hpp" || return 0
  sed -i 's/^#ifndef KOKKOS_IMPL_HALF_TYPE_DEFINED/#if 0/' "$1/Kokkos_Cuda_Half.hpp"
  sed -i '/cudaMemPrefetchAsync(ptr, bytes, space.cuda_device(),/{
i #if CUDART_VERSION >= 13000
i CUDA_SAFE_CALL(cudaMemPrefetchAsync(ptr, bytes,
i   cudaMemLocation{cudaMemLocationTypeDevice, space.cuda_device()}, 0, space.cuda_stream()));
i #else
n
a #endif
}' "$1/Kokkos_CudaSpace.cpp"
}

# Kokkos's name for a GPU architecture.
kokkos_architecture() {
  case $1 in
    sm_70) echo VOLTA70 ;;
    sm_75) echo TURING75 ;;
    sm_80) echo AMPERE80 ;;
    sm_86) echo AMPERE86 ;;
    gfx900) echo VEGA900 ;;
    gfx906) echo VEGA906 ;;
    gfx908) echo VEGA908 ;;
    *) die "the Kokkos built here knows sm_70, sm_75, sm_80, sm_86, gfx900, gfx906 and gfx908.
For $1, install a current Kokkos and set Kokkos_ROOT to its prefix." ;;
  esac
}

# build_kokkos PREFIX BACKEND [ARCHITECTURE]
build_kokkos() {
  local prefix=$1 backend=$2 arch=${3:-} name options
  [[ -f $prefix/complete ]] && return
  [[ -z $arch ]] || name=$(kokkos_architecture "$arch")
  fetch_kokkos
  case $backend in
    # Joined into two pieces, its sources build in a third of the time.
    openmp) options=(-DKokkos_ENABLE_OPENMP=ON -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=10) ;;
    cuda)
      options=(-DKokkos_ENABLE_CUDA=ON -DKokkos_ENABLE_CUDA_LAMBDA=ON "-DKokkos_ARCH_$name=ON"
        "-DCMAKE_CXX_COMPILER=$kokkos_source/bin/nvcc_wrapper" "-DCMAKE_CXX_FLAGS=-arch=$arch")
      ;;
    hip) options=(-DKokkos_ENABLE_HIP=ON "-DKokkos_ARCH_$name=ON" -DCMAKE_CXX_COMPILER=hipcc) ;;
  esac
  say "building Kokkos for $backend${arch:+ ($arch)} into $prefix"
  rm -rf "$prefix"
  quietly "$prefix/configure.log" cmake -S "$kokkos_source" -B "$prefix/build" -G Ninja \
    -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_STANDARD=17 -DCMAKE_POSITION_INDEPENDENT_CODE=ON \
    -DCMAKE_INSTALL_PREFIX="$prefix" "${options[@]}"
  if [[ $backend == openmp ]] && ! cmake --build "$prefix/build" -j "$jobs" >"$prefix/joined.log" 2>&1; then
    quietly "$prefix/configure.log" cmake "$prefix/build" -DCMAKE_UNITY_BUILD=OFF
  fi
  quietly "$prefix/build.log" cmake --build "$prefix/build" -j "$jobs" --target install
  rm -rf "$prefix/build"
  touch "$prefix/complete"
}

# users_kokkos BACKEND: prints the CMake folder of a Kokkos that the user has for it, if any.
users_kokkos() {
  local backend=$1 probe=$deps/kokkos-probe dir="" devices="" has=other
  rm -rf "$probe"
  cmake -S "${root:?}/cmake/probe_kokkos" -B "$probe" >"$deps/kokkos-probe.log" 2>&1 || true
  if [[ -f $probe/found ]]; then
    { read -r dir && read -r devices; } <"$probe/found"
  elif [[ -n ${Kokkos_ROOT:-} ]]; then
    die "Kokkos_ROOT=$Kokkos_ROOT holds no usable Kokkos 3.4 or later; see $deps/kokkos-probe.log"
  fi
  case ";$devices;" in
    *";CUDA;"*) has=cuda ;;
    *";HIP;"*) has=hip ;;
    *";OPENMP;"*) has=openmp ;;
    # A serial Kokkos that merely lies around would waste all cores but one.
    *) [[ -z ${Kokkos_ROOT:-} ]] || has=openmp ;;
  esac
  if [[ $has == "$backend" ]]; then
    echo "$dir"
  elif [[ -n $dir ]]; then
    say "the Kokkos in $dir is for $devices, not $backend, and is not used"
  fi
}
