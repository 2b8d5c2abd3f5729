gusset_library(driver PUBLIC gusset_solver gusset_output PRIVATE METIS::METIS Boost::headers)
gusset_program(gusset gusset_driver)
