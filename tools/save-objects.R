# Stores one of each object that users can save, for test-saved.R to open in every later release.
# Run it after raising `object_format`. The files of earlier formats must never change.

library(wranktest)
source(file.path("tests", "testthat", "helper-saved.R"))

file <- file.path("tests", "testthat", "saved", sprintf("format-%d.rds", wr_topdown()$format))
if (file.exists(file)) stop(file, " exists, and stands for what users have saved.")
objects <- objects_to_save()
saveRDS(list(objects = objects, answers = lapply(objects, answers_from)), file, compress = "xz")
