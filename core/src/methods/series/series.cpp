#include "methods/series/series.hpp"

#include "fields/circle_series.hpp"
#include "scene/rounding.hpp"

namespace penumbra {

Solution solve_series(const SimpleScene& scene, const Problem& problem) {
  require_circle(scene);
  Solution solution;
  solution.problem = problem;
  solution.method = Method::series;
  solution.dofs = 2 * circle_series_orders(scene.k()) - 1;
  // The sum's own rounding is spread evenly round the circle, and the current in the shadow is
  // smaller than the rest by about √k.
  const double summation = 1e-14;
  solution.error_estimate = {phase_rounding(scene) + summation,
                             phase_rounding(scene) + summation * (1 + 2 * std::sqrt(scene.k()))};
  solution.current = CircleCurrent{};
  return solution;
}

}  // namespace penumbra
