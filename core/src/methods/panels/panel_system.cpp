#include "methods/panels/panel_system.hpp"

#include <algorithm>

namespace penumbra {
namespace {

/// The iteration restarts rather than hold more.
constexpr double krylov_bytes = 5e8;

/// Among this many small bodies, the iteration alone is not even worth trying.
constexpr std::size_t fewest_crowded_bodies = 30;
constexpr double most_crowded_wavelengths = 3;

bool is_crowded(const Discretisation& space, const IterationState& state) {
  const std::size_t bodies = space.scene().bodies().size();
  return !state.tried_direct && bodies >= fewest_crowded_bodies &&
         space.scene().k() <= most_crowded_wavelengths * static_cast<double>(bodies) &&
         std::isfinite(DirectSolver::cost(space));
}

/// Where the coefficients fall slowly, as on a corner patch, two degrees differ by less than either
/// is wrong by.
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
  if (is_crowded(space_, state)) build_direct(progress);
}

Space PanelSystem::mesh() const {
  Space patches;
  for (std::size_t panel = 0; panel < space_.panels(); ++panel)
    patches.push_back(space_.rule(panel).patch());
  return patches;
}

KrylovSolver PanelSystem::iteration() {
  direct_ = state_.direct.get();
  const double vectors = krylov_bytes / sizeof(Complex) / static_cast<double>(space_.unknowns());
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
  // This measures the sharpest resonance, which so short an iteration may never meet.
  if (direct_ != nullptr) preconditioned(direct_->resonant_data());
}

void PanelSystem::iterate(const Scene& lit, const NodalNorm& norm, double aim,
                          std::vector<Complex>& x, MeshSolution& answer, const Progress& progress) {
  if (direct_ != state_.direct.get()) krylov_ = iteration();
  const std::vector<Complex> incident = space_.right_hand_side(lit.illumination());
  double inverse_norm = direct_ != nullptr ? state_.direct_shortfall : answer.amplification;
  // The residual that suffices depends on the answer, so a poor forecast means a second round.
  for (std::size_t round = 0, steps = 0; round < 3;) {
    std::vector<Complex> data = incident;
    if (!x.empty()) add_multiple(-1, operator_.multiply(x), data);
    data = preconditioned(std::move(data));
    const double size =
        x.empty() ? norm.least_size(norm.of(unscaled(data))) / 20 : norm.least_size(norm.of(x));
    const double residual = aim * size / (2 * inverse_norm);
    krylov_.give_up_beyond(state_.tried_direct ? INFINITY : DirectSolver::cost(space_));
    const KrylovSolver::Result result =
        krylov_.solve(data, residual, state_.max_steps - steps, state_.reused, progress);
    x.resize(data.size());
    add_multiple(1, unscaled(result.x), x);
    if (result.gave_up && !result.converged) {
      build_direct(progress);
      inverse_norm = 1;
      continue;
    }
    ++round;
    steps += result.steps;
    answer.sizes = norm.of(x);
    inverse_norm = std::max(inverse_norm, result.inverse_norm);
    if (direct_ != nullptr) state_.direct_shortfall = inverse_norm;
    answer.amplification = std::max(answer.amplification, inverse_norm * state_.direct_gain);
    answer.condition_number =
        std::max({answer.condition_number, result.condition_number, state_.direct_gain});
    answer.algebraic_error = inverse_norm * result.residual / norm.least_size(answer.sizes);
    answer.trapped = steps >= state_.max_steps && answer.algebraic_error > aim;
    if (!(answer.algebraic_error > aim) || result.residual > residual) break;
  }
}

MeshSolution PanelSystem::solve(const Scene& lit, const MeshSolution* guess, double aim,
                                const Progress& progress) {
  const NodalNorm norm(space_, lit);
  const std::vector<Complex> start = guess ? space_.sample(guess->values) : std::vector<Complex>();
  std::vector<Complex> x = start;
  MeshSolution answer;
  answer.amplification = guess ? guess->amplification : 1;
  iterate(lit, norm, aim, x, answer, progress);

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

}  // namespace penumbra
