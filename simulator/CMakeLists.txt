cachenet_library(simulator SOURCES admission caches forwarding replacement requests runs
                 PUBLIC cachenet_values PRIVATE TBB::tbb HEADER_ONLY Boost::headers)
cachenet_add_subfolders()
