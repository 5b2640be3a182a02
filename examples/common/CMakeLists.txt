add_library(paper_common STATIC paper.cpp claim.cpp)
cachenet_configure(paper_common)
target_include_directories(paper_common PUBLIC .)
target_link_libraries(paper_common PUBLIC cachenet_charts PRIVATE cachenet_output fmt::fmt)
