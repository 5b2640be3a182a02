cachenet_test(values LINK cachenet_values)
