// Conversions between R's objects and the kernels'. R has checked them all already. Only the r_*
// files use R's API.
#pragma once

#include <Rcpp/Lighter>
#include <string_view>

#include "null/sampling/montecarlo.h"
#include "statistic/ranking.h"
#include "statistic/statistic.h"

namespace wranktest {

// These borrow R's memory. NULL is empty.
View<double> doubles_of(SEXP vector);
View<int> integers_of(SEXP vector);
Arrangement arrangement_of(SEXP vector);

SEXP field(SEXP list, const char* name);  // NULL if there is none
double number_in(SEXP list, const char* name);

// The position of a string among `names`, as the matching member of an enumeration.
template <typename Enum>
Enum choice_in(SEXP list, const char* name, std::initializer_list<std::string_view> names) {
  const std::string_view value = CHAR(STRING_ELT(field(list, name), 0));
  return static_cast<Enum>(std::find(names.begin(), names.end(), value) - names.begin());
}

Scores scores_of(SEXP scores);

// A design is a list of `scores`, `n`, `ties_x` and `ties_y`.
std::unique_ptr<Statistic> statistic_of(SEXP design);

// The sizes of the groups, or NULL if there are no ties.
Rcpp::RObject to_r(const Ties& ties);
Rcpp::List to_r(const TailCounts& counts);

// A run is a list of `nsim` and `key`.
Replicates replicates_of(SEXP run);

// All the replicates, one after another.
Rcpp::NumericVector simulated(const Sampler& sampler, SEXP run, Job& job);

// The tail counts of a sampler with one output.
Rcpp::List counted(const Sampler& sampler, Thresholds thresholds, SEXP run, Job& job);

// Checks for interrupts and, once a job has run for a while, shows how far it is.
class Console {
 public:
  Console() = default;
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
    throw Rcpp::exception(
        "There is not enough memory for this. Try fewer `threads`, less data or, in place of an "
        "exact test, distribution = \"montecarlo\".",
        false);
  }
}

}  // namespace wranktest
