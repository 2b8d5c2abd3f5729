gusset_library(mesh PUBLIC gusset_core PRIVATE CGNS::CGNS ZLIB::ZLIB ${CMAKE_DL_LIBS})
