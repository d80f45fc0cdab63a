# The argument `top`, which says for each variable which end is best: "largest" or "smallest".

# One end for each variable. `roles` are the arguments that the variables came in, and `own` the
# names that the user has for them. If they are columns, `columns` names all those of the data.
check_top <- function(top, own = roles, roles = c("x", "y"), columns = NULL) {
  if (identical(top, "largest")) return(rep(top, length(roles)))
  if (is_named_top(top, c(own, columns), roles, !is.null(columns))) {
    return(named_ends(top, own, roles, columns))
  }
  arguments <- unique(roles)
  if (length(top) > 1 && !length(top) %in% c(length(arguments), length(roles))) {
    abort(
      "`top` must be one string, %snot %s.",
      if (length(arguments) > 1) sprintf("or one for each of %s, ", show_list(arguments)) else "",
      show_value(top)
    )
  }
  ends <- check_ends(top)
  if (length(top) == length(arguments)) ends <- ends[match(roles, arguments)]
  rep_len(ends, length(roles))
}

check_ends <- function(top) check_choices(top, c("largest", "smallest"), "top")

# Whether to match `top` by its names. Unknown names are ignored with a warning, unless they could
# be misspelt columns, for which named_ends() gives an error.
is_named_top <- function(top, own, roles, has_columns) {
  if (is.null(names(top)) || identical(names(top), "top") && !"top" %in% own) return(FALSE)
  is_known <- names(top) %in% setdiff(c(own, roles), "")
  is_positional <- !any(is_known) && length(top) > 1 && length(top) == length(unique(roles))
  if (all(is_known) || has_columns && !is_positional) return(TRUE)
  warn(
    "`top` has the name %s, which is none of %s, so its names are ignored. Use those names, or
    unname(top).",
    show_value(names(top)[!is_known][1]), show_labels(setdiff(c(own, roles), "")),
    class = "wtest_top_names"
  )
  FALSE
}

named_ends <- function(top, own, roles, columns) {
  if (!all(nzchar(names(top))) || anyDuplicated(names(top))) {
    abort("`top` must name each of its ends once, as in top = c(error = \"smallest\").")
  }
  # A column that is called x is not the argument x.
  roles[roles %in% c(own, columns)] <- NA
  for (name in setdiff(names(top), c(own, roles))) report_idle_name(name, own, columns)
  by_role <- match(roles, names(top))
  by_name <- match(own, names(top))
  places <- ifelse(is.na(by_name), by_role, by_name)
  replace(check_ends(top)[places], is.na(places), "largest")
}

# For a name in `top` that no column of the test has.
report_idle_name <- function(name, own, columns) {
  has_it <- function(term) name %in% tryCatch(all.vars(str2lang(term)), error = function(e) NULL)
  term <- Find(has_it, grep(name, setdiff(c(own, columns), name), fixed = TRUE, value = TRUE))
  if (!is.null(term)) {
    abort(
      "`top` names %s, but the variable is %s. Give its own end, as in top = c(%s = \"smallest\").",
      show_name(name), term, show_name(term)
    )
  }
  if (!name %in% columns) abort_no_column(name, setdiff(c(own, columns), ""), "top", "the data")
  warn(
    "`top` names %s, which is a column of the data but not of this test, so that has no effect.",
    show_name(name), class = "wtest_top_names"
  )
}

# Sets a sample's `top`, and whether each end is the `largest`. The C++ takes one direction for each
# side of a table, so there the columns that `top` names as smallest are negated.
with_top <- function(sample, top, shape) {
  if (identical(names(top), sample$score)) top <- unname(top)
  sides <- if (has_columns(sample$x)) setdiff(names(shape$read), "item")
  by_side <- !is.null(sides) && !any(names(top) %in% sample$own)
  roles <- if (by_side) sides else sample$roles
  sample$top <- check_top(top, if (by_side) sides else sample$own, roles, sample$columns)
  sample$largest <- sample$top == "largest"
  if (is.null(sides) || by_side) return(sample)
  for (part in sample$parts) {
    sample[[part]] <- negated_columns(sample[[part]], !sample$largest[roles == part])
  }
  sample$top <- stats::setNames(sample$top, sample$own)[!duplicated(sample$own)]
  sample$largest <- rep(TRUE, length(sides))
  sample
}

negated_columns <- function(x, is_negated) {
  if (!any(is_negated)) return(x)
  if (is_sparse(x)) {
    x@x <- x@x * rep(ifelse(is_negated, -1, 1), diff(x@p))
  } else {
    x[, is_negated] <- -x[, is_negated]
  }
  x
}
