#include "methods/creeping/collocation_points.hpp"

#include <algorithm>

namespace penumbra {
namespace {

/// The ends of the patch and of the others that fall within it, as ascending parameters.
std::vector<double> arc_ends(const Space& space, const Patch& patch) {
  std::vector<double> ends{patch.begin, patch.end};
  for (const Patch& other : space) {
    for (const double end : {other.begin, other.end}) {
      const double t = wrap(end, patch.begin);
      const auto near = [&](double known) { return std::abs(known - t) < 1e-7; };
      if (t < patch.end && std::none_of(ends.begin(), ends.end(), near)) ends.push_back(t);
    }
  }
  std::sort(ends.begin(), ends.end());
  return ends;
}

/// A polynomial needs fewer points on a part of its patch, though more than in proportion. The
/// count is empirical: each point costs a row, and too few let an error hide between them.
int points_on(const Patch& patch, double length) {
  const double share = std::sqrt(length / (patch.end - patch.begin));
  return 4 + static_cast<int>(1.7 * share * (patch.degree + 1));
}

}  // namespace

QuadratureRule jittered_gauss(int n) {
  QuadratureRule rule = gauss_legendre(n);
  for (int j = 0; j < n; ++j) {
    const double irregular = std::remainder(0.6180339887498949 * j * (j + n), 1.0);
    rule.nodes[j] = std::cos(std::acos(rule.nodes[j]) + 0.5 * irregular * pi / (n + 0.5));
  }
  return rule;
}

QuadratureRule own_points(const Patch& patch) {
  const int unknowns = patch.degree + 1;
  return jittered_gauss(unknowns + std::max(4, (2 * unknowns + 4) / 5));
}

QuadratureRule interleaved_points(const Curve& curve, const Space& space, std::size_t index) {
  const Patch& patch = space[index];
  const std::vector<double> ends = arc_ends(space, patch);
  QuadratureRule points;
  for (std::size_t j = 1; j < ends.size(); ++j) {
    const double middle = (ends[j - 1] + ends[j]) / 2;
    int sharing = 0;
    int turn = 0;
    int total = 0;
    for (std::size_t other = 0; other < space.size(); ++other) {
      if (other != index && !local_variable(curve, space[other], middle)) continue;
      if (other == index) turn = sharing;
      ++sharing;
      total += points_on(space[other], ends[j] - ends[j - 1]);
    }
    const QuadratureRule rule = jittered_gauss(total);
    const double centre = local_variable_at(patch, middle);
    const double half = (ends[j] - ends[j - 1]) / (patch.end - patch.begin);
    for (int n = turn; n < total; n += sharing) {
      points.nodes.push_back(centre + half * rule.nodes[n]);
      points.weights.push_back(sharing * half * rule.weights[n]);
    }
  }
  return points;
}

}  // namespace penumbra
