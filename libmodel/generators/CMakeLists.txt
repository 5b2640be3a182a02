cachenet_library(generators SOURCES . PUBLIC cachenet_values)
