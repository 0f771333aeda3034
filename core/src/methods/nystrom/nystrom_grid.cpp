#include "methods/nystrom/nystrom_grid.hpp"

#include <algorithm>

#include "fields/error_quadrature.hpp"
#include "math/fourier.hpp"
#include "math/gmres.hpp"
#include "operators/kress.hpp"

namespace penumbra {
namespace {

constexpr std::string_view estimating = "estimating the error";

/// Solves by GMRES until that has cost as much as LU would have, and by LU from then on.
class LinearSolver {
 public:
  LinearSolver(const KressOperator& kress, const Progress& progress)
      : kress_(kress), progress_(progress), stored_(std::in_place, kress, progress) {}

  DenseSolution solve(std::span<const Complex> b, double tolerance, std::string_view stage) {
    if (stored_) {
      const auto apply = [this](std::span<const Complex> x) { return stored_->apply(x); };
      const std::size_t iterations = std::min(b.size(), 100 + b.size() / 4);
      if (auto solution = gmres(apply, b, tolerance, iterations, progress_, stage)) {
        return std::move(*solution);
      }
      stored_.reset();
    }
    Matrix a = kress_.matrix(progress_);
    report(progress_, stage, 0);
    return solve_square(std::move(a), b);
  }

 private:
  const KressOperator& kress_;
  const Progress& progress_;
  std::optional<StoredKressOperator> stored_;
};

std::vector<Complex> resample(std::span<const Complex> samples, std::size_t count) {
  return fourier_samples(fourier_coefficients(samples), count);
}

/// The modes that a coarser grid can hold, on that grid.
std::vector<Complex> low_pass(std::span<const Complex> samples, std::size_t count) {
  const std::vector<Complex> coefficients = fourier_coefficients(samples);
  return fourier_samples(
      std::span(coefficients).subspan((samples.size() - count) / 2 + 1, count - 1), count);
}

std::vector<Complex> residual(const KressOperator& kress, std::span<const Complex> x,
                              const Progress& progress) {
  Matrix column(x.size(), 1);
  std::copy(x.begin(), x.end(), column.data());
  const Matrix product = kress.apply(
      column, [&](std::string_view, double fraction) { report(progress, estimating, fraction); });
  std::vector<Complex> difference = kress.right_hand_side();
  for (std::size_t j = 0; j < x.size(); ++j) difference[j] -= product(j, 0);
  return difference;
}

/// The trapezoidal rule for norms of η, from values of η·|γ′|.
ErrorQuadrature nodal_rule(const SimpleScene& scene, std::size_t nodes) {
  ErrorQuadrature rule;
  const double h = two_pi / static_cast<double>(nodes);
  for (std::size_t j = 0; j < nodes; ++j) {
    rule.t.push_back(h * static_cast<double>(j));
    const CurvePoint point = scene.curve().at(rule.t.back());
    rule.weights.push_back(h / point.speed());
    rule.shadow.push_back(dot(scene.direction(), point.normal()) > 0);
  }
  return rule;
}

}  // namespace

GridSolution solve_on_grid(const SimpleScene& scene, Equation equation, std::size_t nodes,
                           double solver_tolerance, const Progress& progress) {
  const KressOperator kress(scene, equation, nodes);
  LinearSolver solver(kress, progress);
  DenseSolution solution = solver.solve(kress.right_hand_side(), solver_tolerance, "solving");

  // The finer grid sees every harmonic of the curve, even where the coarse one does not.
  const auto harmonics = static_cast<std::size_t>(scene.curve().highest_harmonic());
  const std::size_t fine_nodes =
      fast_transform_size(std::max(nodes + nodes / 5 + 24, 2 * harmonics + 24));
  const KressOperator fine(scene, equation, fine_nodes);
  const std::vector<Complex> x = resample(solution.x, fine_nodes);
  const std::vector<Complex> r = residual(fine, x, progress);

  const std::vector<Complex> low = low_pass(r, nodes);
  const double correction_tolerance = std::min(1e-3, 0.1 / solution.condition_number);
  const DenseSolution correction = solver.solve(low, correction_tolerance, estimating);

  // On the modes that the coarse grid lacks, the operator is about ½I, or ½|x| in size.
  const std::vector<Complex> low_residual = resample(low, fine_nodes);
  std::vector<Complex> corrected = resample(correction.x, fine_nodes);
  const ErrorQuadrature rule = nodal_rule(scene, fine_nodes);
  for (std::size_t j = 0; j < fine_nodes; ++j) {
    corrected[j] += x[j] + 2.0 * (r[j] - low_residual[j]);
  }
  return {{std::move(solution.x)},
          relative_errors(rule, x, corrected),
          std::max(solution.condition_number, correction.condition_number)};
}

}  // namespace penumbra
