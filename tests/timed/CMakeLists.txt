cachenet_test(timed LINK cachenet_timed)
