# Looking for a library on the machine, and building it from its pinned source.

# The CMake folders of a package that the machine has, the preferred one first. Asking for a version
# that no one has makes CMake list them all and load none.
function(sharpwave_installed result name least_version)
  string(TOUPPER ${name} upper) # as modules often spell it
  set(any_${name}_ROOT ${${name}_ROOT} $ENV{${name}_ROOT} $ENV{${name}_DIR} $ENV{${upper}_ROOT})
  cmake_path(IS_PREFIX SHARPWAVE_DEPS "${${name}_DIR}" is_ours)
  if(${name}_DIR AND NOT is_ours)
    list(PREPEND any_${name}_ROOT ${${name}_DIR})
  endif()
  find_package(any_${name} 9999 EXACT CONFIG QUIET NAMES ${name} NO_CMAKE_PACKAGE_REGISTRY)
  unset(any_${name}_DIR CACHE)
  set(folders "")
  foreach(file version IN ZIP_LISTS any_${name}_CONSIDERED_CONFIGS any_${name}_CONSIDERED_VERSIONS)
    cmake_path(GET file PARENT_PATH folder)
    if(version STREQUAL "unknown" OR version VERSION_GREATER_EQUAL least_version)
      list(APPEND folders ${folder})
    else()
      message(STATUS "The ${name} ${version} in ${folder} is older than ${least_version}, and is not used")
    endif()
  endforeach()
  list(REMOVE_DUPLICATES folders)
  set(${result} "${folders}" PARENT_SCOPE)
endfunction()

