#include "analysis/monostatic.hpp"

#include "fields/radiator.hpp"
#include "methods/run_plan.hpp"

namespace penumbra {

Backscatter Radar::look(double incidence_deg, const Progress& progress) {
  const Scene lit = scene_.lit_from(incidence_deg);
  const bool shares = plan(lit, options_).way == Plan::Way::panels;
  if (shares && !panels_) panels_.emplace(lit, options_);
  Solution solution = shares ? panels_->solve(lit, progress) : solve_scene(lit, options_, progress);
  const double back = std::remainder(incidence_deg, 360.0) + 180;
  return {.far_field = Radiator(lit, solution.current).users_far({&back, 1}).front(),
          .error_estimate = solution.error_estimate,
          .converged = solution.converged,
          .warnings = std::move(solution.warnings)};
}

}  // namespace penumbra
