#include "base/variates.h"

namespace wranktest {
namespace {

constexpr size_t kLayers = 256;

// Each law gives its density on x > 0, scaled to 1 at 0, and the point at which the tail must
// start for 256 layers of equal area to reach the top.
struct Exponential {
  static constexpr double kTailStart = 7.69711747013104972;
  static double height(double x) { return std::exp(-x); }
  static double width(double y) { return -std::log(y); }
  static double tail_area() { return height(kTailStart); }
  static double draw_tail(Stream& stream) { return kTailStart + draw_exponential(stream); }
};

struct HalfNormal {
  static constexpr double kTailStart = 3.6541528853610088;
  static double height(double x) { return std::exp(-x * x / 2); }
  static double width(double y) { return std::sqrt(-2 * std::log(y)); }
  static double tail_area() { return std::sqrt(kPi / 2) * std::erfc(kTailStart / std::sqrt(2.0)); }
  static double draw_tail(Stream& stream) {
    for (;;) {
      const double excess = draw_exponential(stream) / kTailStart;
      if (2 * draw_exponential(stream) > square(excess)) return kTailStart + excess;
    }
  }
};

// A stack of rectangles that covers the density. The lowest is widened to stand for the tail.
template <typename Law>
class Ziggurat {
 public:
  Ziggurat() {
    widths_[1] = Law::kTailStart;
    heights_[1] = Law::height(Law::kTailStart);
    const double area = widths_[1] * heights_[1] + Law::tail_area();
    widths_[0] = area / heights_[1];
    for (size_t k = 2; k < kLayers; ++k) {
      heights_[k] = heights_[k - 1] + area / widths_[k - 1];
      widths_[k] = Law::width(heights_[k]);
    }
    heights_[kLayers] = 1;
  }

  // Bits 8 to 11 of the first word are left for the caller.
  double draw(Word word, Stream& stream) const {
    for (;; word = stream.word()) {
      const size_t k = word % kLayers;
      const double x = to_uniform(word) * widths_[k];
      if (x < widths_[k + 1]) return x;
      if (k == 0) return Law::draw_tail(stream);
      const double y = heights_[k] + stream.uniform() * (heights_[k + 1] - heights_[k]);
      if (y < Law::height(x)) return x;
    }
  }

 private:
  std::array<double, kLayers + 1> widths_{};
  std::array<double, kLayers + 1> heights_{};
};

const Ziggurat<Exponential> kExponential;
const Ziggurat<HalfNormal> kHalfNormal;

}  // namespace

double draw_exponential(Stream& stream) { return kExponential.draw(stream.word(), stream); }

double draw_normal(Stream& stream) {
  const Word word = stream.word();
  const double sign = static_cast<double>((word >> 7) & 2) - 1;
  return sign * kHalfNormal.draw(word, stream);
}

}  // namespace wranktest
