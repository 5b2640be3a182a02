find_package(benchmark REQUIRED)
cachenet_add_subfolders()
