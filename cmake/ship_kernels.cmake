# Run by `cpack` once the files are in place: adds the kernels that need no compiler.
file(GLOB_RECURSE toolchain "${CPACK_TEMPORARY_DIRECTORY}/*/toolchain")
list(FILTER toolchain INCLUDE REGEX "lib/sharpwave/toolchain$")
cmake_path(GET toolchain PARENT_PATH folder)
set(ENV{SHARPWAVE_CACHE} "${CPACK_SHARPWAVE_CACHE}")
execute_process(COMMAND "${CPACK_SHARPWAVE_BUILD}/ship_kernels" "${folder}/kernels"
  COMMAND_ERROR_IS_FATAL ANY)
