#include "methods/panels/panels.hpp"

#include <algorithm>

#include "methods/panels/panel_limits.hpp"
#include "methods/panels/refinement.hpp"
#include "penumbra/error.hpp"
#include "penumbra/limits.hpp"
#include "scene/rounding.hpp"

namespace penumbra {
namespace {

/// The finer answer's error is below this many times its distance from the coarser one, as long as
/// enrichment removes two fifths of the error. As a rule it removes nine tenths.
constexpr double change_safety = 1.5;
/// The parts of the aim that are left to the tails and to the iteration.
constexpr double tail_share = 0.35;
constexpr double algebraic_share = 0.15;

std::string panel_shortfall(const Solution& solution, const MeshSolution& answer, bool at_limit,
                            std::size_t max_steps) {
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
            std::to_string(max_steps) + " steps.";
  }
  return "The tolerance " + to_text(solution.problem.tolerance) +
         " was not met: the error is about " + to_text(reached, 2) + ". " + cause;
}

}  // namespace

PanelSolver::PanelSolver(const Scene& scene, const Problem& problem, bool reused,
                         std::size_t max_steps)
    : scene_(scene),
      problem_(problem),
      iteration_{reused, max_steps},
      resolution_(panel_resolution(scene, problem.tolerance)),
      precision_(std::clamp(1e-3 * resolution_.aim * std::min(1.0, scene.k()), 1e-14, 1e-6)),
      mesh_(checked_layout(scene, problem, resolution_)),
      most_unknowns_(std::min<std::size_t>(limits::max_panel_unknowns,
                                           8 * count_unknowns(scene, mesh_) + 20'000)) {}

MeshSolution PanelSolver::solve_on(bool enriched, const Scene& lit, const MeshSolution* guess,
                                   const Progress& progress) {
  if (!iteration_.reused) systems_ = {};
  std::unique_ptr<PanelSystem>& system = systems_[enriched];
  if (!system) {
    system =
        std::make_unique<PanelSystem>(scene_, enriched ? enriched_mesh(mesh_, guess->tails) : mesh_,
                                      enriched ? precision_ / 3 : precision_, iteration_, progress);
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

bool PanelSolver::promote(const MeshSolution& fine) {
  Space mesh = systems_[1]->mesh();
  const Space next = enriched_mesh(mesh, fine.tails);
  const auto at_limit = [](const Patch& patch) { return patch.degree == limits::max_degree; };
  if (promoted_ || std::any_of(next.begin(), next.end(), at_limit) ||
      count_unknowns(scene_, next) > most_unknowns_) {
    return false;
  }
  mesh_ = std::move(mesh);
  systems_ = {std::move(systems_[1]), nullptr};
  promoted_ = true;
  return true;
}

// The two answers have different nodes and precisions, so their distance shows the faults of the
// integrals and of the fast sums too, as the scene magnifies them.
RelativeErrors PanelSolver::estimate(const Scene& lit, const MeshSolution& coarse,
                                     const MeshSolution& fine) const {
  const RelativeErrors change = fine.change.relative_to(fine.sizes, lit);
  const double unseen = change_safety * fine.algebraic_error +
                        fine.amplification * phase_rounding(lit.frame(), lit.k()) +
                        (coarse.trapped ? fine.tail_error() : 0);
  return {change_safety * change.global + unseen, change_safety * change.shadow + unseen};
}

// Tails that are large can hold still while the panels close in on a narrow feature. Those that
// hold still while the mesh doubles are noise, and the best mesh so far is taken again.
bool PanelSolver::lower_tails(const Scene& lit, MeshSolution& answer, double aim,
                              const Progress& progress) {
  std::pair<Space, MeshSolution> best;
  double least = INFINITY;
  for (int stalls = 0; !answer.trapped; answer = solve_on(false, lit, &answer, progress)) {
    const double tails = answer.tail_error();
    // A near miss is more cheaply put to the test than refined.
    if (tails <= (answer.unknowns > 2000 ? 2 : 1.3) * aim) return true;
    if (tails < 0.8 * least) {
      least = tails;
      best = {mesh_, answer};
      stalls = 0;
    } else if (std::isnan(tails) || ++stalls >= (least < 1e-8 ? 2 : 8) ||
               answer.unknowns > 2 * best.second.unknowns + 600) {
      if (!best.first.empty()) std::tie(mesh_, answer) = std::move(best);
      systems_ = {};
      return false;
    }
    // A trapped wave magnifies the tails, so a mesh that must change anyway is given a margin.
    const double margin = iteration_.direct ? std::min(std::sqrt(answer.amplification), 10.0) : 1;
    if (!refine(answer, aim / margin)) return false;
  }
  return false;
}

Solution PanelSolver::solve(const Scene& lit, const Progress& progress) {
  Solution best;
  best.problem = problem_;
  best.method = Method::panels;
  best.error_estimate = {INFINITY, INFINITY};
  double tail_aim = tail_share * resolution_.aim;
  MeshSolution coarse = solve_on(false, lit, nullptr, progress);
  for (int stalls = 0;;) {
    const bool can_refine = lower_tails(lit, coarse, tail_aim, progress);
    const MeshSolution fine = solve_on(true, lit, &coarse, progress);
    const RelativeErrors errors = estimate(lit, coarse, fine);
    stalls = errors.worst() < best.error_estimate.worst() / 2 ? 0 : stalls + 1;
    if (!(errors.worst() >= best.error_estimate.worst())) {
      best.error_estimate = errors;
      best.dofs = fine.unknowns;
      best.condition_number = fine.condition_number;
      best.current = fine.values;
    }
    best.converged = best.error_estimate.worst() <= problem_.tolerance;
    if (best.converged) return best;

    // The tails understate the error, or the scene magnifies the faults of the integrals.
    const double factor =
        std::clamp(std::max(problem_.tolerance, resolution_.aim) / errors.worst() / 2, 0.01, 0.5);
    tail_aim = std::min(tail_aim, coarse.tail_error()) * factor;
    precision_ = std::max(precision_ * factor, 1e-14);
    const bool goes_on = can_refine && !fine.trapped && stalls < 2;
    const double forecast = errors.worst() * fine.tail_error() / coarse.tail_error();
    if (goes_on && forecast < 0.7 * problem_.tolerance && promote(fine)) {
      coarse = fine;
      // Should that gain nothing, cutting panels still has all its tries.
      stalls = -1;
      tail_aim = std::max(tail_aim, fine.tail_error());
      continue;
    }
    if (!goes_on || !refine(coarse, tail_aim)) {
      best.warnings.push_back(
          panel_shortfall(best, fine, 2.0 * fine.unknowns > static_cast<double>(most_unknowns_),
                          iteration_.max_steps));
      return best;
    }
    coarse = solve_on(false, lit, &fine, progress);
  }
}

}  // namespace penumbra
