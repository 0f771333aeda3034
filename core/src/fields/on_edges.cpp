#include "fields/on_edges.hpp"

#include "fields/boundary_values.hpp"
#include "math/gauss.hpp"
#include "spaces/edge_patch.hpp"
#include "spaces/patch.hpp"

namespace penumbra {
namespace {

/// A patch that reaches less far than this past the start of the outline is not cut there.
constexpr double least_overhang = 1e-13;

void add_on_edge(const Scene& scene, const Patch& patch, std::span<const Complex> coefficients,
                 Expansion& result) {
  const double turn = two_pi * scene.frame().orientation;
  const double first = std::min(patch.begin / turn, patch.end / turn);
  const double last = std::max(patch.begin / turn, patch.end / turn);
  for (int lap = static_cast<int>(std::floor(first + least_overhang)); lap < last - least_overhang;
       ++lap) {
    Patch part = patch;
    part.coordinate = Coordinate::edge;
    part.phase = turn > 0 ? patch.phase : reversed(patch.phase);
    part = on_interval(part, std::max(first - lap, 0.0), std::min(last - lap, 1.0));
    // Arc length starts again with each lap.
    const int sign = part.phase == Phase::forward ? 1 : (part.phase == Phase::backward ? -1 : 0);
    const Complex factor = pi * (part.end - part.begin) * cis(scene.k() * two_pi * sign * lap);
    std::vector<Complex> values;
    for (const double u : gauss_legendre(part.degree + 1).nodes) {
      const double t = turn * (lap + (counts_back(part) ? 1 : 0) + edge_place(part, u).s);
      values.push_back(factor * legendre_sum(coefficients, local_variable_at(patch, t)));
    }
    for (const Complex value : legendre_coefficients(values)) result.coefficients.push_back(value);
    result.space.push_back(std::move(part));
  }
}

}  // namespace

Expansion to_edges(const Scene& scene, const Current& current) {
  const auto& given = std::get<Expansion>(current);
  if (on_edges(current) != nullptr) return given;
  Expansion result;
  std::span<const Complex> rest = given.coefficients;
  for (const Patch& patch : given.space) {
    add_on_edge(scene, patch, rest.first(patch.size()), result);
    rest = rest.subspan(patch.size());
  }
  return result;
}

}  // namespace penumbra
