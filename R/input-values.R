# Reading a single column, whether it is a ranking, a list's scores, counts or labels.

as_ordered_values <- function(x, name, digits = NULL) plain_values(read_column(x, name), digits)

# Labels become a factor. Anything else becomes a variable, which has no more than the attributes
# that give its values their meaning: plain numbers, an ordered factor, dates, times or integer64.
read_column <- function(x, name, is_labels = FALSE) {
  if (is.numeric(x) && !is_labels && all(names(attributes(x)) == "names")) return(as.vector(x))
  x <- as_dense(only_column(x, name), name)
  if (inherits(x, "zoo")) oldClass(x) <- attr(x, "oclass")
  if (inherits(x, "POSIXlt")) x <- as.POSIXct(x)
  if (inherits(x, c("bit", "bitwhich"))) x <- as.logical(x)
  if (is_labels) as_labels(x, name) else as_variable(x, name)
}

as_variable <- function(x, name) {
  if (inherits(x, "integer64")) return(structure(as.double(unclass(x)), class = "integer64"))
  if (has_own_order(x)) {
    values <- replace(as.double(unclass(call_user(name, xtfrm, x))), declared_missing(x), NA)
    # Where these are ranks they are moved below 0, so that no warning takes 1 for the best, and
    # given a class, so that no plot shows them as values.
    return(if (is.numeric(unclass(x))) values else I(values - length(values) - 1))
  }
  if (is_unordered(x)) abort_unordered(x, name)
  if (!typeof(x) %in% c("double", "integer", "logical")) abort_not_numbers(x, name)
  values <- x
  attributes(values) <- NULL
  values[declared_missing(x)] <- NA
  if (is.factor(x)) return(ordered_variable(values, levels(x), name))
  if (inherits(x, "Date")) return(.Date(values))
  if (inherits(x, "POSIXct")) return(.POSIXct(values, attr(x, "tzone")))
  if (inherits(x, "difftime")) return(.difftime(values, attr(x, "units")))
  values
}

as_labels <- function(x, name) {
  if (!is.atomic(x) || is.null(x)) {
    abort("`%s` must be a vector that labels the items, not %s.", name, show_value(x))
  }
  load_methods(x, name, computes = TRUE)
  unknown <- declared_missing(x)
  if (isS4(x) || inherits(x, "integer64")) x <- as.character(x)
  if (is.object(x)) oldClass(x) <- if (!inherits(x, "haven_labelled")) setdiff(oldClass(x), "AsIs")
  if (length(unknown) > 0) x[unknown] <- NA
  if (!is.numeric(x) || is.object(x) || any(x != round(x), na.rm = TRUE)) {
    return(unname(factor(x, exclude = c(NA, "NaN"))))
  }
  # factor() would be slow, write 100000 as "1e+05", and merge ids that differ only past 15 digits.
  distinct <- sort(unique(as.vector(x)))
  structure(match(x, distinct), levels = sprintf("%.0f", distinct + 0), class = "factor")
}

# An object that was read from a file has no methods until its package is loaded. An integer64 needs
# them only if R is to compute with it.
load_methods <- function(x, name, computes = FALSE) {
  if (!is.object(x)) return(invisible())
  packages <- c(bit = "bit", bitwhich = "bit", integer64 = if (computes) "bit64")
  package <- setdiff(c(attr(class(x), "package"), packages[oldClass(x)]), c(NA, ".GlobalEnv"))
  if (length(package) == 0 || requireNamespace(package[1], quietly = TRUE)) return(invisible())
  abort("`%s` is of class %s. To use it, run install.packages(\"%s\").", name, class(x)[1], package)
}

# Whether a class defines an order that its stored values need not have. The methods of the classes
# that are read here by name do not count, nor one that would only sort text or a list.
has_own_order <- function(x) {
  if (!is.object(x)) return(FALSE)
  if (isS4(x) && methods::hasMethod("xtfrm", class(x)[1])) return(TRUE)
  classes <- setdiff(oldClass(x), c("AsIs", "Date", "POSIXct", "difftime", "factor"))
  if (is.character(x) || inherits(x, "list")) classes <- setdiff(classes, "vctrs_vctr")
  any(vapply(classes, function(class) is.function(utils::getS3method("xtfrm", class, TRUE)), TRUE))
}

# The positions that a class calls missing. SPSS's codes are read even if haven is not loaded.
declared_missing <- function(x) {
  is_unknown <- if (is.object(x) && !inherits(x, "integer64")) is.na(x) else FALSE
  codes <- attr(x, "na_values")
  range <- attr(x, "na_range")
  if (!is.null(codes)) is_unknown <- is_unknown | unclass(x) %in% codes
  if (!is.null(range)) is_unknown <- is_unknown | unclass(x) >= range[1] & unclass(x) <= range[2]
  which(is_unknown)
}

