gusset_library(solver PUBLIC gusset_output PETSc::PETSc PRIVATE METIS::METIS Boost::headers nlohmann_json::nlohmann_json ZLIB::ZLIB)
gusset_program(gusset gusset_solver)
