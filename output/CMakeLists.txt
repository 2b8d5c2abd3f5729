gusset_library(output PUBLIC gusset_coupling PRIVATE Boost::headers nlohmann_json::nlohmann_json ZLIB::ZLIB)
