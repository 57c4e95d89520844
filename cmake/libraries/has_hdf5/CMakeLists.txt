# A folder of its own, so that the targets of an HDF5 that will not do are forgotten again.
set(HDF5_PREFER_PARALLEL ${SHARPWAVE_MPI})
find_package(HDF5 QUIET COMPONENTS C)
if(HDF5_FOUND AND NOT HDF5_VERSION VERSION_LESS 1.10.2 AND (HDF5_IS_PARALLEL OR NOT SHARPWAVE_MPI))
  set(has_hdf5 ON PARENT_SCOPE)
elseif(HDF5_FOUND)
  message(STATUS "The HDF5 ${HDF5_VERSION} in ${HDF5_INCLUDE_DIRS} is too old or not parallel, and is not used")
endif()
