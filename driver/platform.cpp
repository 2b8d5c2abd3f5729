#include "driver/platform.hpp"

#include "core/communicator.hpp"
#include "core/error.hpp"
#include "core/simd.hpp"
#include "core/text.hpp"
#include "mesh/formats/cgns_writer.hpp"

#include <metis.h>
#include <mpi.h>
#include <petscversion.h>
#include <sys/mman.h>

#include <boost/version.hpp>
#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#endif

// Fields are the only over-aligned allocations. A sweep walks dozens of their rows at once, which overflows the TLB, so
// the large ones ask for huge pages.
[[gnu::noinline]] void* operator new(std::size_t size, std::align_val_t alignment) {
    constexpr std::size_t huge_page = std::size_t{2} << 20;
    void* memory = nullptr;
    if (posix_memalign(&memory, size >= huge_page ? huge_page : static_cast<std::size_t>(alignment), size))
        throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    if (size >= huge_page) static_cast<void>(madvise(memory, size - size % huge_page, MADV_HUGEPAGE));  // only a hint
#endif
    return memory;
}

[[gnu::noinline]] void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept {
    std::free(memory);
}

[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/, std::align_val_t /*alignment*/) noexcept {
    std::free(memory);
}

namespace gusset {
namespace {

std::string mpi_version() {
    char text[MPI_MAX_LIBRARY_VERSION_STRING] = "";
    int length = 0;
    if (MPI_Get_library_version(text, &length) != MPI_SUCCESS) return "an unknown MPI";
    std::string line(text, std::string_view(text).find_first_of(",\n"));
    std::replace(line.begin(), line.end(), '\t', ' ');
    return line;
}

}  // namespace

void refuse_foreign_launcher() {
    if (Communicator().size() > 1) return;
    for (const char* variable : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
        const char* value = std::getenv(variable);
        if (!value || parse_number(value).value_or(1) <= 1) continue;
        refuse(
            "this is one of {} unrelated copies: the launcher does not belong to the MPI that Gusset was built with "
            "({}). "
            "Use that MPI's own mpirun, such as build/bin/mpirun.",
            value, mpi_version());
    }
}

bool is_later_copy() {
    if (std::getenv("SLURM_STEP_NUM_TASKS")) return false;  // a user's shell may be any of a step's tasks
    const char* rank = std::getenv("PMI_RANK") ? std::getenv("PMI_RANK") : std::getenv("OMPI_COMM_WORLD_RANK");
    return rank && parse_number(rank).value_or(0) > 0;
}

void abort_other_ranks() {
    if (Communicator().size() > 1) MPI_Abort(MPI_COMM_WORLD, static_cast<int>(Exit::failed));
}

void flush_denormals() {
#ifdef __SSE2__
    constexpr unsigned flush_to_zero = 0x8000, denormals_are_zero = 0x40;
    _mm_setcsr(_mm_getcsr() | flush_to_zero | denormals_are_zero);
#endif
}

void return_free_memory() {
#ifdef __GLIBC__
    mallopt(M_MMAP_THRESHOLD, 1 << 17);
    malloc_trim(0);
#endif
}

std::string library_versions() {
    return fmt::format("{}\nPETSc {}.{}.{}\nMETIS {}.{}.{}\n{}\nBoost {}.{}\nxsimd {}.{}, {} doubles a vector",
                       mpi_version(), PETSC_VERSION_MAJOR, PETSC_VERSION_MINOR, PETSC_VERSION_SUBMINOR, METIS_VER_MAJOR,
                       METIS_VER_MINOR, METIS_VER_SUBMINOR, cgns_versions(), BOOST_VERSION / 100000,
                       BOOST_VERSION / 100 % 1000, XSIMD_VERSION_MAJOR, XSIMD_VERSION_MINOR, lane_count);
}

}  // namespace gusset
