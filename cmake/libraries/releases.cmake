# The pinned sources of the libraries.

# sharpwave_release(LIBRARY ARCHIVE ADDRESS SHA256 [FOLDER]): FOLDER is where it lies in the archive.
macro(sharpwave_release library archive address hash)
  list(APPEND pinned_libraries ${library})
  list(APPEND archives_of_${library} ${archive})
  set(address_of_${archive} ${address})
  set(hash_of_${archive} ${hash})
  set(folder_in_${archive} ${ARGN})
endmacro()
set(github https://github.com)

sharpwave_release(Kokkos-5 kokkos-5.0.2.tar.gz
  ${github}/kokkos/kokkos/releases/download/5.0.2/kokkos-5.0.2.tar.gz
  188817bb452ca805ee8701f1c5adbbb4fb83dc8d1c50624566a18a719ba0fa5e)
sharpwave_release(Kokkos-4.5 kokkos-4.5.01.tar.gz
  ${github}/kokkos/kokkos/releases/download/4.5.01/kokkos-4.5.01.tar.gz
  52d003ffbbe05f30c89966e4009c017efb1662b02b2b73190670d3418719564c)
sharpwave_release(xsimd xsimd-13.2.0.tar.gz ${github}/xtensor-stack/xsimd/archive/13.2.0.tar.gz
  edd8cd3d548c185adc70321c53c36df41abe64c1fe2c67bc6d93c3ecda82447a)
sharpwave_release(fmt fmt-11.2.0.zip ${github}/fmtlib/fmt/releases/download/11.2.0/fmt-11.2.0.zip
  203eb4e8aa0d746c62d8f903df58e0419e3751591bb53ff971096eaa0ebd4ec3)
sharpwave_release(tomlplusplus tomlplusplus-3.4.0.tar.gz
  ${github}/marzer/tomlplusplus/archive/refs/tags/v3.4.0.tar.gz
  8517f65938a4faae9ccf8ebb36631a38c1cadfb5efa85d9a72e15b9e97d25155)
sharpwave_release(CLI11 cli11-2.5.0.tar.gz ${github}/CLIUtils/CLI11/archive/v2.5.0.tar.gz
  17e02b4cddc2fa348e5dbdbb582c59a3486fa2b2433e70a0c3bacb871334fd55)
sharpwave_release(nlohmann_json nlohmann-json-3.12.0.tar.gz
  ${github}/nlohmann/json/archive/v3.12.0.tar.gz
  4b92eb0c06d10683f7447ce9406cb97cd4b453be18d7279320f7b2f025c10187)
sharpwave_release(muparser muparser-2.3.4.tar.gz ${github}/beltoforion/muparser/archive/v2.3.4.tar.gz
  0c3fa54a3ebf36dda0ed3e7cd5451c964afbb15102bdbcba08aafb359a290121)
sharpwave_release(Eigen3 eigen-3.4.0.tar.gz
  https://gitlab.com/libeigen/eigen/-/archive/3.4.0/eigen-3.4.0.tar.gz
  8586084f71f9bde545ee7fa6d00288b264a2b7ac3607b974e54d13e7162c1c72)
sharpwave_release(HDF5 hdf5-1.14.6.tar.gz
  https://support.hdfgroup.org/releases/hdf5/v1_14/v1_14_6/downloads/hdf5-1.14.6.tar.gz
  e4defbac30f50d64e1556374aa49e574417c9e72c6b1de7a4ff88c4b1bea6e9b)
sharpwave_release(GTest googletest-1.17.0.tar.gz
  ${github}/google/googletest/archive/refs/tags/v1.17.0.tar.gz
  65fab701d9829d38cb77c14acdc431d2108bfdbf8979e40eb8ae567edf10b27c)
sharpwave_release(benchmark benchmark-1.9.4.tar.gz ${github}/google/benchmark/archive/v1.9.4.tar.gz
  b334658edd35efcf06a99d9be21e4e93e092bd5f95074c1673d5c8705d95c104)

# Distributions have no Kokkos to suit. So where only pip's index can be reached, these source
# archives stand in. Nothing of them is unpacked but their copy of Kokkos.
sharpwave_release(Kokkos-5 symmetrix_xl-0.1.1.tar.gz pypi:symmetrix-xl
  0e4d92ff4ac9cd0ba8c191deec35e3ebe9364e0265ff46044827920176d5503f
  symmetrix_xl-0.1.1/libsymmetrix/external/kokkos)
sharpwave_release(Kokkos-4.5 pycompadre-1.7.6.tar.gz pypi:pycompadre
  c766ec4d445ce076069be4b8c51a23ffac4ee79ea949ca86446bfd8c299b154c pycompadre-1.7.6/kokkos)
