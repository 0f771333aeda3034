#include "peaks.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

namespace penumbra::sweep {
namespace {

constexpr int scan_points = 16;
/// Of the scan's strongest bends, so many are followed.
constexpr int candidates = 3;
constexpr int most_rounds = 14;

/// Of a + r/(k − p) through three values that lie `step` apart, counted from the middle one.
Complex pole_through(Complex before, Complex middle, Complex after, double step) {
  return step * (after - before) / (after - 2.0 * middle + before);
}

/// Closes in until the samples lie within the peak's width, and give the same pole twice.
std::optional<Complex> follow(const std::function<Complex(double)>& response, Complex pole,
                              double step, double least_quality, double most_quality) {
  for (int round = 0; round < most_rounds; ++round) {
    const double k = pole.real();
    const Complex next =
        k + pole_through(response(k - step), response(k), response(k + step), step);
    const double moved = std::abs(next - pole);
    if (!(moved < 30 * step) || (round > 1 && quality_of(next) < least_quality)) break;
    if (step < k / most_quality / 10) break;
    if (step < -3 * next.imag() && moved < -0.05 * next.imag())
      return quality_of(next) < least_quality || quality_of(next) > most_quality
                 ? std::nullopt
                 : std::optional(next);
    pole = next;
    step = std::max({std::abs(pole.imag()), moved / 4, step / 100});
  }
  return std::nullopt;
}

}  // namespace

std::optional<Complex> find_peak(const std::function<Complex(double)>& response, double from,
                                 double to, double least_quality, double most_quality) {
  const double step = (to - from) / (scan_points - 1);
  std::vector<Complex> values(scan_points);
  for (int j = 0; j < scan_points; ++j) values[j] = response(from + j * step);
  const auto bend = [&](int j) {
    return std::abs(values[j + 1] - 2.0 * values[j] + values[j - 1]);
  };
  std::vector<int> order(scan_points - 2);
  std::iota(order.begin(), order.end(), 1);
  std::sort(order.begin(), order.end(), [&](int a, int b) { return bend(a) > bend(b); });
  for (int rank = 0; rank < candidates; ++rank) {
    const int j = order[rank];
    const Complex offset = pole_through(values[j - 1], values[j], values[j + 1], step);
    if (!(std::abs(offset) < 2 * step)) continue;
    if (const auto pole =
            follow(response, from + j * step + offset, step / 4, least_quality, most_quality))
      return pole;
  }
  return std::nullopt;
}

}  // namespace penumbra::sweep