# Unpacks the library's part of `archive_file` as the folder `to`.
function(sharpwave_unpack archive archive_file to)
  file(REMOVE_RECURSE ${to} ${to}.part)
  if(archive MATCHES "\\.deb$")
    sharpwave_unpack_deb(${archive_file} ${to}.part)
    set(top ${to}.part/usr)
  elseif(folder_in_${archive})
    file(ARCHIVE_EXTRACT INPUT ${archive_file} DESTINATION ${to}.part PATTERNS ${folder_in_${archive}})
    set(top ${to}.part/${folder_in_${archive}})
  else()
    file(ARCHIVE_EXTRACT INPUT ${archive_file} DESTINATION ${to}.part)
    file(GLOB top ${to}.part/*/CMakeLists.txt)
    cmake_path(GET top PARENT_PATH top)
  endif()
  file(RENAME ${top} ${to})
  file(REMOVE_RECURSE ${to}.part)
endfunction()

function(sharpwave_run_logged log)
  execute_process(COMMAND ${ARGN} OUTPUT_FILE ${log} ERROR_FILE ${log} RESULT_VARIABLE code)
  if(NOT code EQUAL 0)
    file(READ ${log} text)
    string(REGEX MATCHALL "[^\n]*([Ee]rror|fatal)[^\n]*\n[^\n]*\n?[^\n]*" errors "${text}")
    list(JOIN errors "\n" errors)
    string(SUBSTRING "${errors}" 0 2000 errors)
    string(REPLACE "\n" "\n  " errors "${errors}")
    message(FATAL_ERROR "That failed, and the whole output is in\n  ${log}\n  ${errors}")
  endif()
endfunction()

# Builds PREFIX/source with the options that follow, and installs it in PREFIX.
function(sharpwave_compile_library prefix is_joined)
  set(options ${ARGN})
  foreach(setting MAKE_PROGRAM C_COMPILER CXX_COMPILER TOOLCHAIN_FILE OSX_ARCHITECTURES)
    if(CMAKE_${setting})
      list(APPEND options -DCMAKE_${setting}=${CMAKE_${setting}})
    endif()
  endforeach()
  set(configure ${CMAKE_COMMAND} -S ${prefix}/source -B ${prefix}/build -G ${CMAKE_GENERATOR}
    -DCMAKE_INSTALL_PREFIX=${prefix} -DCMAKE_UNITY_BUILD_BATCH_SIZE=10 ${options})
  set(jobs $ENV{CMAKE_BUILD_PARALLEL_LEVEL})
  if(NOT jobs)
    cmake_host_system_information(RESULT jobs QUERY NUMBER_OF_LOGICAL_CORES)
    if(jobs GREATER 8) # a login node is shared
      set(jobs 8)
    endif()
  endif()
  set(install ${CMAKE_COMMAND} --build ${prefix}/build -j ${jobs} --config Release --target install)
  set(code 1)
  if(is_joined)
    sharpwave_run_logged(${prefix}/configure.log ${configure} -DCMAKE_UNITY_BUILD=ON)
    execute_process(COMMAND ${install} RESULT_VARIABLE code OUTPUT_QUIET ERROR_QUIET)
  endif()
  if(NOT code EQUAL 0)
    sharpwave_run_logged(${prefix}/configure.log ${configure} -DCMAKE_UNITY_BUILD=OFF)
    sharpwave_run_logged(${prefix}/build.log ${install})
  endif()
endfunction()

# A library of headers alone needs no more than this, whatever kind of archive it came in.
function(sharpwave_install_headers name target archive prefix)
  file(RENAME ${prefix}/source/include ${prefix}/include)
  string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version ${archive})
  file(CONFIGURE OUTPUT ${prefix}/lib/cmake/${name}/${name}Config.cmake @ONLY CONTENT [[
get_filename_component(@name@_INCLUDE_DIRS "${CMAKE_CURRENT_LIST_DIR}/../../../include" ABSOLUTE)
set(@name@_VERSION @version@)
if(NOT TARGET @target@)
  add_library(@target@ INTERFACE IMPORTED)
  target_include_directories(@target@ INTERFACE "${@name@_INCLUDE_DIRS}")
endif()
]])
endfunction()

# sharpwave_build(NAME ...): builds a library unless it was built before, and sets NAME_prefix.
#   ARCHIVES ...     those to choose from, if not all of its own
#   OPTIONS ...      for its CMake
#   MORE_OPTIONS f   is called with the source's folder, and appends to `options`
#   JOINED           first tries its sources in a few large pieces, which takes a third of the time
#   HEADERS target   it has only headers, and this is its CMake target
#   LABEL text       goes into the name of its folder
function(sharpwave_build name)
  cmake_parse_arguments(PARSE_ARGV 1 given "JOINED" "HEADERS;LABEL;MORE_OPTIONS" "ARCHIVES;OPTIONS")
  if(NOT given_ARCHIVES)
    set(given_ARCHIVES ${archives_of_${name}})
  endif()
  # Some of these projects ask for a CMake older than version 4 accepts.
  set(options ${given_OPTIONS} -DCMAKE_BUILD_TYPE=Release -DBUILD_SHARED_LIBS=OFF -DBUILD_TESTING=OFF
    -DCMAKE_POSITION_INDEPENDENT_CODE=ON -DCMAKE_INSTALL_LIBDIR=lib -DCMAKE_POLICY_VERSION_MINIMUM=3.5)

  # Each compiler gets its own build, so that build folders can differ in theirs.
  list(GET given_ARCHIVES 0 first)
  string(MD5 tag "${first} ${options} ${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION} \
    ${CMAKE_SYSTEM_PROCESSOR} ${SHARPWAVE_DEPS}")
  string(SUBSTRING ${tag} 0 8 tag)
  string(JOIN - folder ${name} ${given_LABEL} ${tag})
  string(TOLOWER ${folder} folder)
  set(prefix ${SHARPWAVE_DEPS}/${folder})
  set(${name}_prefix ${prefix} PARENT_SCOPE)
  set_property(GLOBAL APPEND PROPERTY sharpwave_built ${prefix})
  if(NOT EXISTS ${prefix}/complete)
    file(MAKE_DIRECTORY ${SHARPWAVE_DEPS})
    file(LOCK ${prefix}.lock GUARD FUNCTION RESULT_VARIABLE ignored) # some file systems have no locks
  endif()
  if(EXISTS ${prefix}/complete)
    return()
  endif()

  sharpwave_get_archive(${name} ${given_ARCHIVES})
  if(NOT archive)
    message(FATAL_ERROR "This machine has no usable ${name}. ${archive_failure}"
      "Set ${name}_ROOT to an installation. Or run `./quickstart fetch DIR` on a machine that is "
      "online, bring the folder here, and set SHARPWAVE_ARCHIVES to it.")
  endif()
  message(STATUS "Building ${name} from ${archive}")
  file(REMOVE_RECURSE ${prefix})
  sharpwave_unpack(${archive} ${archive_file} ${prefix}/source)
  if(given_MORE_OPTIONS)
    cmake_language(CALL ${given_MORE_OPTIONS} ${prefix}/source)
  endif()
  if(given_HEADERS)
    sharpwave_install_headers(${name} ${given_HEADERS} ${archive} ${prefix})
  else()
    sharpwave_compile_library(${prefix} ${given_JOINED} ${options})
  endif()
  file(GLOB licences LIST_DIRECTORIES false ${prefix}/source/LICENSE* ${prefix}/source/COPYING*
    ${prefix}/source/share/doc/*/copyright)
  file(COPY ${licences} DESTINATION ${prefix})
  file(REMOVE_RECURSE ${prefix}/source ${prefix}/build)
  file(WRITE ${prefix}/complete "${archive}\n")
endfunction()

# Makes find_package(NAME) take the one in a folder or prefix, in this build and in its package.
function(sharpwave_use name folder)
  unset(${name}_DIR CACHE)
  set_property(GLOBAL PROPERTY sharpwave_place_of_${name} ${folder})
endfunction()

# sharpwave_provide(NAME LEAST_VERSION ...): the machine's own, else sharpwave_build(NAME ...).
function(sharpwave_provide name least_version)
  sharpwave_installed(folders ${name} ${least_version})
  if(folders)
    list(GET folders 0 ${name}_prefix)
  else()
    sharpwave_build(${name} ${ARGN})
  endif()
  sharpwave_use(${name} ${${name}_prefix})
endfunction()
