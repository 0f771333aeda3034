#include "methods/nystrom/nystrom.hpp"

#include <algorithm>

#include "math/fourier.hpp"
#include "methods/nystrom/nystrom_grid.hpp"
#include "methods/resonance.hpp"
#include "penumbra/error.hpp"
#include "penumbra/limits.hpp"
#include "scene/rounding.hpp"

namespace penumbra {
namespace {

/// Each grid is solved from nothing, so it pays to overshoot a little rather than try once more.
constexpr struct {
  /// The computed error is itself approximate. Reporting this multiple keeps `converged` true to
  /// its word.
  double safety = 2;
  /// The error can be trusted only once the solution has begun to converge.
  double loosest_target = 1e-3;
  /// The next grid aims this many times below the target.
  int overshoot = 5;
  /// The part of the target that is left to the iteration, before and after its condition is known.
  double first_solver_share = 0.03;
  double solver_share = 0.1;
} grid_search;

constexpr auto max_nodes = static_cast<std::size_t>(limits::max_nystrom_unknowns);

/// Whether the error is small enough for rounding to explain it. The factor is empirical.
bool within_rounding(const GridSolution& solution) {
  const auto nodes = static_cast<double>(solution.current.values.size());
  return solution.error.worst() <
         1e-15 * nodes *
             std::max(std::clamp(solution.condition_number, 10.0, 1e6), solution.amplification);
}

struct Attempt {
  std::size_t nodes;
  double error;
};

/// Extrapolates an error that falls exponentially with the nodes, from 1 if nothing better is
/// known.
std::size_t next_nodes(const Attempt& previous, const Attempt& last, double target) {
  const auto nodes = static_cast<double>(last.nodes);
  const double rate =
      std::log(previous.error / last.error) / (nodes - static_cast<double>(previous.nodes));
  const double wanted =
      rate > 0 ? nodes + std::log(grid_search.overshoot * last.error / target) / rate : 2 * nodes;
  const double bounded = std::clamp(wanted, 1.1 * nodes + 8, 2 * nodes + 32);
  return std::min(max_nodes, fast_transform_size(static_cast<std::size_t>(bounded)));
}

/// Refines the grid until the target is met, rounding stops the error from falling, or the limit is
/// reached. Returns the best solution.
GridSolution refine(const SimpleScene& scene, Equation equation, std::size_t nodes, double target,
                    const Progress& progress) {
  double solver_tolerance = grid_search.first_solver_share * target / std::sqrt(1 + scene.k());
  std::optional<GridSolution> best;
  for (Attempt previous{0, 1};;) {
    GridSolution solution = solve_on_grid(scene, equation, nodes, solver_tolerance, progress);
    const Attempt last{nodes, solution.error.worst()};
    const double condition = solution.condition_number / solution.amplification;
    const bool stalled = last.error > previous.error / 2 && within_rounding(solution);
    if (!best || last.error < best->error.worst()) best = std::move(solution);
    if (last.error <= target || stalled || nodes == max_nodes) return std::move(*best);
    solver_tolerance =
        grid_search.solver_share * target / (std::max(condition, 10.0) * std::sqrt(1 + scene.k()));
    nodes = next_nodes(previous, last, target);
    previous = last;
  }
}

std::string nystrom_cause(const GridSolution& grid, double floor) {
  const bool rounding = grid.error.worst() < floor || within_rounding(grid);
  if (grid.amplification > resonance.least_named &&
      (rounding || grid.detuning > resonance.most_detuning))
    return ". " + resonance_cause(grid.amplification);
  if (rounding) return ", and rounding allows little less for this shape at this k.";
  return " at Nyström's limit of " + std::to_string(max_nodes) +
         " unknowns. Use method \"panels\", which refines only where it must.";
}

}  // namespace

Solution solve_nystrom(const SimpleScene& scene, const SolverOptions& options,
                       const Progress& progress) {
  const int predicted = nystrom_unknowns(scene, options.tolerance);
  const std::size_t nodes =
      std::min(max_nodes, fast_transform_size(std::max({predicted, options.least_unknowns, 24})));

  const double floor = phase_rounding(scene);
  const double room = options.tolerance > floor ? options.tolerance - floor : floor;
  const double target = std::min(grid_search.loosest_target, room / grid_search.safety);
  GridSolution grid = refine(scene, options.equation, nodes, target, progress);

  Solution solution;
  solution.method = Method::nystrom;
  solution.dofs = static_cast<int>(grid.current.values.size());
  const double rounding = grid.amplification * floor;
  solution.error_estimate = {grid_search.safety * grid.error.global + rounding,
                             grid_search.safety * grid.error.shadow + rounding};
  solution.condition_number = grid.condition_number;
  solution.converged = solution.error_estimate.worst() <= options.tolerance;
  if (!solution.converged)
    solution.warnings.push_back(missed_tolerance(options.tolerance, solution.error_estimate) +
                                nystrom_cause(grid, rounding));
  solution.current = std::move(grid.current);
  return solution;
}

}  // namespace penumbra
