test_that("objects saved by every release give the answers that they gave then", {
  set.seed(1)
  withr::local_pdf(NULL)
  files <- list.files(test_path("saved"), full.names = TRUE)
  expect_true(any(startsWith(basename(files), sprintf("format-%d", object_format))))
  for (file in files) {
    saved <- readRDS(file)
    for (k in seq_along(saved$objects)) {
      object <- saved$objects[[k]]
      expect_equal(answers_from(object), saved$answers[[k]], tolerance = 1e-6)
      expect_output(print(object))
      if (inherits(object, "wtest_items")) {
        expect_equal(answers_from(wtest_items(saved$objects[[k - 1]])), saved$answers[[k]])
      }
      if (!inherits(object, c("wtest_statistic", "wtest_model", "wtest_pairwise"))) {
        expect_identical(plot(object), object)
      }
    }
  }
})
