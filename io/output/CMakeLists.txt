cachenet_library(output SOURCES . PUBLIC cachenet_values)
