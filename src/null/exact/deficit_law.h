// Generating functions for Kendall's statistic. The deficit X counts the steps by which the
// statistic falls short of perfect agreement. Its law is symmetric on 0 to range().
#pragma once

#include <complex>
#include <functional>
#include <memory>

#include "statistic/ties.h"

namespace wranktest {

class DeficitLaw {
 public:
  struct Wave {
    std::complex<double> value;  // E exp(i theta X)
    double bound;                // on its modulus, here and at nearby frequencies
  };
  using Spectrum = std::function<Wave(double theta)>;

  virtual ~DeficitLaw() = default;

  virtual Count range() const = 0;

  // log E exp(-t X), for t >= 0.
  virtual double log_mgf(double t) const = 0;

  // The characteristic function after the probabilities are tilted by exp(-t X).
  virtual Spectrum spectrum(double t) const = 0;

  // The cost of log_mgf(), and of one frequency.
  virtual double mgf_steps() const = 0;
  virtual double wave_steps() const = 0;

  // Whether the spectrum dies out early, so that few frequencies need computing.
  virtual bool is_smooth() const = 0;

  // Whether the bound is the same at theta and at pi - theta.
  virtual bool has_echo() const { return false; }
};

// The discordant pairs when one ranking has these ties and the other none: a q-multinomial.
std::unique_ptr<DeficitLaw> inversions_law(const Ties& ties);

// choose(m, 2) - K for m untied items that meet a random m of the items with these ties: a
// mixture of q-multinomials over the ties that the m items happen to have.
std::unique_ptr<DeficitLaw> subsample_law(const Ties& ties, Count m);

// log((1 - exp(-s)) / s), the log of a q-integer up to terms that cancel in a q-multinomial.
double log_q_integer(double s);
std::complex<double> log_q_integer(std::complex<double> s);

}  // namespace wranktest
