# The laws from which the mixture and contamination models are built, as in src/analysis/models.h.

euler_gamma <- -digamma(1)

# `score` is -f'/f, and `upper_point` is the quantile with a given probability above it.
families <- list(
  normal = list(
    density = function(x) stats::dnorm(x),
    upper_point = function(p) -stats::qnorm(p),
    score = function(x) x
  ),
  logistic = list(
    density = function(x) stats::dlogis(x),
    upper_point = function(p) -stats::qlogis(p),
    score = function(x) tanh(x / 2)
  ),
  extreme_value = list(
    density = function(x) exp(-(x + euler_gamma) - exp(-(x + euler_gamma))),
    upper_point = function(p) -log(-log1p(-p)) - euler_gamma,
    score = function(x) -expm1(-(x + euler_gamma))
  )
)

check_families <- function(family) check_choices(family, names(families), "family")

# The mean of -f'/f at each order statistic, from the top.
location_scores <- function(n, family) {
  switch(family,
    normal = expected_normal_scores(n),
    logistic = centred_ranks(n) * 2 / (n + 1),
    extreme_value = 1 - cpp_savage_scores(n, rising = TRUE)
  )
}

# The mean of each order statistic, from the top.
family_order_means <- function(n, family) {
  switch(family,
    normal = expected_normal_scores(n),
    logistic = digamma(n + 1 - seq_len(n)) - digamma(seq_len(n)),
    extreme_value = {
      nodes <- density_nodes(families[[family]]$density, n)
      order_means(nodes, nodes$x, n)
    }
  )
}

# X and Y as combinations of U, from the law `first`, and V and Z, from the law `rest`.
mixture_simulator <- function(x, y, first, rest = first) {
  list(kind = "mixture", x = x, y = y, first = first, rest = rest)
}
