#include "methods/nystrom/nystrom_grid.hpp"

#include <algorithm>

#include "fields/error_quadrature.hpp"
#include "math/fourier.hpp"
#include "math/gmres.hpp"
#include "methods/resonance.hpp"
#include "operators/kress.hpp"

namespace penumbra {
namespace {

constexpr std::string_view estimating = "estimating the error";

/// Solves by GMRES until that has cost as much as LU would have, and by LU from then on.
class LinearSolver {
 public:
  LinearSolver(const KressOperator& kress, const Progress& progress)
      : kress_(kress),
        progress_(progress),
        max_steps_(std::min(kress.size(), 100 + kress.size() / 4)),
        stored_(std::in_place, kress, progress),
        krylov_(
            std::in_place, [this](std::span<const Complex> x) { return stored_->apply(x); },
            3 * max_steps_ / 2) {}

  /// The largest that any solve has shown.
  double condition_number() const { return condition_number_; }

  std::vector<Complex> solve(std::span<const Complex> b, double tolerance, std::string_view stage) {
    if (krylov_) {
      KrylovSolver::Result result =
          krylov_->solve(b, tolerance * euclidean_norm(b), max_steps_, progress_, stage);
      condition_number_ = std::max(condition_number_, result.condition_number);
      if (result.converged || result.steps < max_steps_) return std::move(result.x);
    }
    if (!factors_) {
      krylov_.reset();
      stored_.reset();
      Matrix a = kress_.matrix(progress_);
      report(progress_, stage, 0);
      factors_.emplace(std::move(a));
    }
    DenseSolution solution = factors_->solve(b);
    condition_number_ = solution.condition_number;
    return std::move(solution.x);
  }

 private:
  const KressOperator& kress_;
  const Progress& progress_;
  std::size_t max_steps_;
  std::optional<StoredKressOperator> stored_;
  std::optional<KrylovSolver> krylov_;
  std::optional<SquareFactors> factors_;
  double condition_number_ = 1;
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

/// Fourier coefficients of scattered phase, up to the order that a wave on the wall can have.
std::vector<Complex> noise_coefficients(std::size_t nodes) {
  std::vector<Complex> coefficients(nodes / 4 * 2 + 1);
  for (std::size_t j = 0; j < coefficients.size(); ++j) coefficients[j] = scattered_phase(j);
  return coefficients;
}

/// Moves each answer toward the finer grid's own, by what its residual there calls for.
void correct(const KressOperator& fine, std::span<const ComplexVector> data, std::size_t nodes,
             LinearSolver& solver, std::span<ComplexVector> answers, const Progress& progress) {
  Matrix columns(fine.size(), answers.size());
  for (std::size_t c = 0; c < answers.size(); ++c)
    std::copy(answers[c].begin(), answers[c].end(), columns.column(c).begin());
  const Matrix products = fine.apply(
      columns, [&](std::string_view, double fraction) { report(progress, estimating, fraction); });
  for (std::size_t c = 0; c < answers.size(); ++c) {
    ComplexVector residual = data[c];
    add_multiple(-1, products.column(c), residual);
    const ComplexVector low = low_pass(residual, nodes);
    const double tolerance = std::min(1e-3, 0.1 / solver.condition_number());
    add_multiple(1, resample(solver.solve(low, tolerance, estimating), fine.size()), answers[c]);
    // On the modes that the coarse grid lacks, the operator is about ½I, or ½|x| in size.
    add_multiple(-1, resample(low, fine.size()), residual);
    add_multiple(2, residual, answers[c]);
  }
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
  // The finer grid sees every harmonic of the curve, even where the coarse one does not. Its margin
  // is empirical: more costs time, and less hides a part of the error.
  const auto harmonics = static_cast<std::size_t>(scene.curve().highest_harmonic());
  const KressOperator fine(
      scene, equation, fast_transform_size(std::max(nodes + nodes / 5 + 24, 2 * harmonics + 24)));

  GridSolution solution;
  std::vector<ComplexVector> data{fine.right_hand_side()};
  std::vector<ComplexVector> answers(1);
  double noise_size = 0;
  if (may_resonate(scene)) {
    const ComplexVector noise = noise_coefficients(nodes);
    const double background = euclidean_norm(noise);
    const ComplexVector response = solver.solve(fourier_samples(noise, nodes),
                                                resonance.probe_residual / background, "solving");
    noise_size = euclidean_norm(response) / std::sqrt(static_cast<double>(nodes));
    solution.amplification = std::max(1.0, noise_size - resonance.background_gain * background);
    data.push_back(fourier_samples(noise, fine.size()));
    answers.push_back(resample(response, fine.size()));
  }
  solution.current.values =
      solver.solve(kress.right_hand_side(),
                   std::max(solver_tolerance / solution.amplification, 1e-15), "solving");
  answers[0] = resample(solution.current.values, fine.size());

  const std::vector<ComplexVector> first = answers;
  const ErrorQuadrature rule = nodal_rule(scene, fine.size());
  correct(fine, data, nodes, solver, answers, progress);
  if (noise_size > 0 && pole_in_reach(noise_size, 1e-3)) {
    // What the coarse grid lacks of a mode moves its pole too, which only a second pass shows.
    correct(fine, data, nodes, solver, answers, progress);
    solution.detuning = relative_errors(rule, answers[1], first[1]).global;
  }
  const RelativeErrors change = relative_errors(rule, first[0], answers[0]);
  const double factor = detuning_factor(solution.detuning);
  const double hidden = solution.detuning <= resonance.most_detuning ? 0 : 1;
  solution.error = {factor * change.global + hidden, factor * change.shadow + hidden};
  solution.condition_number = std::max(solver.condition_number(), solution.amplification);
  return solution;
}

}  // namespace penumbra
