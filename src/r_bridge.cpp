#include "r_bridge.h"

#include <cstring>
#include <fstream>
#include <numeric>

#include "statistic/linear.h"

namespace wranktest {
namespace {

Rcpp::Function in_package(const char* name) {
  return {name, Rcpp::Environment::namespace_env("wranktest")};
}

std::string& stop_file() {
  static std::string file;
  return file;
}

void stop_if_asked() {
  if (!stop_file().empty() && std::ifstream(stop_file()).good()) throw Refusal("cancelled");
}

bool flag_in(SEXP list, const char* name) { return Rf_asLogical(field(list, name)) == 1; }

double setting_in(SEXP list, const Setting& setting) {
  if (!setting.choices[0].empty()) return choice_in<int>(list, setting.name, setting.choices);
  const double number = number_in(list, setting.name);
  if (std::isnan(number)) reject(setting.name);
  return number;
}

std::vector<View<double>> terms_of(SEXP list) {
  if (list != R_NilValue && TYPEOF(list) != VECSXP) reject("scores");
  std::vector<View<double>> terms;
  for (R_xlen_t k = 0; k < Rf_xlength(list); ++k) terms.push_back(doubles_of(VECTOR_ELT(list, k)));
  return terms;
}

Ties ties_of(SEXP design, const char* name, int side) {
  SEXP unlisted = field(design, "unlisted");
  if (unlisted != R_NilValue && (TYPEOF(unlisted) != LGLSXP || Rf_xlength(unlisted) != 2))
    reject("unlisted");
  const bool has_unlisted = unlisted != R_NilValue && LOGICAL_ELT(unlisted, side) == 1;
  const View<double> sizes = doubles_of(field(design, name));
  const double n = number_in(design, "n");
  if (!(n >= 1 && n <= 0x1p53)) reject("n");
  if (sizes.empty()) return Ties(static_cast<Count>(n), has_unlisted);
  const auto is_size = [](double size) { return size >= 1 && size == std::floor(size); };
  if (!std::all_of(sizes.begin(), sizes.end(), is_size) ||
      std::accumulate(sizes.begin(), sizes.end(), 0.0) != n) {
    reject(name);
  }
  return Ties(std::vector<Count>(sizes.begin(), sizes.end()), has_unlisted);
}

}  // namespace

void reject(const char* name) {
  in_package("reject")(name);
  throw std::logic_error(name);
}

void check_length(size_t length, size_t expected, const char* name) {
  if (length != expected) reject(name);
}

View<double> doubles_of(SEXP vector) {
  if (Rf_isNull(vector) == TRUE) return {};
  if (TYPEOF(vector) != REALSXP) reject("numbers");
  return {REAL_RO(vector), static_cast<size_t>(Rf_xlength(vector))};
}

View<int> integers_of(SEXP vector) {
  if (Rf_isNull(vector) == TRUE) return {};
  if (TYPEOF(vector) != INTSXP) reject("integers");
  return {INTEGER_RO(vector), static_cast<size_t>(Rf_xlength(vector))};
}

Arrangement arrangement_of(SEXP vector) {
  const View<int> groups = integers_of(vector);
  return {reinterpret_cast<const Group*>(groups.begin()), groups.size()};
}

MatrixView matrix_of(SEXP matrix) {
  return {doubles_of(matrix).begin(), static_cast<size_t>(Rf_nrows(matrix)),
          static_cast<size_t>(Rf_ncols(matrix))};
}

SEXP field(SEXP list, const char* name) {
  if (list != R_NilValue && TYPEOF(list) != VECSXP) reject(name);
  SEXP names = Rf_getAttrib(list, R_NamesSymbol);
  const R_xlen_t count = Rf_xlength(names);
  for (R_xlen_t k = 0; k < count; ++k) {
    if (std::strcmp(CHAR(STRING_ELT(names, k)), name) == 0) return VECTOR_ELT(list, k);
  }
  return R_NilValue;
}

double number_in(SEXP list, const char* name) { return Rf_asReal(field(list, name)); }

std::string_view string_in(SEXP list, const char* name) {
  SEXP string = field(list, name);
  if (TYPEOF(string) != STRSXP || Rf_xlength(string) != 1) reject(name);
  return CHAR(STRING_ELT(string, 0));
}

double number_or(SEXP list, const char* name, double otherwise) {
  return field(list, name) == R_NilValue ? otherwise : number_in(list, name);
}

Word key_in(SEXP list) {
  const View<double> key = doubles_of(field(list, "key"));
  check_length(key.size(), 2, "key");
  return static_cast<Word>(key[0]) << 32 | static_cast<Word>(key[1]);
}

Scores scores_of(SEXP scores) {
  Scores result;
  result.form = find_form(string_in(scores, "form"));
  if (result.form == nullptr) reject("form");
  for (size_t k = 0; k < result.settings.size() && result.form->settings[k].name != nullptr; ++k)
    result.settings[k] = setting_in(scores, result.form->settings[k]);
  result.a = terms_of(field(scores, "a"));
  result.b = terms_of(field(scores, "b"));
  result.matrix = doubles_of(field(scores, "matrix"));
  result.scaling = choice_in<Scaling>(
      scores, "scaling",
      {"fixed", "correlation", "agreement", "magnitude", "pair_weight", "stuart"});
  result.divisor = number_in(scores, "divisor");
  result.precision = number_in(scores, "precision");
  result.along_y = flag_in(scores, "along_y");
  result.symmetric = flag_in(scores, "symmetric");
  result.light_tails = flag_in(scores, "light_tails");
  return result;
}

BlockScores::BlockScores(SEXP scores, SEXP kinds) : kinds_(integers_of(kinds)) {
  for (SEXP each : Rcpp::List(scores))
    by_kind_.push_back(each == R_NilValue ? std::nullopt : std::optional(scores_of(each)));
}

std::vector<size_t> block_starts(SEXP sizes, size_t rows) {
  std::vector<size_t> starts{0};
  for (const int size : integers_of(sizes)) {
    if (size < 0) reject("sizes");
    starts.push_back(starts.back() + size);
  }
  check_length(starts.back(), rows, "sizes");
  return starts;
}

std::unique_ptr<Statistic> statistic_of(SEXP design) {
  const Scores scores = scores_of(field(design, "scores"));
  const Ties x = ties_of(design, "ties_x", 0);
  const Ties y = ties_of(design, "ties_y", 1);
  const auto fits = [](View<double> term, const Ties& ties) {
    return term.size() == static_cast<size_t>(ties.items()) || term.size() == ties.groups();
  };
  for (size_t k = 0; is_linear(scores) && k < scores.a.size(); ++k) {
    if (k >= scores.b.size() || !fits(scores.a[k], x) || !fits(scores.b[k], y)) reject("scores");
  }
  return bind_scores(scores, x, y);
}

Rcpp::RObject to_r(const Ties& ties) {
  if (!ties.any()) return {};
  Rcpp::NumericVector sizes(Rcpp::no_init(static_cast<R_xlen_t>(ties.groups())));
  for (size_t g = 0; g < ties.groups(); ++g) sizes.begin()[g] = ties.mass(g);
  return sizes;
}

Pairing ranked(SEXP x, SEXP y, const Rcpp::LogicalVector& largest, Job& job) {
  check_length(doubles_of(y).size(), doubles_of(x).size(), "y");
  check_length(largest.size(), 2, "largest");
  return rank_pair({doubles_of(x), largest[0] != 0}, {doubles_of(y), largest[1] != 0}, job);
}

Rcpp::List to_r(const Pairing& pairing) {
  using Rcpp::Named;
  const std::vector<Group>& groups = pairing.arrangement;
  return Rcpp::List::create(
      Named("n") = static_cast<int>(groups.size()), Named("ties_x") = to_r(pairing.x),
      Named("ties_y") = to_r(pairing.y),
      Named("unlisted") = Rcpp::LogicalVector{pairing.x.has_unlisted(), pairing.y.has_unlisted()},
      Named("arrangement") = Rcpp::IntegerVector(groups.begin(), groups.end()));
}

Rcpp::List to_r(const TailCounts& counts) {
  return Rcpp::List::create(Rcpp::Named("lower") = counts.lower,
                            Rcpp::Named("upper") = counts.upper);
}

ItemTable::ItemTable(size_t rows) {
  const auto add = [&](const char* name) {
    Rcpp::NumericVector column(static_cast<R_xlen_t>(rows));
    columns.push_back(column, name);
    return column.begin();
  };
  out = {add("rank.x"), add("rank.y"), add("contribution"), add("disagreement")};
}

Replicates replicates_of(SEXP run) {
  return {static_cast<size_t>(number_in(run, "nsim")), key_in(run)};
}

Rcpp::NumericVector simulated(const Sampler& sampler, SEXP run, Job& job) {
  const Replicates replicates = replicates_of(run);
  Rcpp::NumericVector values = new_doubles(replicates.count * sampler.width);
  simulate(sampler, replicates, values.begin(), job);
  return values;
}

Rcpp::NumericVector new_doubles(size_t size) {
  constexpr size_t kSmall = 1 << 20;
  if (size < kSmall) return Rcpp::no_init(static_cast<R_xlen_t>(size));
  const Rcpp::RObject values = R_tryCatchError(
      [](void* length) { return Rf_allocVector(REALSXP, *static_cast<R_xlen_t*>(length)); }, &size,
      [](SEXP, void*) { return R_NilValue; }, nullptr);
  if (values.isNULL()) refuse("memory");
  // At ten million items, faulting in R's small pages would take longer than the ranking.
  prefer_large_pages(REAL(values), size * sizeof(double));
  return {values};
}

void refuse(const char* reason) {
  in_package("refuse")(reason);
  throw std::logic_error(reason);
}

void stop_jobs_at(std::string file) { stop_file() = std::move(file); }

Console::Console() { stop_if_asked(); }

Console::~Console() {
  if (percent_shown_ >= 0) REprintf("\r%48s\r", "");
}

void Console::update(double share) {
  constexpr std::chrono::seconds kPatience{2};
  constexpr int kWidth = 40;
  // An interrupt or a time limit unwinds the kernels, and then reaches the caller's handlers.
  Rcpp::unwindProtect([] {
    R_CheckUserInterrupt();
    return R_NilValue;
  });
  stop_if_asked();
  const auto percent = static_cast<int>(100 * share);
  if (percent <= std::max(percent_shown_, 0) ||
      std::chrono::steady_clock::now() - start_ < kPatience)
    return;
  if (!Rcpp::as<bool>(in_package("wants_progress")())) return;
  percent_shown_ = percent;
  REprintf("\r|%-*s| %3d%%", kWidth, std::string(kWidth * percent / 100, '=').c_str(), percent);
}

}  // namespace wranktest
