#include "penumbra/solvers/measure.hpp"

#include <algorithm>

#include "api/stored.hpp"
#include "fields/error_quadrature.hpp"
#include "methods/automatic.hpp"
#include "methods/creeping/creeping.hpp"
#include "methods/nystrom/nystrom.hpp"
#include "methods/series/series.hpp"
#include "penumbra/error.hpp"
#include "penumbra/limits.hpp"
#include "scene/rounding.hpp"

namespace penumbra {
namespace {

/// Makes references for one solution.
class Referee {
 public:
  Referee(const Solution& solution, const Progress& progress)
      : solution_(solution), scene_(checked_scene(solution)), progress_(progress) {}

  Solution solve(std::optional<Method> method) const {
    if (method == Method::series) return series();
    if (method == Method::nystrom) return nystrom();
    if (method == Method::creeping) return creeping();
    if (method && method != Method::automatic) {
      throw Error(ErrorCode::invalid_input, "reference",
                  "reference names one of the paper's spaces, which are not accurate enough to "
                  "measure by; use \"auto\", \"series\", \"nystrom\" or \"creeping\".");
    }
    if (scene_.curve().is_circle()) return series();
    if (finer_nodes() > limits::max_nystrom_unknowns) return beyond_the_finest_grid();
    return method ? quickest() : most_independent();
  }

 private:
  /// A hundred times below the solution's error, as far as rounding allows.
  Problem problem(Method method, double loosest) const {
    const Problem& given = solution_.problem;
    Problem problem{given.shape, given.k, given.incidence_deg, method};
    const double wanted = std::min(loosest, solution_.error_estimate.global / 100);
    const double tightest =
        10 * phase_rounding(scene_) + (method == Method::nystrom ? 1e-12 : 1e-11);
    problem.tolerance = std::max(wanted, tightest);
    return problem;
  }

  int nodes() const {
    const auto* nodal = std::get_if<NodalCurrent>(&solution_.current);
    return nodal ? static_cast<int>(nodal->values.size()) : 0;
  }

  /// On the solution's own grid a reference would share the solution's error.
  int finer_nodes() const { return nodes() + nodes() / 16 + 8; }

  bool nystrom_fits(double tolerance) const {
    return nystrom_unknowns(scene_, tolerance) <= limits::max_nystrom_unknowns;
  }

  Solution series() const { return solve_series(scene_, problem(Method::series, 1e-7)); }

  Solution nystrom() const {
    Problem tight = problem(Method::nystrom, 1e-8);
    // Near the limit on k, the best that fits is better than a refusal.
    while (!nystrom_fits(tight.tolerance) && nystrom_fits(1)) tight.tolerance *= 10;
    return solve_nystrom(scene_, tight, progress_, finer_nodes());
  }

  Solution creeping() const {
    return solve_creeping(scene_, problem(Method::creeping, 1e-7), progress_);
  }

  Solution beyond_the_finest_grid() const {
    if (scene_.shadow_boundaries().size() == 2) {
      Solution reference = creeping();
      if (reference.error_estimate.worst() < solution_.error_estimate.worst()) return reference;
    }
    return nystrom();
  }

  Solution most_independent() const {
    const bool fits = nystrom_fits(problem(Method::nystrom, 1e-8).tolerance);
    return fits || nodes() > 0 ? nystrom() : tighter_automatic();
  }

  Solution quickest() const {
    // `auto` would choose Nyström again, and perhaps the same grid.
    const bool chose_nystrom = nodes() > 0 && solution_.problem.method == Method::automatic;
    if (chose_nystrom) return nystrom();
    Solution reference = tighter_automatic();
    return reference.method == Method::nystrom && reference.dofs <= nodes() ? nystrom() : reference;
  }

  /// Where `auto` refuses, a creeping solve at least gives an answer with an honest estimate.
  Solution tighter_automatic() const {
    try {
      return solve_automatic(scene_, problem(Method::automatic, 1e-7), progress_);
    } catch (const Error& error) {
      if (error.code() != ErrorCode::too_large) throw;
      return nystrom_fits(1) ? nystrom() : creeping();
    }
  }

