test_that("each pair within blocks is the test of wtest()", {
  set.seed(1)
  x <- awkward_columns(24, 4)
  block <- replace(rep(1:4, 6), 5, NA)
  for (method in c("kendall", "ap")) {
    table <- wtest_pairwise(
      x, method, block = block, block.weights = "equal", distribution = "exact"
    )
    for (k in seq_len(nrow(table))) {
      own <- wtest(
        x[, table$x[k]], x[, table$y[k]], method, block = block, block.weights = "equal",
        distribution = "exact"
      )
      expect_equal(
        unlist(table[k, c("n", "estimate", "p.value")], use.names = FALSE),
        unname(c(own$n, own$estimate, own$p.value))
      )
    }
    expect_equal(table$p.adjusted, p.adjust(table$p.value, "holm"))
  }
})

test_that("blocks go with the other options of a table", {
  set.seed(1)
  seeded <- function(...) withr::with_seed(1, wtest_pairwise(..., block = iris$Species))
  whole <- seeded(iris[1:4], "spearman")
  expect_equal(
    seeded(iris[1:4], "spearman", max.p = 1e-9)$p.value, with(whole, p.value[p.adjusted <= 1e-9])
  )
  expect_equal(min(seeded(iris[1:4], "spearman", min.p = 1e-8)$p.value), 1e-8)
  shared <- seeded(iris[1:2], "spearman", y = iris[1:3])
  expect_equal(shared$estimate, c(1, whole$estimate[c(1, 2, 1)], 1, whole$estimate[4]))
  expect_identical(is.na(shared$p.value), shared$x == shared$y)
  result <- wtest_matrix(iris[1:4], method = "spearman", block = iris$Species)
  expect_equal(result$estimate[lower.tri(diag(4))], whole$estimate)
  expect_output(print(result), "within blocks.*blocks: 3")
  expect_refusal(wtest_matrix(iris[1:4], block = 1:3), "`block` must have a label")
  expect_refusal(wtest_pairwise(matrix(0, 4, 300), block = c(1, 1, 2, 2)), "at most 20,000 pairs")
  skip_if_not_installed("future")
  expect_identical(seeded(iris[1:4], "spearman", backend = "future"), whole)
  skip_if_not_installed("Matrix")
  expect_equal(seeded(Matrix::Matrix(as.matrix(iris[1:4]), sparse = TRUE), "spearman"), whole)
})

test_that("a matrix refuses a cut that is past its largest block", {
  expect_refusal(
    wtest_matrix(iris[1:3], method = wr_weighted_kendall(m = 60), block = iris$Species),
    "number of items, 50, not 60"
  )
})
