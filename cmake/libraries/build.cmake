# Looking for a library on the machine, and building it from its pinned source.
include(FetchContent)
include(${CMAKE_CURRENT_LIST_DIR}/archives.cmake)
if(POLICY CMP0135) # unpacked files get the present time
  cmake_policy(SET CMP0135 NEW)
endif()

# The CMake folders of a package that the machine has, the preferred one first. Asking for a version
# that no one has makes CMake list them all and load none.
function(sharpwave_installed result name least_version)
  string(TOUPPER ${name} upper) # as modules often spell it
  set(any_${name}_ROOT ${${name}_ROOT} $ENV{${name}_ROOT} $ENV{${name}_DIR} $ENV{${upper}_ROOT})
  cmake_path(IS_PREFIX SHARPWAVE_DEPS "${${name}_DIR}" is_ours)
  if(${name}_DIR AND NOT is_ours)
    list(PREPEND any_${name}_ROOT ${${name}_DIR})
  endif()
  find_package(any_${name} 9999 EXACT CONFIG QUIET NAMES ${name} NO_CMAKE_PACKAGE_REGISTRY ${ARGN})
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
  set(${result} "${folders}" PARENT_SCOPE)
endfunction()

# Sets `source` to the folder of a library's source, which FETCHCONTENT_SOURCE_DIR_<NAME> may name.
function(sharpwave_fetch name release)
  string(TOUPPER FETCHCONTENT_SOURCE_DIR_${name} given)
  set(source ${${given}})
  if(NOT source)
    sharpwave_get_archive(${release})
    if(NOT file)
      message(FATAL_ERROR "This machine has no usable ${name}. Install it, or set ${name}_ROOT to an "
        "installation. Or run `./quickstart fetch DIR` on a machine that is online, bring the folder "
        "here, and set SHARPWAVE_ARCHIVES to it.")
    endif()
    set(source ${FETCHCONTENT_BASE_DIR}/${release}/source)
    if(folder_in_${archive})
      file(ARCHIVE_EXTRACT INPUT ${file} DESTINATION ${source} PATTERNS ${folder_in_${archive}})
      string(APPEND source /${folder_in_${archive}})
    else()
      FetchContent_Populate(sharpwave_${name} QUIET URL ${file} URL_HASH SHA256=${hash_of_${archive}}
        SOURCE_DIR ${source} BINARY_DIR ${source}-build SUBBUILD_DIR ${source}-fetch)
    endif()
  endif()
  set(source ${source} PARENT_SCOPE)
endfunction()

# sharpwave_build(NAME ...): installs a library in SHARPWAVE_DEPS unless it is there, and has the
# build use it. It is no subproject, so that build folders share it and a package can take it along.
#   RELEASE name     in releases.cmake, if that is not NAME
#   OPTIONS ...      for its CMake
#   MORE_OPTIONS f   is called with the source's folder, and appends to `options`
#   JOINED           first tries its sources in a few large pieces, which takes a third of the time
#   LABEL text       goes into the name of its folder
function(sharpwave_build name)
  cmake_parse_arguments(given "JOINED" "RELEASE;LABEL;MORE_OPTIONS" "OPTIONS" RELEASE ${name} ${ARGN})
  # Some of these projects ask for a CMake older than version 4 accepts.
  set(options ${given_OPTIONS} -DCMAKE_BUILD_TYPE=Release -DBUILD_SHARED_LIBS=OFF -DBUILD_TESTING=OFF
    -DCMAKE_POSITION_INDEPENDENT_CODE=ON -DCMAKE_INSTALL_LIBDIR=lib -DCMAKE_POLICY_VERSION_MINIMUM=3.5)

  # Each compiler gets its own build, so that build folders can differ in theirs.
  list(GET archives_of_${given_RELEASE} 0 first)
  string(MD5 tag "${first} ${options} ${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION} \
    ${CMAKE_SYSTEM_PROCESSOR} ${SHARPWAVE_DEPS}")
  string(SUBSTRING ${tag} 0 8 tag)
  string(JOIN - folder ${name} ${given_LABEL} ${tag})
  string(TOLOWER ${folder} folder)
  set(prefix ${SHARPWAVE_DEPS}/${folder})
  sharpwave_use(${name} ${prefix})
  set_property(GLOBAL APPEND PROPERTY sharpwave_built ${prefix})
  file(LOCK ${prefix}.lock GUARD FUNCTION RESULT_VARIABLE ignored) # some file systems have no locks
  if(EXISTS ${prefix}/complete)
    return()
  endif()

  sharpwave_fetch(${name} ${given_RELEASE})
  message(STATUS "Building ${name}")
  if(given_MORE_OPTIONS)
    cmake_language(CALL ${given_MORE_OPTIONS} ${source})
  endif()
  foreach(setting MAKE_PROGRAM C_COMPILER CXX_COMPILER TOOLCHAIN_FILE OSX_ARCHITECTURES)
    if(CMAKE_${setting})
      list(APPEND options -DCMAKE_${setting}=${CMAKE_${setting}})
    endif()
  endforeach()
  file(REMOVE_RECURSE ${prefix})
  foreach(is_joined ${given_JOINED} FALSE)
    execute_process(COMMAND ${CMAKE_COMMAND} -S ${source} -B ${prefix}/build -G ${CMAKE_GENERATOR} ${options}
      -DCMAKE_INSTALL_PREFIX=${prefix} -DCMAKE_UNITY_BUILD=${is_joined} -DCMAKE_UNITY_BUILD_BATCH_SIZE=10
      OUTPUT_VARIABLE log ERROR_VARIABLE log RESULT_VARIABLE code)
    if(code EQUAL 0)
      execute_process(COMMAND ${CMAKE_COMMAND} --build ${prefix}/build --config Release --target install
        OUTPUT_VARIABLE log ERROR_VARIABLE log RESULT_VARIABLE code)
    endif()
    if(code EQUAL 0)
      file(GLOB licences LIST_DIRECTORIES false ${source}/LICENSE* ${source}/COPYING*)
      file(COPY ${licences} DESTINATION ${prefix})
      file(REMOVE_RECURSE ${prefix}/build ${FETCHCONTENT_BASE_DIR}/${given_RELEASE})
      file(TOUCH ${prefix}/complete)
      return()
    endif()
  endforeach()
  message(NOTICE "${log}")
  message(FATAL_ERROR "${name} could not be built, for the reason above")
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
    list(GET folders 0 folder)
    sharpwave_use(${name} ${folder})
  else()
    sharpwave_build(${name} ${ARGN})
  endif()
endfunction()
