#pragma once

#include <string>

namespace gusset {

/// Throws InputError if another MPI's mpirun started this process as one of several unrelated copies.
void refuse_foreign_launcher();

/// Before MPI has started: whether an mpirun made this process, and not as its first.
bool is_later_copy();

/// Ends the whole job, if there are other ranks that might wait for this one for ever.
void abort_other_ranks();

/// Makes the processor treat denormal numbers as zero. Trace species and single-precision factors underflow all the
/// time, and each denormal costs over a hundred cycles.
void flush_denormals();

/// Hands the memory that has been freed back to the system, where the C library would keep it, and from now on any
/// large array as soon as it is freed.
void return_free_memory();

/// A line for each library, and one for the vector instructions of this build.
std::string library_versions();

}  // namespace gusset
