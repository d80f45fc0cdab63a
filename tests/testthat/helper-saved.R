# One of each kind of object that users can save. tools/save-objects.R stores them for a release.
objects_to_save <- function() {
  set.seed(1)
  discount <- function(i, n) 1 / log2(i + 1)
  environment(discount) <- baseenv()
  x <- datasets::mtcars$hp
  y <- datasets::mtcars$carb
  models <- list(
    wm_contamination(0.3, rho = 0.2), wm_normal(), wm_mardia(), wm_gumbel(), wm_morgenstern(),
    wm_farlie(), wm_konijn(family = "logistic"), wm_bhuchongkul(), wm_hajek_sidak(),
    wm_logistic_regression()
  )
  c(
    list(
      wr_spearman(), wr_kendall("c"), wr_topdown(), wr_normal(TRUE), wr_blest(TRUE),
      wr_geometric(0.7), wr_weighted_spearman(0.3), wr_weighted_topdown(m = 3, scores = "top"),
      wr_weighted_kendall(weights = discount), wr_vigna(additive = FALSE), wr_ap(),
      wr_scores(discount), wr_scores(-abs(outer(1:9, 1:9, "-")))
    ),
    models, lapply(models, wr_lmp),
    list(
      wtest_null(5, "kendall", ties_y = c(1, 2, 2)), wtest_null(11, "topdown"),
      wtest_null(60, "topdown"), wtest_null(60, "spearman", "asymptotic"),
      wtest_null(30, "vigna", nsim = 200),
      wtest(x, y, "kendall", conf.int = TRUE), wtest(x, y, wr_geometric(0.5), nsim = 200),
      wtest_grouped(diag(3) + 2, alpha = 0.05), wtest_truncated(x, ifelse(x > 150, y, NA)),
      wtest_concordance(datasets::mtcars[3:4], nsim = 200), wtest_adaptive(x, y, nsim = 200),
      wtest_shapiro_francia(x), wtest_power(c(10, 20), wm_normal(), nsim = 100)
    ),
    list(
      wr_rbo(0.8, "b"), wm_hajek_sidak(family = "extreme_value_min"),
      wm_contamination(0.3, law_z = list(density = stats::dlogis, quantile = stats::qlogis)),
      wtest_null(20, wr_rbo(), nsim = 200), wtest_null(30, "spearman"),
      wtest_null(60, "weighted_spearman", variance = "limit"),
      wtest(x, y, "vigna"), wtest(x, y, "kendall", block = datasets::mtcars$am, conf.int = TRUE),
      wtest_compare(x, y, datasets::mtcars$wt), wtest_matrix(datasets::mtcars[c(1, 5:7)]),
      wtest_lists(letters[1:6], letters[c(2, 1, 9, 4)], universe = letters),
      wtest_overlap(letters[1:6], letters[c(2, 1, 9, 4)], universe = letters)
    ),
    objects_with_items(), objects_of_studies(), objects_of_judges(), objects_of_stated_values()
  )
}

objects_of_stated_values <- function() {
  list(
    wtest(alcgp ~ agegp, datasets::esoph, method = "spearman", null.value = 0.3, nboot = 200),
    wtest(mpg ~ hp, datasets::mtcars, method = "ap", reference = "mpg"),
    wtest_pairwise(datasets::swiss[1:3], "kendall", null.value = 0.1),
    wtest_leaderboard(
      mpg ~ hp + wt + qsec, datasets::mtcars, top = "largest", nboot = 200, simultaneous = FALSE
    )
  )
}

objects_of_judges <- function() {
  result <- wtest_concordance(
    decrease ~ treatment | rowpos, datasets::OrchardSprays[-seq(1, 64, 5), ], incomplete = "keep",
    conf.int = TRUE
  )
  list(result, wtest_items(result), wr_both_ends(wr_geometric()), wm_normal(kendall = 0.3))
}

objects_of_studies <- function() {
  chicks <- datasets::ChickWeight
  explained <- list(
    wtest(weight ~ Time, chicks, cluster = "Chick", weights = sqrt(chicks$weight), nboot = 200),
    wtest(mpg ~ hp | am, datasets::mtcars, covariates = "wt")
  )
  unlist(lapply(explained, function(result) list(result, wtest_items(result))), FALSE)
}

# The kinds that came with release 1.2.0. A table of items follows the result that it explains.
objects_with_items <- function() {
  queries <- list(a = letters[1:5], b = letters[6:9], c = letters[10:13])
  explained <- list(
    wtest(~ Examination + Education, datasets::swiss),
    wtest(hp ~ disp | cyl, datasets::mtcars, method = "vigna", resample = "blocks") |>
      suppressWarnings(classes = "wtest_coverage"),
    wtest_lists(letters[1:6], letters[c(2, 1, 9, 4)], wr_rbo(1), universe = letters),
    wtest_lists(queries, lapply(queries, rev), universe = 50, block = TRUE),
    wtest_concordance(decrease ~ treatment | rowpos, datasets::OrchardSprays)
  )
  c(
    unlist(lapply(explained, function(result) list(result, wtest_items(result))), FALSE),
    list(
      wtest_leaderboard(RTEN ~ INTG + DMNR + CONT, datasets::USJudgeRatings, nboot = 200),
      wtest_homogeneity(Petal.Length ~ Sepal.Length | Species, datasets::iris, nboot = 200),
      wtest_compare(Petal.Length ~ Sepal.Length + Sepal.Width | Species, datasets::iris),
      wtest_matrix(datasets::swiss[1:3], method = "kendall", conf.int = TRUE, min.p = 1e-3)
    )
  )
}

# The numbers that a user would get from an object, none of which involves new random draws.
answers_from <- function(object) {
  switch(class(object)[1],
    wtest_statistic = wtest(tuna$lightness, tuna$panel, object, distribution = "exact")[
      c("estimate", "statistic", "p.value")
    ],
    wtest_model = list(wtest_scores(4, wr_lmp(object)), dim(rpairs(3, object))),
    wtest_null = list(
      quantile(object), wtest_pvalue(object, c(-0.2, 0.4)), wtest_critical(object),
      colMeans(as.data.frame(object))
    ),
    wtest = object[c("estimate", "statistic", "p.value", "log.p", "distribution", "n")],
    wtest_leaderboard = ,
    wtest_items = ,
    wtest_pairwise = ,
    wtest_matrix = as.data.frame(object),
    wtest_power = object$power
  )
}
