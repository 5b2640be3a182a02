cachenet_test(studies LINK cachenet_studies)
