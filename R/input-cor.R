# The arguments of scripts that were written for cor() and cor.test().

# The constructor for a name in any case, or for a prefix of one of their methods; else NULL.
cor_method <- function(method, name) {
  method <- tolower(valid_text(method))
  known <- c("pearson", "kendall", "spearman")
  if (method %in% cor_uses) {
    abort("`%1$s` must be a statistic, not \"%2$s\". Name it: use = \"%2$s\".", name, method)
  }
  if (!is.na(pmatch(method, known))) method <- known[pmatch(method, known)]
  if (method == "pearson") {
    abort(
      "`%s` must be a rank statistic, and Pearson's correlation is not one. Use cor.test() or cor()
      for it, or \"normal\" for the correlation of normal scores.",
      name
    )
  }
  topenv()[[paste0("wr_", method)]]
}

cor_uses <- c("everything", "all.obs", "complete.obs", "na.or.complete", "pairwise.complete.obs")

distribution_for_exact <- function(exact, distribution) {
  if (is.null(exact)) return(distribution)
  wanted <- if (check_flag(exact, "exact")) "exact" else "asymptotic"
  if (distribution == "auto") return(wanted)
  if (exact != (distribution == "exact")) {
    abort("exact = %s contradicts distribution = \"%s\". Give only one.", exact, distribution)
  }
  distribution
}

# cor.test(exact = TRUE) falls back on an approximation, so a script may rely on getting an answer.
within_reach <- function(engine, test, exact) {
  if (!isTRUE(exact)) return(test(engine))
  tryCatch(test(engine), wtest_too_large = function(e) {
    warn(
      "exact = TRUE is out of reach for these data, so the p-value is approximate.
      Leave `exact` out to allow that.",
      class = "wtest_not_exact"
    )
    engine$distribution <- "auto"
    test(engine)
  })
}

check_continuity <- function(continuity) {
  if (check_flag(continuity, "continuity")) {
    abort(
      "continuity = TRUE is not offered. Leave out `continuity` and `exact` for a p-value that is
      exact where it can be, or use distribution = \"saddlepoint\" for a close approximation."
    )
  }
}
