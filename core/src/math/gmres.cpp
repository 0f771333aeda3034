#include "math/gmres.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace penumbra {
namespace {

constexpr std::size_t steps_to_forecast = 16;

}  // namespace

KrylovSolver::KrylovSolver(LinearMap a, std::size_t max_vectors)
    : a_(std::move(a)), max_vectors_(std::max<std::size_t>(max_vectors, 8)) {}

void KrylovSolver::measure_norms() {
  norm_ = std::max(norm_, space_.norm());
  inverse_norm_ = std::max(inverse_norm_, space_.inverse_norm());
}

KrylovSolver::Result KrylovSolver::solve(std::span<const Complex> b, double residual,
                                         std::size_t max_steps, const Progress& progress,
                                         std::string_view stage) {
  constexpr double epsilon = std::numeric_limits<double>::epsilon();
  Result result;
  result.x.resize(b.size());
  const double first_residual = euclidean_norm(b);
  const double goal = std::max(residual, epsilon * first_residual);
  KrylovSpace::Mark mark = space_.mark();
  double last_restart = std::numeric_limits<double>::infinity();

  for (bool from_zero = true;; from_zero = false) {
    ComplexVector r(b.begin(), b.end());
    if (!from_zero) add_multiple(-1, a_(result.x), r);
    result.residual = euclidean_norm(r);
    if (!(result.residual > goal && result.residual < last_restart)) break;
    const double start = result.residual;

    ComplexVector rotated = space_.admit(std::move(r));
    const std::size_t earlier_steps = result.steps;
    const auto unfinished = [&] {
      result.residual = space_.residual(rotated);
      return result.residual > goal && result.steps < max_steps && !result.gave_up;
    };
    // One place stays free for the next right-hand side.
    const auto full = [&] { return space_.vectors() + 1 >= max_vectors_; };
    while (unfinished() && !full()) {
      const double done = std::max(
          0.0, std::log(first_residual / result.residual) / std::log(first_residual / goal));
      report(progress, stage, done);
      result.gave_up = result.steps >= steps_to_forecast &&
                       (1 - done) * static_cast<double>(result.steps) / patience_ > done;
      if (!space_.search(a_(space_.next_direction(rotated)), rotated)) break;
      ++result.steps;
    }
    space_.add_solution(rotated, result.x);
    if (result.steps > earlier_steps) {
      measure_norms();
      last_restart = start;
    }
    if (!unfinished() || !full()) break;
    space_.deflate(rotated, (max_vectors_ - 2) / 3);
    mark = space_.mark();
  }
  if (result.steps == 0) space_.rewind(mark);

  result.converged = result.residual <= residual;
  result.residual = std::max(result.residual, epsilon * norm_ * euclidean_norm(result.x));
  result.inverse_norm = inverse_norm_;
  result.condition_number = std::max(1.0, norm_ * inverse_norm_);
  return result;
}

}  // namespace penumbra
