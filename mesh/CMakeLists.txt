gusset_library(mesh PUBLIC gusset_core PRIVATE CGNS::CGNS Gusset::HDF5 ZLIB::ZLIB)
