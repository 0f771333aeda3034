#include "geometry/fit/noise.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "geometry/plane.hpp"

namespace penumbra::fitting {
namespace {

/// Of the outline's size. Both are empirical.
constexpr double largest_noise = 4e-3;
constexpr double least_noise = 2e-10;

double median_of(std::vector<double> values) {
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

/// The largest power of ten, up to `size`, of which every coordinate is a multiple, or else 0.
double last_digit(std::span<const Vec2> points, double size) {
  for (int power = static_cast<int>(std::floor(std::log10(size)));; --power) {
    const double digit = std::pow(10.0, power);
    if (digit < least_noise * size) return 0;
    const auto fits = [&](double x) { return std::abs(std::remainder(x / digit, 1.0)) < 1e-3; };
    if (std::all_of(points.begin(), points.end(), [&](Vec2 p) { return fits(p.x) && fits(p.y); })) {
      return digit;
    }
  }
}

/// The seventh divided difference of the heights over the chord, scaled so that noise of deviation
/// 1 gives deviation 1. A smooth curve gives next to nothing.
std::optional<double> roughness_at(std::span<const Vec2> points, std::size_t first) {
  std::array<Vec2, 8> local;
  const Vec2 chord = points[first + local.size() - 1] - points[first];
  for (std::size_t j = 0; j < local.size(); ++j) {
    const Vec2 p = points[first + j] - points[first];
    local[j] = {dot(chord, p) / dot(chord, chord), cross(chord, p) / length(chord)};
    if (j > 0 && !(local[j].x > local[j - 1].x + 1e-6)) return std::nullopt;
  }
  double sum = 0;
  double norm = 0;
  for (const Vec2& p : local) {
    double product = 1;
    for (const Vec2& other : local) product *= &other == &p ? 1 : p.x - other.x;
    sum += p.y / product;
    norm += 1 / square(product);
  }
  return std::abs(sum) / std::sqrt(norm);
}

void add_vertices(std::span<const Vec2> points, std::size_t first, std::size_t last,
                  double distance, int depth, std::vector<std::size_t>& kept) {
  std::size_t farthest = first;
  double largest = distance;
  for (std::size_t i = first + 1; i < last; ++i) {
    const double miss = segment_distance(points[first], points[last], points[i]);
    if (miss <= largest) continue;
    largest = miss;
    farthest = i;
  }
  if (farthest == first) return kept.push_back(last);
  // Spirals and combs would shed one point at a time.
  if (depth > 40 && last - first > 64) farthest = (first + last) / 2;
  add_vertices(points, first, farthest, distance, depth + 1, kept);
  add_vertices(points, farthest, last, distance, depth + 1, kept);
}

}  // namespace

// The thresholds are empirical. Noise that is overrated smooths real detail away, and noise that is
// underrated is followed by needless pieces.
double estimate_noise(const PointList& outline, std::span<const Vec2> given) {
  const std::vector<Vec2>& points = outline.points;
  std::vector<double> steps;
  std::vector<double> roughness;
  for (std::size_t i = 0; i + 1 < points.size(); i += 1 + points.size() / 4000) {
    steps.push_back(length(points[i + 1] - points[i]));
    if (i + 8 > points.size()) continue;
    if (const auto value = roughness_at(points, i)) roughness.push_back(*value);
  }
  const double step = median_of(steps);

  // Round numbers are exact in a drawing, but not in a table or in a trace of pixels.
  const double digit = last_digit(given, outline.size) / outline.size;
  const bool is_trace = digit < 2 * largest_noise && points.size() >= 100 && step < 20 * digit;
  const double rounding = digit < 2e-4 || is_trace ? digit / std::sqrt(12.0) : 0;

  double scatter = roughness.empty() ? 0 : median_of(roughness) / 0.6745;
  const double zigzag = zigzag_height(points);
  if (points.size() >= 50) scatter = std::max(scatter, zigzag);
  // Among few points, or sharp turns, roughness is more likely shape than noise.
  const bool is_shape = scatter > largest_noise || (points.size() < 400 && scatter > 0.1 * step);
  if (points.size() < 50 || is_shape) scatter = zigzag > 1e-4 ? 0 : std::min(scatter, 2e-6);
  return std::max({scatter, rounding, least_noise, 2e-16 * length(outline.centre) / outline.size});
}

std::vector<std::size_t> simplified(std::span<const Vec2> points, double distance) {
  std::vector<std::size_t> kept{0};
  add_vertices(points, 0, points.size() - 1, distance, 0, kept);
  return kept;
}

}  // namespace penumbra::fitting
