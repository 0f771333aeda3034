#include "methods/panels/panel_system.hpp"

#include <algorithm>

namespace penumbra {
namespace {

/// The iteration restarts rather than hold more.
constexpr double krylov_bytes = 5e8;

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

PanelSystem::PanelSystem(const Scene& scene, const Space& mesh, double tolerance, bool reused,
                         BounceSystem* bounces, const Progress& progress)
    : space_(scene, mesh, tolerance),
      operator_(space_, bounces, progress),
      krylov_([this](std::span<const Complex> x) { return scaled(operator_.apply(unscaled(x))); },
              static_cast<std::size_t>(
                  std::min(krylov_bytes / sizeof(Complex) / static_cast<double>(space_.unknowns()),
                           static_cast<double>(max_panel_steps)))),
      reused_(reused) {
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

MeshSolution PanelSystem::solve(const Scene& lit, const MeshSolution* guess, double aim,
                                const Progress& progress) {
  const NodalNorm norm(space_, lit);

  std::vector<Complex> data = space_.right_hand_side(lit.illumination());
  operator_.precondition(data);
  const std::vector<Complex> start = guess ? space_.sample(guess->values) : std::vector<Complex>();

  // The residual that suffices depends on the answer, so a poor forecast means a second round.
  MeshSolution answer;
  answer.amplification = guess ? guess->amplification : 1;
  double size = guess ? norm.least_size(guess->sizes) : norm.least_size(norm.of(data)) / 20;
  data = scaled(std::move(data));
  std::vector<Complex> x = start;
  for (std::size_t round = 0, steps = 0; round < 3; ++round) {
    const double residual = aim * size / (2 * answer.amplification);
    const KrylovSolver::Result result = krylov_.solve(data, scaled(std::move(x)), residual,
                                                      max_panel_steps - steps, reused_, progress);
    x = unscaled(result.x);
    steps += result.steps;
    answer.sizes = norm.of(x);
    size = norm.least_size(answer.sizes);
    answer.amplification = std::max(answer.amplification, result.inverse_norm);
    answer.condition_number = std::max(answer.condition_number, result.condition_number);
    answer.algebraic_error = answer.amplification * result.residual / size;
    answer.trapped = steps >= max_panel_steps && answer.algebraic_error > aim;
    if (!(answer.algebraic_error > aim) || result.residual > residual) break;
  }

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
