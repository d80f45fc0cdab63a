// The exact distribution of any statistic, by computing it for every table with the given margins.

#include <utility>

#include "base/combinatorics.h"
#include "null/exact/exact.h"
#include "statistic/pairwise.h"

namespace wranktest {
namespace {

constexpr double kMostTables = 4e7;
constexpr Count kMostPlaces = 2000;

using Evaluate = std::function<double(Arrangement, Scratch&)>;

// Lists the arrangements that are sorted within each row, and begin with a given column.
class Lister {
 public:
  Lister(const Ties& rows, const Ties& columns, const Evaluate& evaluate, Job& job)
      : rows_(rows),
        evaluate_(evaluate),
        job_(job),
        row_of_(rows.labels()),
        order_(row_of_.size()) {
    for (size_t h = 0; h < columns.groups(); ++h) left_.push_back(columns.size(h));
  }

  Distribution list(Group first_column, Count items) {
    items_ = items;
    fill(0, first_column, first_column + 1, 0, 0);
    return std::move(atoms_);
  }

 private:
  // `run` counts the places just before, in this row, that hold column `first`.
  void fill(Count place, Group first, Group last, Count run, double log_probability) {
    const Group g = row_of_[place];
    const Count to_fill = rows_.start(g + 1) - place;
    Count available = 0;
    for (Group h = first; h < left_.size(); ++h) available += left_[h];
    for (Group h = first; h < last && available >= to_fill; available -= left_[h++]) {
      if (left_[h] == 0) continue;
      const Count new_run = h == first ? run + 1 : 1;
      const double extended =
          log_probability + std::log(static_cast<double>(left_[h] * (place - rows_.start(g) + 1)) /
                                     static_cast<double>((items_ - place) * new_run));
      order_[place] = h;
      --left_[h];
      if (place + 1 == rows_.items()) {
        atoms_.push_back({evaluate_(order_, scratch_), extended});
        if (atoms_.size() % 1024 == 0) job_.checkpoint();
      } else {
        const bool same_row = to_fill > 1;
        fill(place + 1, same_row ? h : 0, static_cast<Group>(left_.size()), same_row ? new_run : 0,
             extended);
      }
      ++left_[h];
    }
  }

  const Ties& rows_;
  const Evaluate& evaluate_;
  Job& job_;
  std::vector<Group> row_of_;
  std::vector<Group> order_;
  std::vector<Count> left_;
  Count items_ = 0;
  Scratch scratch_;
  Distribution atoms_;
};

// The log of a bound on the tables, from the ways to spread each row over `columns` columns. If
// the rows hold all the items, the others fix the largest.
double log_tables(const Ties& rows, double columns, double items) {
  const auto spreads = [&](size_t g) {
    return log_choose(rows.mass(g) + columns - 1, rows.mass(g));
  };
  const double fixed = rows.n() == items ? spreads(rows.largest_group()) : 0;
  return std::min(sum_of(rows.groups(), spreads) - fixed,
                  rows.log_arrangements() + log_choose(items, rows.n()));
}

class Enumeration final : public Engine {
 public:
  // `rows` may cover only the top of the items, if the statistic reads no others.
  Enumeration(Ties rows, Ties columns, Evaluate evaluate, Steps steps, double tolerance)
      : rows_(std::move(rows)),
        columns_(std::move(columns)),
        evaluate_(std::move(evaluate)),
        steps_(steps),
        tolerance_(tolerance) {}

  const char* name() const override { return "enumeration"; }

  Steps distribution_steps() const override {
    const double n = columns_.n();
    const auto columns = static_cast<double>(columns_.groups());
    const double rows = static_cast<double>(rows_.groups()) + (rows_.n() < n ? 1 : 0);
    const double tables =
        std::exp(std::min(log_tables(rows_, columns, n), log_tables(columns_, rows, n)));
    if (tables > kMostTables) return kInfinity;
    return within_limits(tables * (steps_ + 400 + 10 * rows_.n() + columns), 80 * tables);
  }

  Distribution distribution(Job& job) const override {
    std::vector<Distribution> parts(columns_.groups());
    job.run(parts.size(), distribution_steps(), [&](size_t h, size_t) {
      parts[h] =
          Lister(rows_, columns_, evaluate_, job).list(static_cast<Group>(h), columns_.items());
    });
    Distribution atoms;
    for (Distribution& part : parts) {
      atoms.insert(atoms.end(), part.begin(), part.end());
      part = Distribution();
    }
    return merge_atoms(atoms, tolerance_, job);
  }

 private:
  Ties rows_;
  Ties columns_;
  Evaluate evaluate_;
  Steps steps_;
  double tolerance_;
};

}  // namespace

void offer_enumeration(const PairWeights& weights, double tolerance, Engines& engines) {
  if (weights.kept_items() > kMostPlaces) return;
  const auto sum = [weights](Arrangement order, Scratch& scratch) {
    return weights.sum(order, scratch);
  };
  engines.push_back(std::make_unique<Enumeration>(
      weights.rows().top(weights.kept_rows()), weights.columns(), sum, weights.steps(), tolerance));
}

void offer_enumeration(const Statistic& statistic, Engines& engines) {
  if (statistic.x().items() > kMostPlaces) return;
  const auto value = [&statistic](Arrangement order, Scratch& scratch) {
    return statistic.value(order, scratch);
  };
  engines.push_back(std::make_unique<Enumeration>(statistic.x(), statistic.y(), value,
                                                  statistic.steps(), statistic.tolerance()));
}

}  // namespace wranktest