# The values themselves, where their order is not enough.
as_numbers <- function(x, name) {
  if (!is.null(attr(x, "dim"))) attr(x, "dim") <- NULL
  variable <- read_column(x, name)
  if (inherits(variable, "integer64")) integer64_numbers(variable) else as.double(unclass(variable))
}

is_unordered <- function(x) is.character(x) || (is.factor(x) && !is.ordered(x))

# A variable, or a part of a sample, as doubles. `digits` does not apply to categories or to points
# in time.
plain_values <- function(x, digits = NULL) {
  if (is.double(x) && !is.object(x) && is.null(digits)) return(x)
  if (is.data.frame(x)) {
    values <- unlist(lapply(x, plain_values, digits), use.names = FALSE)
    return(matrix(values, nrow(x), ncol(x), dimnames = list(NULL, names(x))))
  }
  if (inherits(x, "integer64")) {
    # A double cannot round to more than 15 digits, so past that every digit is kept.
    return(if (isTRUE(digits <= 15)) signif(integer64_numbers(x), digits) else integer64_values(x))
  }
  if (is_sparse(x)) {
    if (!is.null(digits)) x@x <- rounded(x@x, digits)
    return(x)
  }
  values <- if (is.matrix(x)) `storage.mode<-`(x, "double") else as.double(unclass(x))
  is_rounded <- !is.null(digits) && !inherits(x, c("factor", "Date", "POSIXct"))
  if (is_rounded) rounded(values, digits) else values
}

# `digits` is meant to restore ties that rounding error has split, and such values agree to 7
# digits. If it makes many more ties than that, the user may have meant to round the output.
rounded <- function(values, digits) {
  result <- signif(values, digits)
  if (digits >= 7) return(result)
  distinct <- function(x) if (is.matrix(x)) apply(x, 2, distinct) else length(unique(x))
  before <- distinct(signif(values, 7))
  if (any(before - distinct(result) > pmax(0.1 * before, 1))) {
    warn(
      "`digits` = %1$d rounds the data before they are ranked, and has made many new ties. To round
      the output, use print(..., digits = %1$d). If the ties are meant, pass signif(x, %1$d).",
      digits, class = "wtest_rounding"
    )
  }
  result
}

# For what needs the distances between values, and not just their order.
read_measurements <- function(x, name) {
  if (!is.factor(only_column(x, name))) return(read_column(x, name))
  abort(
    "`%1$s` is a factor, whose levels have no distances between them. If its labels are
    measurements, use as.numeric(as.character(%1$s)).",
    name
  )
}

# Like x[rows], but needs no `[` method, which a class has only while its package is loaded.
take_rows <- function(x, rows) {
  if (is.data.frame(x)) return(as_frame(lapply(x, take_rows, rows)))
  if (has_columns(x)) return(x[rows, , drop = FALSE])
  values <- unclass(x)[rows]
  if (inherits(x, "integer64")) values[is.na(rows)] <- integer64_missing()
  attributes(values) <- attributes(x)
  values
}

ordered_variable <- function(codes, labels, name) {
  is_known <- !labels %in% c(NA, "NaN")
  if (!all(is_known)) codes <- match(codes, which(is_known))
  labels <- labels[is_known]
  check_levels(labels[tabulate(codes, length(labels)) > 0], name)
  structure(as.integer(codes), levels = labels, class = c("ordered", "factor"))
}

only_column <- function(x, name) {
  load_methods(x, name)
  warn_if_grouped(x, name)
  columns <- prod(dim(x)[-1])
  if (columns != 1) {
    abort(
      "`%s` must be one variable, but it has %s columns. For many,
      see wcor() and wtest_pairwise().",
      name, show_count(columns)
    )
  }
  if (is.data.frame(x)) only_column(x[[1]], name) else x
}

check_enough <- function(complete, dropped, name, units, least = 2, advice = NULL) {
  if (complete >= least) return(invisible())
  abort_too_few(
    "%s must have at least %d complete %s, not %d (%s with missing values dropped).%s",
    name, least, units, complete, show_count(dropped), advice %||% ""
  )
}

# Warns that the groups of dplyr::group_by() or dplyr::rowwise() are ignored, unless they are among
# the variables `used` as blocks.
warn_if_grouped <- function(x, name, used = NULL) {
  if (!inherits(x, c("grouped_df", "rowwise_df"))) return(invisible())
  groups <- setdiff(names(attr(x, "groups")), c(".rows", used))
  as_code <- function(names) vapply(lapply(names, as.name), deparse, "", backtick = TRUE)
  if (length(groups) == 0) return(invisible())
  warn(
    "`%s` is grouped by %s, but the groups are ignored: all rows are pooled, and a grouping column
    is a column like any other. Use wtest(y ~ x | %s, %s) to test within the groups, or
    dplyr::ungroup(%s) to pool.",
    name, show_list(show_name(groups)), paste(as_code(groups), collapse = " + "), name, name,
    class = "wtest_groups_ignored"
  )
}
