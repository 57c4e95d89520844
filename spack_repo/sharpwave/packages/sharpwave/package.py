"""A recipe for Spack 1. It is untried: see docs/building.md."""

import re
from pathlib import Path

from spack.package import conflicts, depends_on, variant, version

from spack_repo.builtin.build_systems.cmake import CMakePackage

VERSION_FILE = Path(__file__).resolve().parents[4] / "src" / "base" / "version.hpp"


class Sharpwave(CMakePackage):  # type: ignore[misc]
    """A high-order solver for hyperbolic PDEs, on CPUs and GPUs."""

    has_code = False  # `spack dev-build` takes it from the checkout

    version(re.findall(r'version = "(.*)"', VERSION_FILE.read_text())[0])

    variant("mpi", default=False, description="Run across ranks, with parallel HDF5")
    variant("cuda", default=False, description="For the cuda_arch that Kokkos is built for")
    variant("rocm", default=False, description="For the amdgpu_target that Kokkos is built for")
    conflicts("+cuda+rocm")
    conflicts("%gcc@:9", msg="C++20 is required")

    depends_on("c", type="build")
    depends_on("cxx", type="build")
    depends_on("cmake@3.21:", type="build")
    depends_on("cli11@2.1:")
    depends_on("eigen@3.4:", type="build")
    depends_on("fmt@9:")
    depends_on("hdf5@1.10.2:")
    depends_on("hdf5+mpi", when="+mpi")
    depends_on("iconv")
    depends_on("mpi", when="+mpi")
    depends_on("muparser@2.3.3:")
    depends_on("nlohmann-json@3.10:")
    depends_on("tomlplusplus@3.3:")
    depends_on("xsimd@8:")
    depends_on("kokkos@4.5:+pic cxxstd=20")
    depends_on("kokkos+openmp~cuda~rocm", when="~cuda~rocm")
    depends_on("kokkos+cuda+wrapper", when="+cuda")
    depends_on("kokkos+rocm", when="+rocm")

    def cmake_args(self) -> list[str]:
        # The program compiles kernels later, when Spack's wrappers for the compiler no longer work.
        compiler = self.spec["hip"].hipcc if "+rocm" in self.spec else self.compiler.cxx
        return [
            self.define("CMAKE_CXX_COMPILER", compiler),
            self.define("Kokkos_ROOT", self.spec["kokkos"].prefix),
            self.define("SHARPWAVE_TESTS", False),
            self.define_from_variant("SHARPWAVE_MPI", "mpi"),
        ]
