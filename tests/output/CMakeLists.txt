find_package(nlohmann_json REQUIRED)
cachenet_test(output LINK cachenet_output nlohmann_json::nlohmann_json)
