find_package(Catch2 2.13 REQUIRED)
cachenet_add_subfolders()
