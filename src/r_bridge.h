// Conversions between R's objects and the kernels'. R has checked the user's input already, so
// a check that fails here is a fault of the package or a damaged object. Only the r_* files use R's
// API.
#pragma once

#include <Rcpp/Lighter>
#include <optional>
#include <string_view>

#include "analysis/items.h"
#include "null/engine.h"
#include "null/sampling/montecarlo.h"
#include "statistic/ranking.h"
#include "statistic/statistic.h"

namespace wranktest {

// These borrow R's memory. NULL is empty.
View<double> doubles_of(SEXP vector);
View<int> integers_of(SEXP vector);
Arrangement arrangement_of(SEXP vector);
MatrixView matrix_of(SEXP matrix);

[[noreturn]] void reject(const char* name);
void check_length(size_t length, size_t expected, const char* name);

SEXP field(SEXP list, const char* name);  // NULL if there is none
double number_in(SEXP list, const char* name);
std::string_view string_in(SEXP list, const char* name);
double number_or(SEXP list, const char* name, double otherwise);
inline int threads_in(SEXP list) { return static_cast<int>(number_in(list, "threads")); }
Word key_in(SEXP list);  // from two whole numbers below 2^32

// The position of a string among `names`, as the matching member of an enumeration.
template <typename Enum, typename Names = std::initializer_list<std::string_view>>
Enum choice_in(SEXP list, const char* name, const Names& names) {
  const auto found = std::find(names.begin(), names.end(), string_in(list, name));
  if (found == names.end()) reject(name);
  return static_cast<Enum>(found - names.begin());
}

Scores scores_of(SEXP scores);

// The scores of blocks of several sizes: a list of scores or NULLs, and each block's entry in it.
class BlockScores {
 public:
  BlockScores(SEXP scores, SEXP kinds);

  // Null if the block has too few items for the statistic.
  const Scores* of(size_t block) const {
    const std::optional<Scores>& own = by_kind_.at(kinds_[block] - 1);
    return own ? &*own : nullptr;
  }

 private:
  std::vector<std::optional<Scores>> by_kind_;
  View<int> kinds_;
};

// The first row of each block of these sizes, and then the number of `rows`.
std::vector<size_t> block_starts(SEXP sizes, size_t rows);

// A design is a list of `scores`, `n`, `ties_x`, `ties_y` and perhaps two flags, `unlisted`.
std::unique_ptr<Statistic> statistic_of(SEXP design);

Pairing ranked(SEXP x, SEXP y, const Rcpp::LogicalVector& largest, Job& job);

// The sizes of the groups, or NULL if there are no ties.
Rcpp::RObject to_r(const Ties& ties);
Rcpp::List to_r(const Pairing& pairing);
Rcpp::List to_r(const TailCounts& counts);

// The named `columns` of wtest_items(), which are 0 until they are written through `out`.
struct ItemTable {
  explicit ItemTable(size_t rows);

  Rcpp::List columns;
  ItemColumns out;
};

// A run is a list of `nsim` and `key`.
Replicates replicates_of(SEXP run);

// All the replicates, one after another.
Rcpp::NumericVector simulated(const Sampler& sampler, SEXP run, Job& job);

// An uninitialised vector. If there is no room for it, nothing is leaked.
Rcpp::NumericVector new_doubles(size_t size);

// Raises the error that refuse() in R words for this reason.
[[noreturn]] void refuse(const char* reason);

// On a worker, which no interrupt reaches: any job stops once this file exists. Empty for none.
void stop_jobs_at(std::string file);

// Checks for interrupts and, once a job has run for a while, shows how far it is.
class Console {
 public:
  Console();
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console();

  void update(double share);

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  int percent_shown_ = -1;
};

// Returns work(job), for a job that the user can watch and interrupt.
template <typename Work>
auto with_job(int threads, const Work& work) {
  try {
    Console console;
    Job job(threads, [&console](double share) { console.update(share); });
    return work(job);
  } catch (const std::bad_alloc&) {
    refuse("memory");
  } catch (const Refusal& refusal) {
    refuse(refusal.what());
  }
}

}  // namespace wranktest
