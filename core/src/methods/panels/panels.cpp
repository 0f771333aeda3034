#include "methods/panels/panels.hpp"

#include <algorithm>

#include "methods/panels/panel_limits.hpp"
#include "methods/panels/refinement.hpp"
#include "penumbra/error.hpp"
#include "penumbra/limits.hpp"
#include "scene/rounding.hpp"

namespace penumbra {
namespace {

constexpr int max_refinements = 40;
/// The finer answer's error is below this many times its distance from the coarser one, as long as
/// enrichment removes two fifths of the error. As a rule it removes nine tenths.
constexpr double change_safety = 1.5;
/// The parts of the aim that are left to the tails and to the iteration.
constexpr double tail_share = 0.4;
constexpr double algebraic_share = 0.15;

/// Counts the times in a row that a figure has failed to halve.
class Stalls {
 public:
  int after(double value) {
    count_ = value < best_ / 2 ? 0 : count_ + 1;
    best_ = std::min(best_, value);
    return count_;
  }

 private:
  double best_ = INFINITY;
  int count_ = 0;
};

std::string panel_shortfall(const Solution& solution, const MeshSolution& answer, bool at_limit) {
  const double reached = solution.error_estimate.worst();
  std::string cause =
      "Refinement no longer lowers it, as happens at a cusp, a point of contact or a very narrow "
      "gap.";
  if (reached < 1e-9 * answer.amplification) cause = "Rounding allows little less for this scene.";
  if (answer.amplification > 1e3) {
    cause = "The scene is close to a resonance, which magnifies every fault about " +
            to_text(answer.amplification, 2) + " times.";
  }
  if (at_limit) cause = "Further refinement would need too many unknowns.";
  if (answer.trapped) {
    cause = "The scene traps the wave, and the iteration stopped at its limit of " +
            std::to_string(max_panel_steps) + " steps.";
  }
  return "The tolerance " + to_text(solution.problem.tolerance) +
         " was not met: the error is about " + to_text(reached, 2) + ". " + cause;
}

}  // namespace

PanelSolver::PanelSolver(const Scene& scene, const Problem& problem, bool reused)
    : scene_(scene),
      problem_(problem),
      reused_(reused),
      resolution_(panel_resolution(scene, problem.tolerance)),
      precision_(std::min(1e-3 * resolution_.aim, 1e-6)),
      mesh_(checked_layout(scene, problem, resolution_)),
      most_unknowns_(std::min<std::size_t>(limits::max_panel_unknowns,
                                           8 * count_unknowns(scene, mesh_) + 20'000)) {}

MeshSolution PanelSolver::solve_on(bool enriched, const Scene& lit, const MeshSolution* guess,
                                   const Progress& progress) {
  if (!reused_) systems_ = {};
  std::unique_ptr<PanelSystem>& system = systems_[enriched];
  if (!system) {
    system =
        std::make_unique<PanelSystem>(scene_, enriched ? enriched_mesh(mesh_) : mesh_,
                                      enriched ? precision_ / 3 : precision_, reused_, progress);
  }
  return system->solve(lit, guess, algebraic_share * resolution_.aim, progress);
}

bool PanelSolver::refine(const MeshSolution& answer, double aim) {
  Space mesh = refined_mesh(scene_, mesh_, answer.tails, resolution_, aim);
  if (mesh == mesh_ || count_unknowns(scene_, enriched_mesh(mesh)) > most_unknowns_) return false;
  mesh_ = std::move(mesh);
  systems_ = {};
  return true;
}

// The two answers have different nodes and precisions, so their distance shows the faults of the
// integrals and of the fast sums too, as the scene magnifies them.
RelativeErrors PanelSolver::estimate(const Scene& lit, const MeshSolution& coarse,
                                     const MeshSolution& fine) const {
  const RelativeErrors change = fine.change.relative_to(fine.sizes, lit);
  const double unseen = fine.algebraic_error +
                        fine.amplification * phase_rounding(lit.frame(), lit.k()) +
                        (coarse.trapped ? fine.tail_error() : 0);
  return {change_safety * change.global + unseen, change_safety * change.shadow + unseen};
}

Solution PanelSolver::solve(const Scene& lit, const Progress& progress) {
  Solution best;
  best.problem = problem_;
  best.method = Method::panels;
  best.error_estimate = {INFINITY, INFINITY};
  double tail_aim = tail_share * resolution_.aim;
  Stalls tail_stalls;
  Stalls estimate_stalls;
  MeshSolution coarse = solve_on(false, lit, nullptr, progress);
  for (int pass = 0;; ++pass) {
    const double tails = coarse.tail_error();
    // Tails that are large can hold still while the panels close in on a narrow feature.
    bool can_refine = pass < max_refinements && !coarse.trapped &&
                      tail_stalls.after(tails) < (tails < 1e-8 ? 2 : 8);
    if (tails > tail_aim && can_refine) {
      can_refine = refine(coarse, tail_aim);
      if (can_refine) {
        coarse = solve_on(false, lit, &coarse, progress);
        continue;
      }
    }

    MeshSolution fine = solve_on(true, lit, &coarse, progress);
    const RelativeErrors errors = estimate(lit, coarse, fine);
    if (!(errors.worst() >= best.error_estimate.worst())) {
      best.error_estimate = errors;
      best.dofs = fine.unknowns;
      best.condition_number = fine.condition_number;
      best.current = fine.values;
    }
    best.converged = best.error_estimate.worst() <= problem_.tolerance;
    if (best.converged) return best;

    // The tails understate the error, or the scene magnifies the faults of the integrals.
    const double shortfall = std::max(problem_.tolerance, resolution_.aim) / errors.worst();
    tail_aim = std::min(tail_aim, tails) * std::clamp(shortfall / 2, 0.01, 0.5);
    precision_ = std::max(precision_ * std::clamp(shortfall / 2, 0.01, 0.5), 1e-14);
    tail_stalls = {};
    const bool goes_on = can_refine && !fine.trapped && estimate_stalls.after(errors.worst()) < 2;
    if (!goes_on || !refine(coarse, tail_aim)) {
      best.warnings.push_back(
          panel_shortfall(best, fine, 2.0 * fine.unknowns > static_cast<double>(most_unknowns_)));
      return best;
    }
    coarse = solve_on(false, lit, &fine, progress);
  }
}

}  // namespace penumbra
