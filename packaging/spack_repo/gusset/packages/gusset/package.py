"""Gusset's recipe for Spack 1.0 or later. Untried: see docs/install.md."""

from pathlib import Path

from spack.package import depends_on, license, version
from spack_repo.builtin.build_systems.cmake import CMakePackage


class Gusset(CMakePackage):
    """Finite-volume solver for high-speed reacting flow on structured, unstructured and hybrid grids."""

    # The checkout that holds this recipe.
    git = Path(__file__).resolve().parents[5].as_uri()

    license("BSD-3-Clause")

    version("main", branch="main")

    depends_on("c", type="build")
    depends_on("cxx", type="build")
    depends_on("cmake@3.22:", type="build")
    depends_on("pkgconfig", type="build")

    depends_on("boost@1.74: +program_options")
    depends_on("cgns@3.4: +hdf5")
    depends_on("fmt@9:")
    depends_on("hdf5@1.10:")
    depends_on("metis@5 ~int64 ~real64")
    depends_on("mpi")
    depends_on("nlohmann-json@3.11:")
    depends_on("petsc@3.18: +mpi +double ~complex ~int64")
    depends_on("xsimd@8.1:")
    depends_on("yaml-cpp@0.7:")
    depends_on("zlib-api")

    def cmake_args(self) -> list[str]:
        return [
            # Spack's compiler wrapper gives the target's -march.
            self.define("GUSSET_ARCH", ""),
            self.define("GUSSET_TESTS", False),
            self.define("HDF5_ROOT", self.spec["hdf5"].prefix),
            self.define("HDF5_PREFER_PARALLEL", self.spec.satisfies("^hdf5+mpi")),
            self.define("MPI_C_COMPILER", self.spec["mpi"].mpicc),
            self.define("PETSC_DIR", self.spec["petsc"].prefix),
        ]
