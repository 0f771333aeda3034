#include "penumbra/solvers/tune.hpp"

#include <algorithm>
#include <functional>
#include <string>
#include <utility>

#include "analysis/tuning_search.hpp"
#include "methods/paper/galerkin.hpp"
#include "methods/plan.hpp"
#include "penumbra/error.hpp"
#include "penumbra/limits.hpp"
#include "penumbra/solvers/solve.hpp"

namespace penumbra {
namespace {

/// Each of some hundred trials solves a system of this size.
constexpr std::size_t max_unknowns = 400;
/// In wavelengths: a problem's own k serves up to `small`; a larger one is tuned from `usual`.
constexpr double small_wavelengths = 100;
constexpr double usual_wavelengths = 50;

Problem at_k(Problem problem, double k) {
  problem.k = k;
  return problem;
}

/// Whether the given parameters hold at this k, and its boundary layers leave room for a shadow.
bool suits_tuning(const Problem& problem) {
  const SimpleScene scene(problem.shape, problem.k, problem.incidence_deg);
  try {
    with_defaults(scene, design_of(options_of(problem)));
  } catch (const Error&) {
    return false;
  }
  const LitArc lit = lit_arc(scene);
  const double layers = scene.fock_length(lit.t1) + scene.fock_length(lit.t2);
  return layers < Regions(scene).shadow_length() / 3 || scene.k() > 3 * usual_wavelengths;
}

double tuning_k(const SimpleScene& scene, const Problem& problem) {
  if (scene.k() <= small_wavelengths) return problem.k;
  double k = usual_wavelengths / scene.curve().frame().scale;
  while (k < problem.k && !suits_tuning(at_k(problem, k))) k *= 2;
  return std::min(k, problem.k);
}

/// Probes at larger wavenumbers, where an accurate current comes cheaply.
std::vector<TuningProbe> probes_above(const TuningProbe& probe, const Problem& problem,
                                      const Progress& progress) {
  std::vector<TuningProbe> probes;
  const SimpleScene& scene = probe.scene();
  for (const double factor : {4, 16}) {
    const double wavelengths = factor * std::max(scene.k(), usual_wavelengths);
    if (wavelengths > limits::max_wavelengths) break;
    const Problem larger = at_k(problem, wavelengths / scene.curve().frame().scale);
    if (auto made = TuningProbe::make(larger, Method::creeping, progress)) {
      probes.push_back(std::move(*made));
    }
  }
  return probes;
}

/// Tells whether parameters are no worse than the untuned ones at the problem's own k.
using Verdict = std::function<bool(const SpaceParameters&)>;

struct Outcome {
  /// Empty when nothing gained.
  std::optional<SpaceParameters> parameters;
  RelativeErrors errors;
  int trials = 0;
};

/// The search goes by best approximations, so Galerkin solves check its rounds, the last first.
Outcome tune_at(const TuningProbe& probe, std::span<const TuningProbe> watched,
                const Verdict& passes, const Progress& progress) {
  const TuningPath path = search_parameters(probe, watched, progress);
  const auto rounds = static_cast<double>(path.rounds.size());
  double checked = 0;
  for (auto round = path.rounds.rbegin(); round != path.rounds.rend(); ++round) {
    report(progress, "checking the tuned parameters", checked++ / rounds);
    const RelativeErrors errors = probe.galerkin_errors(*round);
    if (no_worse(errors, probe.untuned_errors()) && passes(*round)) {
      return {*round, errors, path.trials};
    }
  }
  return {std::nullopt, probe.untuned_errors(), path.trials};
}

void require_tunable(const SimpleScene& scene, const SpaceDesign& design) {
  const std::size_t unknowns = dimension(paper_space(Regions(scene), design));
  if (unknowns <= max_unknowns) return;
  throw Error(ErrorCode::too_large, "degree",
              "degree gives " + std::to_string(unknowns) + " unknowns, and tuning takes at most " +
                  std::to_string(max_unknowns) +
                  ". Tune at a lower degree or with fewer levels; the parameters serve every "
                  "degree.");
}

/// Tunes one problem, with the fast quadrature: the parameters belong to the space, and the
/// equation and the quadrature hardly move the error.
class Tuner {
 public:
  Tuner(const SimpleScene& scene, const Problem& problem, const Progress& progress)
      : scene_(scene), progress_(progress), quick_(problem) {
    quick_.equation = Equation::cfie;
    quick_.quadrature = Quadrature::levin;
    untuned_ = solve(quick_, progress);
    own_ = TuningProbe::make(quick_, Method::automatic, progress);
    result_ = {problem, problem.k, untuned_.error_estimate, untuned_.error_estimate};
    result_.problem.parameters = untuned_.problem.parameters;
  }

