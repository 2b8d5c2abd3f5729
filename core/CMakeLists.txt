gusset_library(core PUBLIC fmt::fmt xsimd PRIVATE yaml-cpp::yaml-cpp Gusset::MPI)
