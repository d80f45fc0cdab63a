#include "statistic/structure.h"

#include <numeric>

namespace wranktest {
namespace {

void add_ties(const Ties& ties, Fingerprint& fingerprint) {
  fingerprint.add(ties.n()).add(Word{ties.groups()});
  for (size_t g = 0; ties.any() && g < ties.groups(); ++g) fingerprint.add(ties.mass(g));
}

Doubles squares_by_column(MatrixView scores) {
  Doubles squares;
  for (size_t j = 0; j < scores.columns; ++j) {
    squares.push_back(sum_of_squares(scores.column(j)));
  }
  return squares;
}

}  // namespace

void Structure::set(const ScoreTable& table) {
  const ScoreTable& kept = linear.emplace(table.collapsed());
  add_ties(kept.rows(), fingerprint.add(tolerance));
  add_ties(kept.columns(), fingerprint);
  for (size_t k = 0; k < kept.terms(); ++k) fingerprint.add(kept.a(k)).add(kept.b(k));
  fingerprint.add(kept.cells());
}

void Structure::set(const PairWeights& weights) {
  const PairWeights& kept = pairwise.emplace(weights.simplified());
  if (kept.is_linear()) set(kept.projection());
  add_ties(kept.rows(), fingerprint.add(tolerance));
  add_ties(kept.columns(), fingerprint);
  for (size_t g = 0; !kept.is_kendall() && g < kept.rows().groups(); ++g) {
    fingerprint.add(kept.upper(g)).add(kept.lower(g));
  }
  evaluation = evaluation_of(kept);
}

void Structure::set(Matching lists) {
  const Matching& kept = matching.emplace(std::move(lists));
  add_ties(kept.rows, fingerprint.add(items).add(kept.mean).add(kept.bonus));
  add_ties(kept.columns, fingerprint.add(kept.discounts));
  fingerprint.add(kept.row_scores).add(kept.column_scores).add(kept.pair_scores);
}

void Structure::set(const Statistic& statistic) {
  add_ties(statistic.x(), fingerprint);
  add_ties(statistic.y(), fingerprint);
  evaluation = statistic.evaluation();
}

Structure concordance_structure(MatrixView scores) {
  double total = 0;
  double products = 0;
  for (const double squares : squares_by_column(scores)) {
    products += total * squares;
    total += squares;
  }
  const auto n = static_cast<double>(scores.rows);
  Structure structure{n, products / (n - 1), 5e-12 * static_cast<double>(scores.columns) * total};
  structure.fingerprint.add(n).add(scores.cells());
  structure.rankings = scores;
  if (scores.columns == 2) structure.two_rankings = leading_pair(scores);
  return structure;
}

Structure concordance_structure(const SkillingsMack& statistic) {
  const Ratings& ratings = statistic.ratings();
  const auto largest = static_cast<double>(ratings.rated.size() - ratings.judges());
  Structure structure{static_cast<double>(ratings.items), kNaN, 1e-10 * largest};
  structure.fingerprint.add(structure.items).add(ratings.scores);
  for (const size_t start : ratings.starts) structure.fingerprint.add(Word{start});
  for (const Group item : ratings.rated) structure.fingerprint.add(Word{item});
  structure.incomplete = &statistic;
  return structure;
}

ScoreTable leading_pair(const Ratings& ratings) {
  size_t longest = 0;
  for (size_t j = 1; j < ratings.judges(); ++j) {
    if (ratings.size(j) > ratings.size(longest)) longest = j;
  }
  const View<double> own = ratings.scores_of(longest);
  const Ties untied(static_cast<Count>(own.size()));
  const std::vector<Doubles> scores{{own.begin(), own.end()}};
  return ScoreTable{untied, untied, scores, scores}.collapsed();
}

ScoreTable leading_pair(MatrixView scores) {
  Doubles squares = squares_by_column(scores);
  const auto take_largest = [&] {
    const auto largest = std::max_element(squares.begin(), squares.end());
    const View<double> column = scores.column(largest - squares.begin());
    *largest = -1;
    return std::vector<Doubles>{{column.begin(), column.end()}};
  };
  const Ties untied(static_cast<Count>(scores.rows));
  return ScoreTable{untied, untied, take_largest(), take_largest()}.collapsed();
}

}  // namespace wranktest
