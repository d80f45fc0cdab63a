#' @rdname wtest
#' @export
wtest.formula <- function(formula, data, subset, na.action = na.omit, ..., top, id = NULL) {
  test <- quote(wtest.default(x = formula, y = NULL, ..., data = data, top = top, id = id))
  if (!missing(subset)) test$subset <- substitute(subset)
  if (!missing(na.action)) test$na.action <- quote(na.action)
  eval(test)
}

# Whether the next argument is a formula. Any `subset` is left unevaluated.
starts_with_formula <- function(...) {
  names <- c(...names(), character(...length()))[seq_len(...length())]
  place <- c(which(names %in% "formula"), which(names %in% c("", NA)))[1]
  !is.na(place) && inherits(...elt(place), "formula")
}
