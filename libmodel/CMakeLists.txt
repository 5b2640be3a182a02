# The values are a library of their own so that the simulator can use them without the models.
cachenet_library(values SOURCES values)
