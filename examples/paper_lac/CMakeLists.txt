cachenet_paper(paper_lac LINK cachenet_timed)
