#include "methods/panels/panels.hpp"

#include <algorithm>
#include <utility>

#include "methods/panels/corner_core.hpp"
#include "methods/panels/panel_limits.hpp"
#include "methods/panels/refinement.hpp"
#include "methods/resonance.hpp"
#include "penumbra/error.hpp"
#include "penumbra/limits.hpp"
#include "scene/rounding.hpp"

namespace penumbra {
namespace {

/// What the estimate counts, and how the aim is shared out. More caution costs unknowns and steps.
constexpr struct {
  /// The finer answer's error is below this many times its distance from the coarser one, as long
  /// as enrichment removes two fifths of the error. As a rule it removes nine tenths.
  double change_safety = 1.5;
  /// The parts of the aim that are left to the tails and to the iteration.
  double tail_share = 0.35;
  double algebraic_share = 0.15;
  /// The faults of the integrals and fast sums come to at most this many times their precision,
  /// times what the scene magnifies them by. Measured at resonances of discs.
  double fault_gain = 10;
  /// The part of the aim that is left to them on the coarser mesh.
  double fault_share = 0.2;
  /// The least aim of a mesh and of its tails, and precision of its integrals, which rounding sets.
  double least_aim = 1e-12;
  double least_tail = 3e-14;
  double least_precision = 1e-14;
  /// The integrals start at this share of the mesh's aim, within a limit.
  double first_precision = 1e-3;
  double loosest_precision = 1e-6;
} error_budget;

/// Empirical: when refinement goes on. Stopping early misses a tolerance that could be met, and
/// stopping late costs solves.
constexpr struct {
  /// A mesh may grow to this many times its first size, plus the spare unknowns.
  int growth = 8;
  int spare_unknowns = 20'000;
  /// Tails within this factor of their aim are more cheaply put to the test than refined.
  double near_miss = 1.3;
  int large_near_miss = 2;
  int large_unknowns = 2000;
  /// A pass stalls unless it lowers the tails to this share. Tiny tails get fewer tries.
  double progress = 0.8;
  int stalls = 8;
  int tiny_stalls = 2;
  double tiny_tails = 1e-8;
  /// The finer mesh takes the coarser one's place if it promises this share of the tolerance.
  double promotion = 0.7;
} persistence;

}  // namespace

PanelSolver::PanelSolver(const Scene& scene, const SolverOptions& options, std::size_t max_steps)
    : scene_(scene),
      options_(options),
      iteration_{max_steps},
      aim_(panel_resolution(scene, options.tolerance).aim),
      resolution_(aim_) {
  lay_out(resolution_, checked_layout(scene, options.tolerance));
  most_unknowns_ =
      std::min(most_panel_unknowns(scene, options.tolerance),
               persistence.growth * count_unknowns(scene, mesh_) + persistence.spare_unknowns);
  watching_ = may_resonate(scene);
  if (watching_) iteration_.noise.emplace(scene, mesh_);
}

void PanelSolver::lay_out(const Resolution& resolution, Space mesh) {
  resolution_ = resolution;
  precision_ =
      std::min(precision_,
               std::clamp(error_budget.first_precision * resolution.aim * std::min(1.0, scene_.k()),
                          error_budget.least_precision, error_budget.loosest_precision));
  mesh_ = std::move(mesh);
  systems_ = {};
  promoted_ = false;
}

MeshSolution PanelSolver::solve_on(bool enriched, const Scene& lit, const MeshSolution* guess,
                                   const Progress& progress) {
  if (!options_.repeated) systems_ = {};
  std::unique_ptr<PanelSystem>& system = systems_[enriched];
  if (!system) {
    precision_ = std::clamp(
        error_budget.fault_share * aim_ / (error_budget.fault_gain * iteration_.amplification),
        error_budget.least_precision, precision_);
    system =
        std::make_unique<PanelSystem>(scene_, enriched ? enriched_mesh(mesh_, guess->tails) : mesh_,
                                      enriched ? precision_ / 3 : precision_, iteration_, progress);
  }
  std::optional<NoiseResponse> response;
  if (watching_)
    response = system->probe(guess && guess->noise ? &*guess->noise : nullptr, progress);
  MeshSolution answer = system->solve(lit, guess, error_budget.algebraic_share * aim_, progress);
  if (!response) return answer;
  answer.trapped = answer.trapped || !response->finished;
  if (!std::exchange(probed_, true) && !answer.trapped &&
      !pole_in_reach(response->size, std::max(aim_, answer.tail_error())))
    watching_ = false;
  answer.noise = std::move(response);
  return answer;
}

bool PanelSolver::refine(const MeshSolution& answer, double aim) {
  Space mesh = refined_mesh(scene_, mesh_, answer.tails, resolution_,
                            std::max(aim, error_budget.least_tail));
  if (mesh == mesh_ || count_unknowns(scene_, enriched_mesh(mesh)) > most_unknowns_) return false;
  mesh_ = std::move(mesh);
  systems_ = {};
  return true;
}

bool PanelSolver::promote(const MeshSolution& fine) {
  Space mesh = fine.mesh;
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

bool PanelSolver::resolve_modes(double factor) {
  const Resolution finer(std::max(resolution_.aim * factor, error_budget.least_aim));
  if (finer.aim >= resolution_.aim || !panels_fit(scene_, finer.aim)) return false;
  Space mesh = panel_layout(scene_, finer);
  if (count_unknowns(scene_, enriched_mesh(mesh)) > most_unknowns_) return false;
  lay_out(finer, std::move(mesh));
  // The direct solver has the old mesh's poles.
  iteration_.forget_direct();
  return true;
}

// The fast sums of the two answers can have the same faults, which their distance would not show.
MeshSolution PanelSolver::put_to_test(const Scene& lit, const MeshSolution& coarse,
                                      RelativeErrors& errors, const Progress& progress) {
  MeshSolution fine = solve_on(true, lit, &coarse, progress);
  Shortfall known{.rounding = iteration_.amplification * phase_rounding(lit),
                  .shadow_depth = fine.sizes.shadow_depth(lit),
                  .cores = core_error(scene_, mesh_),
                  .amplification = iteration_.amplification,
                  .detuning = fine.detuning(),
                  .at_limit = 2.0 * fine.unknowns > static_cast<double>(most_unknowns_),
                  .trapped_steps = fine.trapped || coarse.trapped ? iteration_.max_steps : 0};
  const bool mode_may_hide =
      known.detuning > resonance.most_detuning || (fine.noise && !fine.noise->finished);
  const double unseen =
      error_budget.change_safety * fine.algebraic_error + known.rounding + known.cores +
      (iteration_.noise ? error_budget.fault_gain * fine.precision * iteration_.amplification : 0) +
      (coarse.trapped ? fine.tail_error() : 0) + (mode_may_hide ? 1 : 0);
  const RelativeErrors change = fine.change.relative_to(fine.sizes, lit);
  const double safety = error_budget.change_safety * detuning_factor(known.detuning);
  errors = {safety * change.global + unseen, safety * change.shadow + unseen};

  // Of two answers that may both lack a mode, the later has the better pole.
  Solution& best = record_.best;
  if (!(errors.worst() >= best.error_estimate.worst()) ||
      (mode_may_hide && record_.shortfall.detuning > resonance.most_detuning &&
       known.amplification > 2 * record_.shortfall.amplification)) {
    best.error_estimate = errors;
    best.converged = errors.worst() <= options_.tolerance;
    best.dofs = fine.unknowns;
    best.condition_number = iteration_.condition_number;
    known.error = errors.worst();
    record_.shortfall = known;
    record_.best_answer = fine;
  }
  return fine;
}

// Tails that are large can hold still while the panels close in on a narrow feature. Those that
// hold still while the mesh doubles are noise, and the best mesh so far is taken again.
bool PanelSolver::lower_tails(const Scene& lit, MeshSolution& answer, double aim,
                              const Progress& progress) {
  aim = std::max({aim, error_budget.least_tail, 2 * phase_rounding(lit)});
  MeshSolution best;
  double least = INFINITY;
  for (int stalls = 0; !answer.trapped;) {
    const double tails = answer.tail_error();
    const bool large = answer.unknowns > persistence.large_unknowns;
    if (tails <= (large ? persistence.large_near_miss : persistence.near_miss) * aim) return true;
    if (tails < persistence.progress * least) {
      least = tails;
      best = answer;
      stalls = 0;
    } else if (std::isnan(tails) ||
               ++stalls >= (least < persistence.tiny_tails ? persistence.tiny_stalls
                                                           : persistence.stalls) ||
               answer.unknowns > 2 * best.unknowns + 600) {
      if (!best.mesh.empty()) answer = std::move(best);
      mesh_ = answer.mesh;
      systems_ = {};
      return false;
    }
    // A trapped wave magnifies the tails, so a mesh that must change anyway is given a margin.
    const double margin =
        iteration_.direct ? std::min(std::sqrt(iteration_.amplification), 10.0) : 1;
    if (!refine(answer, aim / margin)) return false;
    MeshSolution next = solve_on(false, lit, &answer, progress);
    const double change = std::max(tails, next.change.relative_to(next.sizes, lit).worst());
    if (change < record_.steadiness) {
      record_.steadiness = change;
      record_.steadiest = std::move(answer);
    }
    answer = std::move(next);
  }
  return false;
}

void PanelSolver::adapt(const Scene& lit, const Progress& progress) {
  const Solution& best = record_.best;
  double tail_aim = error_budget.tail_share * resolution_.aim;
  MeshSolution coarse = solve_on(false, lit, nullptr, progress);
  for (int stalls = 0;;) {
    const bool can_refine = lower_tails(lit, coarse, tail_aim, progress);
    const double before = best.error_estimate.worst();
    RelativeErrors errors;
    const MeshSolution fine = put_to_test(lit, coarse, errors, progress);
    stalls = errors.worst() < before / 2 ? 0 : stalls + 1;
    if (best.converged || record_.shortfall.is_at_floor(options_.tolerance)) return;

    // The tails understate the error, or the scene magnifies the faults of the integrals.
    const double excess = 2 * errors.worst() / std::max(options_.tolerance, aim_);
    const bool resonates = watching_ && !fine.trapped &&
                           (fine.detuning() > resonance.most_detuning ||
                            iteration_.amplification > resonance.least_sharp);
    if (resonates && resolve_modes(std::clamp(1 / excess, 1e-3, 0.03))) {
      tail_aim = std::max(error_budget.tail_share * resolution_.aim, 1e-3 * aim_);
      stalls = 0;
      coarse = solve_on(false, lit, &fine, progress);
      continue;
    }
    const double factor = std::clamp(1 / excess, 0.01, 0.5);
    tail_aim = std::min(tail_aim, coarse.tail_error()) * factor;
    if (precision_ == error_budget.least_precision && coarse.tail_error() < error_budget.least_tail)
      return;
    const bool sharpens = precision_ > error_budget.least_precision;
    precision_ = std::max(precision_ * factor, error_budget.least_precision);
    const bool goes_on = can_refine && !fine.trapped && stalls < 2;
    const double forecast = errors.worst() * fine.tail_error() / coarse.tail_error();
    if (goes_on && forecast < persistence.promotion * options_.tolerance && promote(fine)) {
      coarse = fine;
      // Should that gain nothing, cutting panels still has all its tries.
      stalls = -1;
      tail_aim = std::max(tail_aim, fine.tail_error());
      continue;
    }
    if (!goes_on) return;
    // Where the tails are at their least, the same mesh is solved with better integrals.
    if (!refine(coarse, tail_aim) && !(sharpens && tail_aim < error_budget.least_tail)) return;
    systems_ = {};
    coarse = solve_on(false, lit, &fine, progress);
  }
}

Solution PanelSolver::solve(const Scene& lit, const Progress& progress) {
  record_ = {};
  Solution& best = record_.best;
  best.method = Method::panels;
  best.error_estimate = {INFINITY, INFINITY};
  best.converged = false;
  adapt(lit, progress);
  // Refinement can go astray, and an answer on its way may then have been the better one.
  if (!best.converged && !(best.error_estimate.worst() < 3 * record_.steadiness) &&
      !record_.steadiest.mesh.empty()) {
    mesh_ = record_.steadiest.mesh;
    systems_ = {};
    RelativeErrors errors;
    put_to_test(lit, record_.steadiest, errors, progress);
  }
  if (!best.converged && !record_.best_answer.mesh.empty()) {
    best.warnings.push_back(missed_tolerance(options_.tolerance, best.error_estimate) + ". " +
                            cause_of(record_.shortfall, scene_, record_.best_answer));
  }
  best.current = std::move(record_.best_answer.values);
  return std::exchange(record_, {}).best;
}

}  // namespace penumbra
