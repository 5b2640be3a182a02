cachenet_library(text SOURCES . PUBLIC cachenet_values PRIVATE ZLIB::ZLIB zstd::libzstd_shared)
