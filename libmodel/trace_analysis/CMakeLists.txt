cachenet_library(trace_analysis SOURCES . PUBLIC cachenet_values HEADER_ONLY Eigen3::Eigen)
target_include_directories(cachenet_trace_analysis SYSTEM PRIVATE ${CERES_INCLUDE_DIR})
