# The four power tables of Shieh, Bai and Tsai, against a plain R loop over some of the same cells.
# The loop is given its critical values for nothing.

source(file.path("inst", "bench", "common.R"))

nsim <- 5000
cells <- unique(shieh_power[c("p", "n", "m", "rho", "family")])
methods <- list(
  T_s = "weighted_spearman", tau_w = "weighted_kendall", T_t = "weighted_topdown", r_T = "topdown"
)

all_tables <- function(threads) {
  for (table in split(cells, cells$p)) {
    model <- wm_contamination(table$p[1], unique(table$rho), family = unique(table$family))
    suppressWarnings(
      wtest_power(
        unique(table$n), model, methods, nsim = nsim, design = "published", threads = threads
      )
    )
  }
}

plain_loop <- function(p, n, m, rho, family, replicates) {
  draw <- switch(
    family, normal = stats::rnorm, logistic = stats::rlogis,
    function(n) digamma(1) - log(stats::rexp(n))
  )
  correlation <- function(delta) p * delta^2 / sqrt((1 + p * delta^2) * (1 + delta^2))
  delta <- stats::uniroot(function(delta) correlation(delta) - rho, c(0, 100))$root
  savage <- rev(cumsum(1 / (n:1))) - 1
  low <- rev(savage)
  replicate(replicates, {
    clean <- draw(n)
    shift <- delta * draw(n)
    top <- order(-clean)[seq_len(m)]
    i <- rank(-replace(clean, top, clean[top] + shift[top]))
    r <- rank(-(draw(n) + shift))
    c(
      sum((i[top] - (n + 1) / 2) * (r[top] - (n + 1) / 2)),
      if (m > 1) stats::cor(i[top], r[top], method = "kendall") else NA,
      sum(low[i[top]] * low[r[top]]), sum(savage[i] * savage[r])
    )
  })
}

set.seed(1)
loop <- seconds(.mapply(plain_loop, cells, list(replicates = 100))) * nsim / 100
ours <- vapply(1:2, function(threads) median_seconds(function() all_tables(threads), 1), 0)
report(data.frame(threads = 1:2, seconds = ours, loop_seconds = loop, ratio = loop / ours), "power")
