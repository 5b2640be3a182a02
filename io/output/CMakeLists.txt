cachenet_library(output SOURCES . PUBLIC cachenet_values)
target_compile_definitions(cachenet_output PRIVATE CACHENET_VERSION="${PROJECT_VERSION}")
