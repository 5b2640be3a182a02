cachenet_library(allocation SOURCES . PUBLIC cachenet_models PRIVATE NLopt::nlopt TBB::tbb)
