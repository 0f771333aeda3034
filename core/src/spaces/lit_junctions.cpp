#include "spaces/lit_junctions.hpp"

#include <algorithm>
#include <limits>

namespace penumbra {
namespace {

/// Junctions lie on a grid of this many steps over the lit arc.
constexpr int steps = 40;
constexpr int samples_per_step = 16;
constexpr int samples = steps * samples_per_step;

/// The middle of a sample, as a fraction of the lit arc.
double place(int sample) { return (sample + 0.5) / samples; }

/// The cost of a transition from `inner` to each grid point. φ is nearly exponential, so that
/// (ds/dθ)² = x² ln(x/inner) ln(outer/x) at the distance x from the shadow boundary.
std::vector<double> transition_costs(const std::vector<double>& cubes, double inner) {
  std::vector<double> costs{0.0};
  double sum = 0;
  double sum_with_logarithm = 0;
  for (int i = 0; i < samples; ++i) {
    const double x = place(i);
    const double term = x > inner ? cubes[i] * x * x * std::log(x / inner) : 0;
    sum += term;
    sum_with_logarithm += term * std::log(x);
    if ((i + 1) % samples_per_step != 0) continue;
    costs.push_back(sum * std::log((i + 1.0) / samples) - sum_with_logarithm);
  }
  return costs;
}

/// The cost of IL between two grid points, where (ds/dθ)² = (s − begin)(end − s).
double illuminated_cost(const std::vector<double>& cubes, int first, int last) {
  const double begin = static_cast<double>(first) / steps;
  const double end = static_cast<double>(last) / steps;
  double cost = 0;
  for (int i = first * samples_per_step; i < last * samples_per_step; ++i) {
    cost += cubes[i] * (place(i) - begin) * (end - place(i));
  }
  return cost;
}

}  // namespace

Sides lit_junctions(const SimpleScene& scene, const Regions& regions, const Sides& inner,
                    bool parted) {
  const Curve& curve = scene.curve();
  const double length = regions.lit_length();
  std::vector<double> cubes;
  for (int i = 0; i < samples; ++i) {
    const double t = curve.parameter_at(regions.boundaries[0] + length * place(i));
    // The floor stands for the boundary layers' tails, and keeps flat stretches from being free.
    cubes.push_back(std::pow(std::hypot(curve.at(t).curvature(), 0.5), 3));
  }
  const std::vector<double> before = transition_costs(cubes, inner[0] / length);
  const std::vector<double> after =
      transition_costs({cubes.rbegin(), cubes.rend()}, inner[1] / length);

  Sides best{};
  double least = std::numeric_limits<double>::infinity();
  constexpr int margin = 2;
  for (int first = margin; first <= steps - margin; ++first) {
    const int farthest = parted ? steps - margin : first;
    for (int last = parted ? first + margin : first; last <= farthest; ++last) {
      const double cost =
          before[first] + illuminated_cost(cubes, first, last) + after[steps - last];
      // The first of two mirror images wins, so that rounding does not choose between them.
      if (cost >= least * (1 - 1e-6)) continue;
      least = cost;
      best = {length * first / steps, length * (steps - last) / steps};
    }
  }
  return best;
}

}  // namespace penumbra
