cachenet_program(bench_timers SOURCES . LINK cachenet_models benchmark::benchmark)
