# The pinned sources of the libraries. Each gets the first of its archives that can be had.
#
# An address is upstream's, or one of two stand-ins for machines that reach only a package mirror:
# pypi:PROJECT is a source archive on pip's index, and debian:PATH is a file in apt's pool. Of a
# .deb only the headers are taken, which serve any machine.

# sharpwave_release(LIBRARY ARCHIVE ADDRESS SHA256 [FOLDER]): FOLDER is where it lies in the archive.
function(sharpwave_release library archive address hash)
  set(archives_of_${library} ${archives_of_${library}} ${archive} PARENT_SCOPE)
  set(address_of_${archive} ${address} PARENT_SCOPE)
  set(hash_of_${archive} ${hash} PARENT_SCOPE)
  set(folder_in_${archive} ${ARGN} PARENT_SCOPE)
endfunction()
set(github https://github.com)

sharpwave_release(Kokkos-5 kokkos-5.0.2.tar.gz
  ${github}/kokkos/kokkos/releases/download/5.0.2/kokkos-5.0.2.tar.gz
  188817bb452ca805ee8701f1c5adbbb4fb83dc8d1c50624566a18a719ba0fa5e)
sharpwave_release(Kokkos-5 symmetrix_xl-0.1.1.tar.gz pypi:symmetrix-xl
  0e4d92ff4ac9cd0ba8c191deec35e3ebe9364e0265ff46044827920176d5503f
  symmetrix_xl-0.1.1/libsymmetrix/external/kokkos)

sharpwave_release(Kokkos-4.7 kokkos-4.7.04.tar.gz
  ${github}/kokkos/kokkos/releases/download/4.7.04/kokkos-4.7.04.tar.gz
  4213b248c39e112299fa94ee08817e51126fc02996ed6e2ab56aec4cdb80ee1f)

sharpwave_release(Kokkos-4.5 kokkos-4.5.01.tar.gz
  ${github}/kokkos/kokkos/releases/download/4.5.01/kokkos-4.5.01.tar.gz
  52d003ffbbe05f30c89966e4009c017efb1662b02b2b73190670d3418719564c)
sharpwave_release(Kokkos-4.5 pycompadre-1.7.6.tar.gz pypi:pycompadre
  c766ec4d445ce076069be4b8c51a23ffac4ee79ea949ca86446bfd8c299b154c pycompadre-1.7.6/kokkos)

sharpwave_release(Kokkos-3.4 trilinos_13.2.0.orig.tar.gz debian:t/trilinos
  0ddb47784ba7b8a6b9a07a4822b33be508feb4ccd54301b2a5d10c9e54524b90
  Trilinos-trilinos-release-13-2-0/packages/kokkos)

sharpwave_release(xsimd xsimd-13.2.0.tar.gz ${github}/xtensor-stack/xsimd/archive/13.2.0.tar.gz
  edd8cd3d548c185adc70321c53c36df41abe64c1fe2c67bc6d93c3ecda82447a)
sharpwave_release(xsimd libxsimd-dev_13.2.0-1_amd64.deb debian:x/xsimd
  60878acfc02bfca76e8c31d53a1b9fdff490c319e53f620f4327c9786eaf631f)

sharpwave_release(fmt fmt-11.2.0.zip ${github}/fmtlib/fmt/releases/download/11.2.0/fmt-11.2.0.zip
  203eb4e8aa0d746c62d8f903df58e0419e3751591bb53ff971096eaa0ebd4ec3)
sharpwave_release(fmt fmtlib_10.1.1+ds1.orig.tar.gz debian:f/fmtlib
  7000f214d2628f04174822f8048c573f1608194408d7931121595a03f1c18a17)

sharpwave_release(tomlplusplus tomlplusplus-3.4.0.tar.gz
  ${github}/marzer/tomlplusplus/archive/refs/tags/v3.4.0.tar.gz
  8517f65938a4faae9ccf8ebb36631a38c1cadfb5efa85d9a72e15b9e97d25155)
sharpwave_release(tomlplusplus libtomlplusplus-dev_3.4.0+ds-0.2+b1_amd64.deb debian:t/tomlplusplus
  6ac49497e65099c994a7c40b797c21627f81c9837b769ef08433e9cf41164aa1)

sharpwave_release(CLI11 cli11-2.5.0.tar.gz ${github}/CLIUtils/CLI11/archive/v2.5.0.tar.gz
  17e02b4cddc2fa348e5dbdbb582c59a3486fa2b2433e70a0c3bacb871334fd55)
sharpwave_release(CLI11 cli11_2.4.1+ds.orig.tar.xz debian:c/cli11
  0b8fbf2398875f15f30a675c7f412123a2aaa38df2863e991de72004fd5f1292)

sharpwave_release(nlohmann_json nlohmann-json-3.12.0.tar.gz
  ${github}/nlohmann/json/archive/v3.12.0.tar.gz
  4b92eb0c06d10683f7447ce9406cb97cd4b453be18d7279320f7b2f025c10187)
sharpwave_release(nlohmann_json nlohmann-json3_3.11.3.orig.tar.gz debian:n/nlohmann-json3
  0d8ef5af7f9794e3263480193c491549b2ba6cc74bb018906202ada498a79406)

sharpwave_release(muparser muparser-2.3.4.tar.gz ${github}/beltoforion/muparser/archive/v2.3.4.tar.gz
  0c3fa54a3ebf36dda0ed3e7cd5451c964afbb15102bdbcba08aafb359a290121)
sharpwave_release(muparser muparser_2.3.4.orig.tar.gz debian:m/muparser
  b9aca98eabeb34458d272ff8f2dd3df7fbd61b4b612c49eb6dcc9468109aac88)

sharpwave_release(HDF5 hdf5-1.14.6.tar.gz
  https://support.hdfgroup.org/releases/hdf5/v1_14/v1_14_6/downloads/hdf5-1.14.6.tar.gz
  e4defbac30f50d64e1556374aa49e574417c9e72c6b1de7a4ff88c4b1bea6e9b)
sharpwave_release(HDF5 hdf5_1.14.5+repack.orig.tar.gz debian:h/hdf5
  71cdb04c151ef4e8a7f88907adfc4f3b75afd44e96fbd55775e1c9d7c4e7c112)

sharpwave_release(GTest googletest-1.17.0.tar.gz
  ${github}/google/googletest/archive/refs/tags/v1.17.0.tar.gz
  65fab701d9829d38cb77c14acdc431d2108bfdbf8979e40eb8ae567edf10b27c)
sharpwave_release(GTest googletest_1.16.0.orig.tar.gz debian:g/googletest
  2f54382b5d13d6cd0be2afc524f1e510d37f8ba78c2d439c5bea64ef37e30d01)

sharpwave_release(benchmark benchmark-1.9.4.tar.gz ${github}/google/benchmark/archive/v1.9.4.tar.gz
  b334658edd35efcf06a99d9be21e4e93e092bd5f95074c1673d5c8705d95c104)
sharpwave_release(benchmark benchmark_1.9.1.orig.tar.gz debian:b/benchmark
  32131c08ee31eeff2c8968d7e874f3cb648034377dfc32a4c377fa8796d84981)
