#include "methods/panels/panel_system.hpp"

#include <algorithm>

#include "methods/resonance.hpp"

namespace penumbra {
namespace {

/// How the work is shared between the iteration and the direct solver.
constexpr struct {
  /// The iteration restarts rather than hold more.
  double krylov_bytes = 5e8;
  /// Among this many small bodies, the iteration alone is not even worth trying.
  std::size_t fewest_crowded_bodies = 30;
  double most_crowded_wavelengths = 3;
  /// Before there is an answer, its size is taken as this share of the preconditioned data's. A
  /// share that is too large costs a second round.
  double first_size_share = 0.05;
  /// The noise may by chance drive a mode this many times less than it usually does.
  double noise_margin = 3;
  /// The probe takes about this share of the steps on a mesh, and so may spend that share of what a
  /// direct solver would cost.
  double probe_share = 0.4;
  /// Up to here the sparse preconditioner holds so much of the scene that it can hide a resonance
  /// which a finer mesh's will not. Allowing for that costs each solve a few steps.
  std::size_t most_held_unknowns = 700;
} iterating;

bool is_crowded(const Discretisation& space, const IterationState& state) {
  const std::size_t bodies = space.scene().bodies().size();
  return !state.tried_direct && bodies >= iterating.fewest_crowded_bodies &&
         space.scene().k() <= iterating.most_crowded_wavelengths * static_cast<double>(bodies) &&
         std::isfinite(DirectSolver::cost(space));
}

/// Where the coefficients fall slowly, as on a corner patch, two degrees differ by less than either
/// is wrong by. Empirical: a larger factor costs refinement, and a smaller one understates the
/// error.
double slowness_factor(const Panel& panel, const NodalNorm::Tail& tail) {
  return std::clamp(1.5 / std::max(tail.decay, 0.1) - 0.7, panel.is_tip() ? 2.0 : 1.0, 4.0);
}

}  // namespace

double MeshSolution::tail_error() const {
  double sum = 0;
  for (const NodalNorm::Tail& tail : tails) sum += square(tail.error);
  return std::sqrt(sum);
}

PanelSystem::PanelSystem(const Scene& scene, const Space& mesh, double tolerance,
                         IterationState& state, const Progress& progress)
    : space_(scene, mesh, tolerance),
      state_(state),
      operator_(space_, state.direct != nullptr || is_crowded(space_, state), progress),
      krylov_(iteration()) {
  space_.for_each_unknown([&](std::size_t panel, std::size_t which, std::size_t node, std::size_t) {
    const PanelRule& rule = space_.rule(panel);
    double scale = std::sqrt(rule.weight(node));
    if (space_.wall(panel).unknowns[which] == Trace::current) {
      const double distance =
          scene.corner_distance(rule.patch().obstacle, space_.place(panel, node));
      scale *= space_.value_scale(panel, which, node) *
               std::sqrt(std::min(1.0, current_scale(scene) * distance)) / current_scale(scene);
    }
    scales_.push_back(scale);
  });
  // The direct solver's few digits cannot follow a wave down to a metal's core.
  for (std::size_t panel = 0; panel < space_.panels(); ++panel)
    state.tried_direct = state.tried_direct || space_.in_core(panel);
  if (is_crowded(space_, state)) build_direct(progress);
}

KrylovSolver PanelSystem::iteration() {
  direct_ = state_.direct.get();
  const double vectors =
      iterating.krylov_bytes / sizeof(Complex) / static_cast<double>(space_.unknowns());
  return {[this](std::span<const Complex> x) {
            return preconditioned(operator_.multiply(unscaled(x)));
          },
          std::min(static_cast<std::size_t>(vectors), state_.max_steps)};
}

// What the near field leaves of a residual is smooth, so the direct solver's mesh can hold it.
std::vector<Complex> PanelSystem::preconditioned(std::vector<Complex> y) {
  std::vector<Complex> x = y;
  operator_.precondition(x);
  if (direct_ == nullptr) return scaled(std::move(x));
  add_multiple(-1, operator_.multiply(x), y);
  const double local = euclidean_norm(scaled(x));
  add_multiple(1, direct_->solve(space_, y), x);
  x = scaled(std::move(x));
  state_.direct_gain = std::max(state_.direct_gain, euclidean_norm(x) / (local + 1e-300));
  return x;
}

std::vector<Complex> PanelSystem::scaled(std::vector<Complex> x) const {
  for (std::size_t i = 0; i < x.size(); ++i) x[i] *= scales_[i];
  return x;
}

std::vector<Complex> PanelSystem::unscaled(std::span<const Complex> x) const {
  std::vector<Complex> plain(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) plain[i] = x[i] / scales_[i];
  return plain;
}

void PanelSystem::build_direct(const Progress& progress) {
  state_.tried_direct = true;
  // The old iteration makes room first.
  krylov_ = iteration();
  state_.direct = DirectSolver::build(space_, operator_.far(), progress);
  krylov_ = iteration();
  // Its poles are a little off, by a factor that only an iteration from nothing shows.
  if (state_.direct && state_.noise) probe(nullptr, progress);
}

double PanelSystem::inverse_norm() const {
  return state_.direct ? state_.direct_shortfall : std::max(state_.amplification, state_.held);
}

KrylovSolver::Result PanelSystem::improve(
    std::span<const Complex> data, std::vector<Complex>& x,
    const std::function<double(std::span<const Complex>)>& goal, std::size_t max_steps,
    double patience, const Progress& progress) {
  if (direct_ != state_.direct.get()) krylov_ = iteration();
  std::vector<Complex> residual(data.begin(), data.end());
  if (!x.empty()) add_multiple(-1, operator_.multiply(x), residual);
  residual = preconditioned(std::move(residual));
  krylov_.give_up_beyond(state_.tried_direct ? INFINITY : patience * DirectSolver::cost(space_));
  KrylovSolver::Result result = krylov_.solve(residual, goal(residual), max_steps, progress);
  x.resize(data.size());
  add_multiple(1, unscaled(result.x), x);
  if (result.gave_up && !result.converged) {
    build_direct(progress);
    return improve(data, x, goal, max_steps, patience, progress);
  }
  if (direct_ != nullptr)
    state_.direct_shortfall = std::max(state_.direct_shortfall, result.inverse_norm);
  // With a direct solver this is a product of two worst cases, which the answer to noise limits.
  const double most =
      direct_ != nullptr && state_.noise ? iterating.noise_margin * state_.noise_size : INFINITY;
  state_.amplification =
      std::max(state_.amplification, std::min(most, result.inverse_norm * state_.direct_gain));
  state_.condition_number =
      std::max({state_.condition_number, result.condition_number, state_.amplification});
  return result;
}

MeshSolution PanelSystem::solve(const Scene& lit, const MeshSolution* guess, double aim,
                                const Progress& progress) {
  const NodalNorm norm(space_, lit);
  const std::vector<Complex> incident = space_.right_hand_side(lit.illumination());
  const std::vector<Complex> start = guess ? space_.sample(guess->values) : std::vector<Complex>();
  std::vector<Complex> x = start;
  MeshSolution answer;
  double wanted = 0;
  const auto goal = [&](std::span<const Complex> residual) {
    const double size =
        x.empty() ? iterating.first_size_share * norm.least_size(norm.of(unscaled(residual)))
                  : norm.least_size(norm.of(x));
    return wanted = aim * size / (2 * inverse_norm());
  };
  // The residual that suffices depends on the answer, so a poor forecast means a second round.
  for (std::size_t round = 0, steps = 0; round < 3; ++round) {
    const KrylovSolver::Result result =
        improve(incident, x, goal, state_.max_steps - steps, 1, progress);
    steps += result.steps;
    answer.sizes = norm.of(x);
    answer.algebraic_error = inverse_norm() * result.residual / norm.least_size(answer.sizes);
    answer.trapped = steps >= state_.max_steps && answer.algebraic_error > aim;
    if (!(answer.algebraic_error > aim) || result.residual > wanted) break;
  }

  answer.mesh = space_.mesh();
  answer.precision = space_.tolerance();
  answer.values = space_.expansion(x);
  answer.unknowns = static_cast<int>(x.size());
  answer.tails = norm.tails(x);
  for (std::size_t i = 0; i < start.size(); ++i) x[i] -= start[i];
  std::vector<double> factors;
  for (const NodalNorm::Tail& tail : answer.tails) {
    factors.push_back(slowness_factor(space_.rule(factors.size()).panel(), tail));
  }
  answer.change = norm.of(x, factors);
  return answer;
}

NoiseResponse PanelSystem::probe(const NoiseResponse* guess, const Progress& progress) {
  const WallNoise& noise = state_.noise.value();
  const std::vector<Complex> start = guess ? space_.sample(guess->values) : std::vector<Complex>();
  std::vector<Complex> x = start;
  const double background = std::sqrt(noise.terms());
  const auto goal = [&](std::span<const Complex> residual) {
    return resonance.probe_residual *
           (x.empty() ? std::min(1.0, euclidean_norm(residual) / background) : 1);
  };
  const KrylovSolver::Result result =
      improve(noise.on(space_), x, goal, state_.max_steps, iterating.probe_share, progress);

  NoiseResponse response{space_.expansion(x), euclidean_norm(scaled(x))};
  for (std::size_t i = 0; i < start.size(); ++i) x[i] -= start[i];
  response.detuning = guess ? euclidean_norm(scaled(x)) / response.size : 0;
  state_.noise_size = std::max(state_.noise_size, response.size);
  response.finished = result.converged || result.steps < state_.max_steps;
  // The preconditioner may hold a resonance whole, and then the iteration does not see it.
  if (!guess && space_.unknowns() <= iterating.most_held_unknowns)
    state_.held = std::max(state_.held, response.size);
  state_.amplification =
      std::max(state_.amplification, response.size - resonance.background_gain * background);
  state_.condition_number = std::max(state_.condition_number, state_.amplification);
  return response;
}

}  // namespace penumbra
