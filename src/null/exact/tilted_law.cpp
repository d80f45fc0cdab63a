#include "null/exact/tilted_law.h"

#include "base/linear_algebra.h"

namespace wranktest {
namespace {

constexpr double kLogNeglected = 40;
constexpr double kSilent = 1e-24;

// Chernoff's bound on how far the tilted law reaches upwards (side 1) or downwards (side -1).
double reach(const DeficitLaw& law, double t, double log_mgf, double side, Job& job) {
  const auto range = static_cast<double>(law.range());
  const auto bound = [&](double s) {
    const double u = t - side * s;
    const double shifted = u >= 0 ? law.log_mgf(u) : law.log_mgf(-u) - u * range;
    return (shifted - log_mgf + kLogNeglected) / s;
  };
  return std::clamp(side * bound(best_tilt(bound, range, 8, job)), 0.0, range);
}

// The frequency from which the spectrum is silent, searching down from the highest.
double bandwidth(const DeficitLaw::Spectrum& spectrum, double highest, Job& job) {
  constexpr double kRatio = 1.4;
  double theta = highest;
  for (; spectrum(theta).bound < kSilent; theta /= kRatio) job.checkpoint();
  return std::min(theta * kRatio, highest);
}

}  // namespace

double tilt_window(const DeficitLaw& law, double sd) {
  const double width = std::min(static_cast<double>(law.range()) + 1, 20 * sd + 2);
  return std::exp2(std::ceil(std::log2(width)));
}

Steps tilt_steps(const DeficitLaw& law, double sd) {
  const double window = tilt_window(law, sd);
  const double waves = law.is_smooth() ? std::min(window / 2, 500.0) : window / 2;
  return 50 * law.mgf_steps() + waves * law.wave_steps() + 100 * window;
}

TiltedLaw tilt(const DeficitLaw& law, double t, Job& job) {
  const double log_mgf = law.log_mgf(t);
  const auto first = static_cast<Count>(reach(law, t, log_mgf, -1, job));
  const auto last = static_cast<Count>(std::ceil(reach(law, t, log_mgf, 1, job)));
  const auto width = static_cast<size_t>(last - first + 1);
  size_t size = 2;
  while (size < width) size *= 2;

  const DeficitLaw::Spectrum spectrum = law.spectrum(t);
  const double spacing = 2 * kPi / static_cast<double>(size);
  const double band = bandwidth(spectrum, law.has_echo() ? kPi / 2 : kPi, job) / spacing + 1;
  std::vector<size_t> audible;
  for (size_t k = 1; k <= size / 2; ++k) {
    if (static_cast<double>(law.has_echo() ? std::min(k, size / 2 - k) : k) <= band)
      audible.push_back(k);
  }
  std::vector<std::complex<double>> waves(size);
  waves[0] = 1;
  job.run(audible.size(), law.wave_steps() * static_cast<double>(audible.size()),
          [&](size_t task, size_t) {
            const size_t k = audible[task];
            waves[k] = spectrum(spacing * static_cast<double>(k)).value;
            waves[size - k] = std::conj(waves[k]);
          });

  const Doubles wrapped = real_fourier_transform(waves);
  Doubles probabilities(width);
  for (size_t i = 0; i < width; ++i) {
    probabilities[i] = wrapped[(first + i) % size] / static_cast<double>(size);
  }
  return {t, log_mgf, first, std::move(probabilities)};
}

}  // namespace wranktest
