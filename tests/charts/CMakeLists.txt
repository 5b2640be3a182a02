cachenet_test(charts LINK cachenet_charts pugixml::pugixml)
