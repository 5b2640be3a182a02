cachenet_test(scenario LINK cachenet_scenario)
target_compile_definitions(test_scenario PRIVATE CACHENET_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
