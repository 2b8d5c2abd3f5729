gusset_library(solver PUBLIC gusset_coupling PETSc::PETSc)
