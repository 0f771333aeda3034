#include "analysis/referee.hpp"

#include <algorithm>

#include "methods/nystrom/nystrom.hpp"
#include "methods/panels/panel_limits.hpp"
#include "methods/run_plan.hpp"
#include "methods/series/series.hpp"
#include "penumbra/error.hpp"
#include "penumbra/limits.hpp"
#include "scene/rounding.hpp"

namespace penumbra {
namespace {

/// Makes references for one solution.
class Referee {
 public:
  Referee(const Scene& scene, const Solution& solution, const Progress& progress)
      : scene_(scene), solution_(solution), progress_(progress) {}

  Solution solve(std::optional<Method> method) const {
    if (method == Method::nystrom) return nystrom();
    if (method == Method::panels) return panels();
    if (method == Method::series || method == Method::creeping) return by(*method);
    if (method && method != Method::automatic) {
      throw Error(ErrorCode::invalid_input, "reference",
                  "reference names one of the paper's spaces, which are not accurate enough to "
                  "measure by; use \"auto\", \"series\", \"nystrom\", \"creeping\" or \"panels\".");
    }
    if (has_series(scene_)) return by(Method::series);
    if (scene_.simple() == nullptr)
      return solution_.method == Method::panels ? panels() : tighter_automatic();
    if (finer_nodes() > limits::max_nystrom_unknowns) return panels();
    return method ? quickest() : most_independent();
  }

 private:
  /// A hundred times below the solution's error as far as rounding allows.
  SolverOptions tight_options(Method method) const {
    const bool is_nystrom = method == Method::nystrom;
    const double loosest = is_nystrom ? 1e-8 : method == Method::panels ? 1e-5 : 1e-7;
    const double wanted = std::min(loosest, solution_.error_estimate.global / 100);
    const double tightest = 10 * phase_rounding(scene_) + (is_nystrom                 ? 1e-12
                                                           : method == Method::panels ? 1e-10
                                                                                      : 1e-11);
    return {method, std::max(wanted, tightest)};
  }

  Solution by(const SolverOptions& options) const {
    Solution reference = solve_scene(scene_, options, progress_);
    reference.problem = with_options(solution_.problem, options);
    return reference;
  }
  Solution by(Method method) const { return by(tight_options(method)); }

  int nodes() const {
    const auto* nodal = std::get_if<NodalCurrent>(&solution_.current);
    return nodal ? static_cast<int>(nodal->values.size()) : 0;
  }

  /// On the solution's own grid a reference would share the solution's error.
  int finer_nodes() const { return nodes() + nodes() / 16 + 8; }

  bool nystrom_fits(double tolerance) const {
    return nystrom_unknowns(*scene_.simple(), tolerance) <= limits::max_nystrom_unknowns;
  }

  /// Near the limit on k, the best that fits is better than a refusal.
  template <class Fits>
  SolverOptions tightest_that(Method method, Fits fits) const {
    SolverOptions tight = tight_options(method);
    while (!fits(tight.tolerance) && fits(1e-3)) tight.tolerance *= 10;
    return tight;
  }

  Solution nystrom() const {
    require_simple(scene_, "reference", "reference \"nystrom\"");
    SolverOptions tight =
        tightest_that(Method::nystrom, [&](double tolerance) { return nystrom_fits(tolerance); });
    tight.least_unknowns = finer_nodes();
    return by(tight);
  }

  Solution panels() const {
    const auto fits = [&](double tolerance) { return panels_fit(scene_, tolerance); };
    return by(tightest_that(Method::panels, fits));
  }

  Solution most_independent() const {
    return nystrom_fits(tight_options(Method::nystrom).tolerance) || nodes() > 0
               ? nystrom()
               : tighter_automatic();
  }

  Solution quickest() const {
    // `auto` would choose Nyström again, and perhaps the same grid.
    const bool chose_nystrom = nodes() > 0 && solution_.problem.method == Method::automatic;
    if (chose_nystrom) return nystrom();
    Solution reference = tighter_automatic();
    return reference.method == Method::nystrom && reference.dofs <= nodes() ? nystrom() : reference;
  }

  /// Where `auto` refuses, the solution's own method at least gives an answer with an honest
  /// estimate.
  Solution tighter_automatic() const {
    try {
      return by(Method::automatic);
    } catch (const Error& error) {
      if (error.code() != ErrorCode::too_large) throw;
      return panels_fit(scene_, 1e-3) ? panels() : by(Method::creeping);
    }
  }

  const Scene& scene_;
  const Solution& solution_;
  const Progress& progress_;
};

}  // namespace

Solution solve_reference(const Scene& scene, const Solution& solution, std::optional<Method> method,
                         const Progress& progress) {
  return Referee(scene, solution, progress).solve(method);
}

}  // namespace penumbra
