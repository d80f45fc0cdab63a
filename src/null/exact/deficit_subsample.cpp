// With k[h] of the m items in group h, the deficit is the sum of choose(k[h], 2) plus twice the
// inversions. Its generating function is a sum over paths that take k[h] items from each group in
// turn, which dynamic programming adds up.

#include <cmath>
#include <utility>

#include "base/combinatorics.h"
#include "base/simd.h"
#include "null/exact/deficit_law.h"

namespace wranktest {
namespace {

using Complex = std::complex<double>;

class Subsample final : public DeficitLaw {
 public:
  Subsample(Ties ties, Count m) : ties_(std::move(ties)), m_(m) {}

  Count range() const override { return m_ * (m_ - 1); }
  double mgf_steps() const override { return 8 * size() * ties_.n(); }

  double wave_steps() const override {
    const auto likely = [&](double most) { return std::min(most + 1, 25 * std::sqrt(most / 4)); };
    return 100 * size() + 3 * likely(size()) * sum_of(ties_.groups(), [&](size_t h) {
                            return likely(std::min(ties_.mass(h), size()));
                          });
  }

  bool is_smooth() const override {
    return size() * (1 - ties_.mass(ties_.largest_group()) / ties_.n()) > 80;
  }

  bool has_echo() const override { return true; }  // as inversions count twice

  double log_mgf(double t) const override {
    const Doubles factorials = log_q_factorials(t);
    Doubles paths = start();
    for (size_t h = 0; h < ties_.groups(); ++h) paths = extend(paths, log_steps(h, t, factorials));
    return paths[m_] + factorials[m_] - log_choose(ties_.n(), size());
  }

  Spectrum spectrum(double t) const override {
    return [this, t, moves = likely_moves(t)](double theta) { return wave(moves, t, theta); };
  }

 private:
  // Taking `count` items from a group, to have `total`. Given that total, the tilted chance of it.
  struct Move {
    Group total;
    Group count;
    double chance;
  };
  using Moves = std::vector<std::vector<Move>>;  // for each group

  double size() const { return static_cast<double>(m_); }

  Doubles start() const {
    Doubles paths(m_ + 1, -kInfinity);
    paths[0] = 0;
    return paths;
  }

  Doubles log_q_factorials(double t) const {
    Doubles factorials(m_ + 1);
    for (Count k = 1; k <= m_; ++k) {
      factorials[k] = factorials[k - 1] + log_q_integer(2 * t * static_cast<double>(k));
    }
    return factorials;
  }

  // The log weight of taking each number of items from group h.
  Doubles log_steps(size_t h, double t, const Doubles& factorials) const {
    Doubles steps(std::min(ties_.size(h), m_) + 1);
    for (size_t k = 0; k < steps.size(); ++k) {
      const auto count = static_cast<double>(k);
      steps[k] = log_choose(ties_.mass(h), count) - t * pairs_among(count) - factorials[k];
    }
    return steps;
  }

  static Doubles extend(const Doubles& paths, const Doubles& steps) {
    Doubles longer(paths.size(), -kInfinity);
    for (size_t j = 0; j < paths.size(); ++j) {
      const size_t choices = std::min(j + 1, steps.size());
      double& best = longer[j];
      for (size_t k = 0; k < choices; ++k) best = std::max(best, paths[j - k] + steps[k]);
      if (best == -kInfinity) continue;
      best += std::log(sum_of(choices, [&](size_t k) {
        const double gap = paths[j - k] + steps[k] - best;
        return gap < -45 ? 0 : std::exp(gap);
      }));
    }
    return longer;
  }

  // Leaves out the moves that the tilted paths practically never make.
  Moves likely_moves(double t) const {
    const Doubles factorials = log_q_factorials(t);
    std::vector<Doubles> paths{start()};
    for (size_t h = 0; h < ties_.groups(); ++h) {
      paths.push_back(extend(paths[h], log_steps(h, t, factorials)));
    }
    Moves moves(ties_.groups());
    Doubles visits(m_ + 1);
    visits[m_] = 1;
    for (size_t h = ties_.groups(); h-- > 0;) {
      const Doubles steps = log_steps(h, t, factorials);
      Doubles earlier(m_ + 1);
      for (Group j = 0; j <= m_; ++j) {
        for (Group k = 0; visits[j] > 0 && k <= j && k < steps.size(); ++k) {
          const double chance = std::exp(paths[h][j - k] + steps[k] - paths[h + 1][j]);
          if (chance * visits[j] < 1e-22) continue;
          moves[h].push_back({j, k, chance});
          earlier[j - k] += chance * visits[j];
        }
      }
      visits = std::move(earlier);
    }
    return moves;
  }

  Wave wave(const Moves& moves, double t, double theta) const {
    std::vector<Complex> factors(m_ + 1);
    for (Count k = 1; k <= m_; ++k) {
      const double twice = 2 * static_cast<double>(k);
      factors[k] =
          factors[k - 1] + log_q_integer(twice * Complex(t, -theta)) - log_q_integer(twice * t);
    }
    // Sharing out [m]! item by item keeps every product within the range of a double.
    const Complex per_item = factors[m_] / size();
    Doubles moduli(m_ + 1);
    for (Count k = 0; k <= m_; ++k) {
      const auto count = static_cast<double>(k);
      factors[k] = std::exp(count * per_item - factors[k] + Complex(0, theta * pairs_among(count)));
      moduli[k] = std::abs(factors[k]);
    }
    std::vector<Wave> before(m_ + 1);
    std::vector<Wave> after(m_ + 1);
    before[0] = {1, 1};
    for (const std::vector<Move>& group : moves) {
      std::fill(after.begin(), after.end(), Wave{});
      for (const Move& move : group) {
        const Wave& source = before[move.total - move.count];
        after[move.total].value += move.chance * factors[move.count] * source.value;
        after[move.total].bound += move.chance * moduli[move.count] * source.bound;
      }
      before.swap(after);
    }
    return before[m_];
  }

  Ties ties_;
  Count m_;
};

}  // namespace

std::unique_ptr<DeficitLaw> subsample_law(const Ties& ties, Count m) {
  return std::make_unique<Subsample>(ties, m);
}

}  // namespace wranktest
