# Makes a package into a bundle, which needs nothing of the machine that built it. `folder` is its
# lib/sharpwave, and `toolchain` the note there.
cmake_path(SET home NORMALIZE "${folder}/../..")

# The program, behind a script that chooses its C library.
file(MAKE_DIRECTORY "${home}/libexec" "${folder}/libraries" "${folder}/system")
file(COPY_FILE "${CPACK_SHARPWAVE_BUILD}/sharpwave_bundled" "${home}/libexec/sharpwave")
file(COPY_FILE "${CMAKE_CURRENT_LIST_DIR}/bundle_launcher" "${home}/bin/sharpwave")

# Drivers, ROCm and MPI belong to the node's hardware, and so stay the node's own.
string(REPLACE ":" ";" searched "$ENV{LD_LIBRARY_PATH}")
file(GET_RUNTIME_DEPENDENCIES EXECUTABLES "${CPACK_SHARPWAVE_BUILD}/sharpwave"
  RESOLVED_DEPENDENCIES_VAR libraries UNRESOLVED_DEPENDENCIES_VAR missing CONFLICTING_DEPENDENCIES_PREFIX twice
  DIRECTORIES ${searched}
  PRE_EXCLUDE_REGEXES "^lib(cuda|amdhip64|hsa-runtime64|mpi[a-z_0-9]*|open-(pal|rte))\\.")
if(missing)
  message(FATAL_ERROR "The program needs libraries that cannot be found: ${missing}")
endif()
foreach(name IN LISTS twice_FILENAMES)
  list(GET twice_${name} 0 first)
  list(APPEND libraries "${first}")
endforeach()

foreach(library IN LISTS libraries)
  cmake_path(GET library FILENAME name)
  if(name MATCHES "^libc\\.so") # a GPU's driver may ask for these parts of it
    cmake_path(GET library PARENT_PATH place)
    file(GLOB parts "${place}/libdl.so.[0-9]" "${place}/libpthread.so.[0-9]" "${place}/librt.so.[0-9]")
  endif()
endforeach()
foreach(library IN LISTS libraries parts)
  cmake_path(GET library FILENAME name)
  if(name MATCHES "^ld-linux|^ld64")
    set(copy "${home}/libexec/loader")
  elseif(name MATCHES "^lib(c|m|mvec|dl|pthread|rt|resolv|stdc\\+\\+|gcc_s)\\.so")
    set(copy "${folder}/system/${name}")
  else()
    set(copy "${folder}/libraries/${name}")
  endif()
  file(REAL_PATH "${library}" library)
  file(COPY_FILE "${library}" "${copy}")
endforeach()

# Further kernels take the node's compiler, and the headers here. Its toolkit brings its own.
file(STRINGS "${toolchain}" lines)
file(COPY "${CPACK_SHARPWAVE_XSIMD}/xsimd" DESTINATION "${folder}/headers")
set(text "include @HOME@/lib/sharpwave/headers\n")
foreach(line IN LISTS lines)
  if(line MATCHES "^include (/.*)")
    if(EXISTS "${CMAKE_MATCH_1}/KokkosCore_config.h")
      file(COPY "${CMAKE_MATCH_1}/" DESTINATION "${folder}/headers" FOLLOW_SYMLINK_CHAIN)
    endif()
    continue()
  elseif(line MATCHES "^warnings") # another compiler has others
    continue()
  elseif(line MATCHES "^compiler (/.*/nvcc_wrapper)$")
    file(COPY "${CMAKE_MATCH_1}" DESTINATION "${folder}" FOLLOW_SYMLINK_CHAIN)
    set(line "compiler @HOME@/lib/sharpwave/nvcc_wrapper")
  elseif(line MATCHES "^((host_)?compiler) /")
    set(line "${CMAKE_MATCH_1} ${CPACK_SHARPWAVE_COMPILER}")
  endif()
  string(APPEND text "${line}\n")
endforeach()
file(WRITE "${toolchain}" "${text}")
