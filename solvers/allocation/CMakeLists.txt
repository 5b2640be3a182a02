cachenet_library(allocation SOURCES . PUBLIC cachenet_models PRIVATE cachenet_placement NLopt::nlopt TBB::tbb)
