cachenet_program(bench_simulator SOURCES throughput.cpp LINK cachenet_simulator benchmark::benchmark)
cachenet_program(bench_simulator_large SOURCES large.cpp LINK cachenet_simulator)
