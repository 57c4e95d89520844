# The package `sharpwave` for Python. Its folder is the home of an installation: pip makes it so, and
# in a build folder python/sharpwave holds links to the same effect.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
  OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_package(nanobind CONFIG REQUIRED)
set(package ${PROJECT_BINARY_DIR}/python/sharpwave)

# Apart from the module, which links Kokkos, so that no device compiler sees them.
add_library(sharpwave_bindings OBJECT
  python/bindings/call.cpp
  python/bindings/module.cpp
  python/bindings/problem.cpp
  python/bindings/solver.cpp)
sharpwave_host_options(sharpwave_bindings -O1)
sharpwave_join(sharpwave_bindings bindings .)
set_target_properties(sharpwave_bindings PROPERTIES CXX_VISIBILITY_PRESET hidden)
nanobind_add_module(sharpwave_python NOMINSIZE NB_SUPPRESS_WARNINGS $<TARGET_OBJECTS:sharpwave_bindings>)
target_link_libraries(sharpwave_bindings PRIVATE sharpwave_headers fmt::fmt nanobind-static)
target_compile_options(nanobind-static PRIVATE $<$<BOOL:${Kokkos_ENABLE_HIP}>:-xc++>)
set_target_properties(sharpwave_python PROPERTIES OUTPUT_NAME _core)
if(NOT APPLE) # another package may have brought functions of the same names
  target_link_options(sharpwave_python PRIVATE -Wl,-Bsymbolic-functions)
endif()
set(libraries sharpwave_python)

# Kernels take Kokkos from the process, so it must be visible to all. The module itself may not be,
# or h5py would find our HDF5 in place of its own. So Kokkos gets a library apart.
if(all_of_kokkos)
  add_library(sharpwave_kokkos SHARED src/device/cuda_driver.cpp)
  target_link_libraries(sharpwave_kokkos PRIVATE sharpwave_device)
  target_link_options(sharpwave_kokkos PRIVATE ${all_of_kokkos})
  # The bindings name one of its functions, so the linker takes it before Kokkos's archives.
  target_link_libraries(sharpwave_python PRIVATE sharpwave_kokkos)
  list(APPEND libraries sharpwave_kokkos)
endif()
target_link_libraries(sharpwave_python PRIVATE sharpwave_library)
set_target_properties(${libraries} PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package}
  INSTALL_RPATH $<IF:$<BOOL:${APPLE}>,@loader_path,$ORIGIN> INSTALL_RPATH_USE_LINK_PATH ON)
add_dependencies(sharpwave_python sharpwave)

if(SKBUILD)
  install(TARGETS ${libraries} LIBRARY DESTINATION .)
  return()
endif()
file(GLOB sources CONFIGURE_DEPENDS python/sharpwave/*)
list(FILTER sources EXCLUDE REGEX "__pycache__$")
file(MAKE_DIRECTORY ${package}/bin)
foreach(path IN LISTS sources ITEMS ${home}/include ${home}/lib ${home}/share)
  cmake_path(GET path FILENAME name)
  file(CREATE_LINK ${path} ${package}/${name} SYMBOLIC)
endforeach()
file(CREATE_LINK ${home}/sharpwave ${package}/bin/sharpwave SYMBOLIC)
