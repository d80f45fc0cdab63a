library(testthat)
library(wranktest)

test_check("wranktest")