  const Solution& solution_;
  SimpleScene scene_;
  const Progress& progress_;
};

/// Ignores the constant sine term and trailing zeros, which change nothing.
bool same_series(const FourierSeries& a, const FourierSeries& b) {
  const auto same = [](const std::vector<double>& p, const std::vector<double>& q, std::size_t n) {
    for (; n < std::max(p.size(), q.size()); ++n) {
      if ((n < p.size() ? p[n] : 0) != (n < q.size() ? q[n] : 0)) return false;
    }
    return true;
  };
  return same(a.cos, b.cos, 0) && same(a.sin, b.sin, 1);
}

SimpleScene common_scene(const Solution& solution, const Solution& reference) {
  const Problem& a = solution.problem;
  const Problem& b = reference.problem;
  SimpleScene scene = checked_scene(solution);
  checked_scene(reference);
  const char* difference = nullptr;
  if (std::remainder(a.incidence_deg - b.incidence_deg, 360) != 0) difference = "incidenceDeg";
  if (a.k != b.k) difference = "k";
  if (!same_series(a.shape.x, b.shape.x) || !same_series(a.shape.y, b.shape.y))
    difference = "shape";
  if (difference == nullptr) return scene;
  throw Error(ErrorCode::invalid_input, "reference",
              std::string("reference solves a problem with another ") + difference +
                  "; give one with the solution's shape, k and incidenceDeg.");
}

void require_current(bool present) {
  if (present) return;
  throw Error(ErrorCode::invalid_input, "reference",
              "reference has no current where the error is measured; solve its problem again.");
}

/// The ends of an expansion's patches, or of every few cells of a grid, whose errors oscillate as
/// fast as the grid allows.
void add_breaks(const SimpleScene& scene, const Current& current, std::vector<double>& breaks) {
  if (const auto* expansion = std::get_if<Expansion>(&current)) {
    const std::vector<double> ends = patch_ends(scene.curve(), expansion->space);
    breaks.insert(breaks.end(), ends.begin(), ends.end());
  } else if (const auto* nodal = std::get_if<NodalCurrent>(&current)) {
    const double step = two_pi * 16 / static_cast<double>(nodal->values.size());
    for (int j = 0; j * step < two_pi; ++j) breaks.push_back(j * step);
  }
}

}  // namespace

Solution reference_for(const Solution& solution, std::optional<Method> method,
                       const Progress& progress) {
  Solution reference = Referee(solution, progress).solve(method);
  // The reference's own tolerance was a means to this end, and is nothing that the user asked for.
  const std::optional<std::string> warning = reference_warning(solution.error_estimate, reference);
  reference.converged = !warning;
  reference.warnings.clear();
  if (warning) reference.warnings.push_back(*warning);
  return reference;
}

std::optional<std::string> reference_warning(const RelativeErrors& measured,
                                             const Solution& reference) {
  const RelativeErrors& own = reference.error_estimate;
  const bool global_holds = 3 * own.global <= measured.global;
  const bool shadow_holds = 3 * own.shadow <= measured.shadow;
  if (global_holds && shadow_holds) return std::nullopt;
  const std::string global = "the global error is uncertain by about " + to_text(own.global, 2);
  const std::string shadow = "the shadow error is uncertain by about " + to_text(own.shadow, 2);
  const std::string doubt = global_holds   ? shadow + "; the global error is unaffected"
                            : shadow_holds ? global + "; the shadow error is unaffected"
                                           : global + ", and " + shadow;
  return "The reference is not clearly more accurate than the solution, so " + doubt + ".";
}

RelativeErrors measure_error(const Solution& solution, const Solution& reference,
                             const Progress& progress) {
  const SimpleScene scene = common_scene(solution, reference);
  std::vector<double> breaks;
  add_breaks(scene, solution.current, breaks);
  const ErrorQuadrature rule = error_quadrature(scene, breaks);
  const RelativeErrors errors =
      relative_errors(rule, evaluate(scene, solution.current, rule.t, progress),
                      evaluate(scene, reference.current, rule.t, progress));
  require_current(std::isfinite(errors.global + errors.shadow));
  return errors;
}

std::vector<double> pointwise_error(const Solution& solution, const Solution& reference,
                                    std::span<const double> t, const Progress& progress) {
  const SimpleScene scene = common_scene(solution, reference);
  std::vector<double> parameters = curve_parameters(scene.curve().frame(), t);
  const std::vector<Complex> approximate = evaluate(scene, solution.current, parameters, progress);

  // One evaluation serves the points and the norm, since the series costs O(k) each time.
  const ErrorQuadrature rule = error_quadrature(scene);
  parameters.insert(parameters.end(), rule.t.begin(), rule.t.end());
  const std::vector<Complex> exact = evaluate(scene, reference.current, parameters, progress);
  double power = 0;
  for (std::size_t q = 0; q < rule.t.size(); ++q) {
    power += rule.weights[q] * std::norm(exact[t.size() + q]);
  }
  const double rms = std::sqrt(power / two_pi);
  require_current(rms > 0);

  std::vector<double> errors(t.size());
  for (std::size_t i = 0; i < t.size(); ++i) errors[i] = std::abs(approximate[i] - exact[i]) / rms;
  return errors;
}

}  // namespace penumbra