  Tuning run() {
    const double k = tuning_k(scene_, quick_);
    if (k < quick_.k && gains_at_small_k(k)) return result_;
    // A long shadow boundary, say, can make a small k unlike the problem's own.
    if (own_) gains(*own_, quick_.k, [](const SpaceParameters&) { return true; });
    return result_;
  }

 private:
  bool gains_at_small_k(double k) {
    const auto probe = TuningProbe::make(at_k(quick_, k), Method::automatic, progress_);
    return probe && gains(*probe, k, [&](const SpaceParameters& p) { return serves_own_k(p); });
  }

  bool gains(const TuningProbe& probe, double k, const Verdict& passes) {
    std::vector<TuningProbe> watched = probes_above(probe, quick_, progress_);
    if (own_ && k < quick_.k) watched.push_back(*own_);
    const Outcome outcome = tune_at(probe, watched, passes, progress_);
    result_.trials += outcome.trials;
    result_.k = k;
    result_.before = probe.untuned_errors();
    result_.after = outcome.errors;
    if (outcome.parameters) result_.problem.parameters = *outcome.parameters;
    return outcome.parameters.has_value();
  }

  /// Where no accurate current can be had, the residuals decide.
  bool serves_own_k(const SpaceParameters& parameters) const {
    if (own_) return no_worse(own_->galerkin_errors(parameters), own_->untuned_errors());
    Problem tuned = quick_;
    tuned.parameters = parameters;
    return no_worse(solve_galerkin(scene_, options_of(tuned)).error_estimate,
                    untuned_.error_estimate);
  }

  const SimpleScene& scene_;
  const Progress& progress_;
  Problem quick_;
  Solution untuned_;
  std::optional<TuningProbe> own_;
  Tuning result_;
};

/// A simple problem in terms of `shape`, `k` and `incidence_deg` alone. The parameters do not
/// depend on where the obstacle stands.
Problem unplaced(Problem problem) {
  problem.k = wavenumber(problem);
  problem.frequency = problem.speed = std::nullopt;
  problem.material = Soft{};
  for (const Source& source : std::exchange(problem.sources, {})) {
    problem.incidence_deg = std::get<PlaneSource>(source).incidence_deg;
  }
  for (const Obstacle& obstacle : std::exchange(problem.obstacles, {})) {
    problem.shape = obstacle.shape;
    problem.k *= obstacle.scale;
    problem.incidence_deg -= obstacle.rotate_deg;
  }
  return problem;
}

}  // namespace

Tuning tune(const Problem& problem, const Progress& progress) {
  require_simple(Scene(problem), "method", "tuning");
  const Problem plain = unplaced(problem);
  const SimpleScene scene(plain.shape, plain.k, plain.incidence_deg);
  // This refuses now what the tuned problem could not solve.
  const SolverOptions options = with_paper_defaults(scene, options_of(plain));
  require_tunable(scene, with_defaults(scene, design_of(options)));
  Tuning tuning = Tuner(scene, plain, progress).run();
  tuning.k *= wavenumber(problem) / plain.k;
  SpaceParameters parameters = std::move(tuning.problem.parameters);
  tuning.problem = problem;
  tuning.problem.parameters = std::move(parameters);
  return tuning;
}

}  // namespace penumbra
