# Run by `cpack` once the files are in place: adds the kernels that need no compiler.
# `quickstart bundle` names its own in CPACK_SHARPWAVE_BUNDLED_KERNELS.
cmake_policy(VERSION 3.21)
file(GLOB_RECURSE toolchain "${CPACK_TEMPORARY_DIRECTORY}/*/toolchain")
list(FILTER toolchain INCLUDE REGEX "lib/sharpwave/toolchain$")
cmake_path(GET toolchain PARENT_PATH folder)
if(CPACK_SHARPWAVE_BUNDLED_KERNELS)
  file(REMOVE_RECURSE "${folder}/kernels")
  file(COPY "${CPACK_SHARPWAVE_BUNDLED_KERNELS}/" DESTINATION "${folder}/kernels")
  include("${CMAKE_CURRENT_LIST_DIR}/bundle.cmake")
else()
  set(ENV{SHARPWAVE_CACHE} "${CPACK_SHARPWAVE_CACHE}")
  execute_process(COMMAND "${CPACK_SHARPWAVE_BUILD}/ship_kernels" "${folder}/kernels" --general --standard
    COMMAND_ERROR_IS_FATAL ANY)
endif()
