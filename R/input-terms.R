# The terms of a formula. They are not left to terms(), which reads arithmetic as a model's algebra:
# it would take y ~ -x, y ~ x^2 and y ~ x - z all for y ~ x.

is_call_to <- function(expression, names) {
  is.call(expression) && is.name(expression[[1]]) && as.character(expression[[1]]) %in% names
}

unbracketed <- function(expression) {
  while (is_call_to(expression, "(")) expression <- expression[[2]]
  expression
}

# The expressions on the `left` of a formula, on its `right` and after its `bar`, or NULL.
formula_sides <- function(formula) {
  right <- unbracketed(formula[[length(formula)]])
  sides <- list(left = if (length(formula) == 3) formula[[2]], right = right, bar = NULL)
  if (is_call_to(right, "|")) sides[c("right", "bar")] <- list(right[[2]], right[[3]])
  sides
}

# The terms of each of the shape's `parts`, and those of the `blocks`. No dot takes in the columns
# that are `taken` for something else.
formula_terms <- function(formula, columns, taken, shape) {
  sides <- formula_sides(formula)
  if (!is.null(sides$bar) && is.null(shape$block)) {
    abort("`formula` has blocks after `|`, which this function does not take. Use wtest().")
  }
  crossing <- c("*", ":", "/", "%in%")
  # ~ a * b can only mean two variables, and the labels of long ratings may be crossed.
  is_pair <- shape$unit == "pairs" && is.null(sides$left) && is_call_to(sides$right, crossing)
  joins <- if (is_pair || is_long(shape)) crossing
  left <- left_terms(sides$left)
  taken <- c(taken, all.vars(sides$left))
  right <- side_terms(sides$right, columns, c(taken, all.vars(sides$bar)), joins)
  if (shape$noun == "ranker" && !"." %in% all.vars(formula)) {
    check_distinct_rankers(names(c(left, right)), "formula")
  }
  right <- right[!duplicated(right) & !right %in% left]
  parts <- shape$arrange(left, right)
  if (is.null(sides$bar)) return(list(parts = parts))
  blocks <- side_terms(sides$bar, columns, c(taken, unlist(lapply(right, all.vars))), crossing)
  if (length(blocks) == 0) abort("`formula` has no variable after `|`.")
  list(parts = parts, blocks = blocks[!duplicated(blocks)])
}

# A list of expressions, named by their text. A dot stands for those of the data's `columns` that
# are not `taken`. `joins` are the operators that, like +, only list their operands.
side_terms <- function(side, columns, taken, joins = NULL) {
  steps <- list()
  # A loop, as a sum of a thousand rankers is a thousand calls deep.
  while (is_call_to(side, c("+", "-", joins)) && length(side) == 3) {
    steps <- c(list(side), steps)
    side <- side[[2]]
  }
  terms <- operand_terms(side, columns, taken, joins)
  for (step in steps) {
    others <- operand_terms(step[[3]], columns, taken, joins)
    if (!is_call_to(step, "-")) {
      terms <- c(terms, others)
      next
    }
    absent <- setdiff(names(others), names(terms))
    if (length(absent) > 0 && !"." %in% all.vars(step)) abort_arithmetic(step)
    for (name in setdiff(absent, columns)) {
      warn("`formula` leaves out %s, which is not a column.", name, class = "wtest_formula")
    }
    terms <- terms[!names(terms) %in% names(others)]
  }
  terms
}

operand_terms <- function(operand, columns, taken, joins) {
  operand <- unbracketed(operand)
  if (is_call_to(operand, c("+", "-")) && length(operand) == 2) {
    if (is_call_to(operand, "-") && !is.numeric(operand[[2]])) abort_arithmetic(operand)
    return(side_terms(operand[[2]], columns, taken, joins))
  }
  if (is_call_to(operand, c("+", "-", joins))) return(side_terms(operand, columns, taken, joins))
  if (is_call_to(operand, c("*", ":", "/", "^", "%in%"))) abort_arithmetic(operand)
  # A model's intercept, as in y ~ x - 1.
  if (is.numeric(operand) && all(operand %in% 0:1)) return(list())
  if (!identical(operand, quote(.))) return(named_terms(list(operand)))
  if (length(columns) == 0) abort("`formula` has a dot, so it needs `data` with named columns.")
  if (anyDuplicated(columns) || any(columns %in% c("", NA))) {
    abort("`formula` has a dot, so each column of `data` needs a name of its own.")
  }
  named_terms(lapply(setdiff(columns, taken), as.name))
}

# The left of a formula is evaluated as it stands, as in lm(). cbind() lists several terms.
left_terms <- function(left) {
  if (is.null(left)) return(list())
  if (is_call_to(unbracketed(left), "+") && length(unbracketed(left)) == 3) {
    warn(
      "The left of `formula` is one variable, so the sum %1$s is ranked. To say so, write I(%1$s).",
      name_of(left), class = "wtest_formula"
    )
  }
  named_terms(if (is_call_to(left, "cbind") && length(left) > 2) as.list(left)[-1] else list(left))
}

named_terms <- function(terms) {
  for (term in lapply(terms, unbracketed)) {
    if (!is_call_to(term, c("|", "||"))) next
    abort(
      "`formula` has %1$s as a variable. Blocks follow a single `|` at the end, as in
      y ~ x | block. For a logical or, write I(%1$s).",
      name_of(term)
    )
  }
  stats::setNames(terms, vapply(terms, name_of, ""))
}

abort_arithmetic <- function(term) {
  abort(
    "`formula` has %1$s, which is not arithmetic in a formula. To %2$s it, write I(%1$s)%3$s.",
    name_of(term), if (length(term) == 2) "negate" else "compute",
    if (length(term) == 2) ", or use `top`" else ". Join rankers with +, if there are several"
  )
}

check_distinct_rankers <- function(labels, name) {
  if (!anyDuplicated(labels)) return(labels)
  abort(
    "`%s` has the name %s more than once. Each ranker needs a name of its own.", name,
    show_value(labels[duplicated(labels)][1])
  )
}
