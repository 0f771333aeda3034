#include "geometry/fit/regression.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "math/cholesky.hpp"

namespace penumbra::fitting {
namespace {

/// JᵀJ, as its lower triangle by rows, and Jᵀr. Unknown 4m + 2s + a belongs to harmonic m, to its
/// cosine (s = 0) or sine, and to x (a = 0) or y.
struct NormalEquations {
  std::vector<double> matrix;
  std::vector<double> right_side;
};

/// Σ νₐν_b cos mt and Σ νₐν_b sin mt over the points, for ab = xx, xy, yy.
struct Moment {
  std::array<double, 3> cos{};
  std::array<double, 3> sin{};
};

std::vector<Moment> moments_of(const Trial& trial) {
  std::vector<Moment> moments(2 * trial.series.size() - 1);
  for (std::size_t i = 0; i < trial.parameters.size(); ++i) {
    const Vec2 normal = trial.normals[i];
    const std::array<double, 3> products{square(normal.x), normal.x * normal.y, square(normal.y)};
    Harmonics wave(trial.parameters[i]);
    for (Moment& moment : moments) {
      for (std::size_t ab = 0; ab < 3; ++ab) {
        moment.cos[ab] += products[ab] * wave.cos();
        moment.sin[ab] += products[ab] * wave.sin();
      }
      wave.advance();
    }
  }
  return moments;
}

/// A product of two harmonics is a sum of two, so the matrix costs points × harmonics to form.
double matrix_entry(std::span<const Moment> moments, std::size_t i, std::size_t j) {
  const Moment& sum = moments[i / 4 + j / 4];
  const Moment& difference = moments[i / 4 - j / 4];
  const std::size_t ab = i % 2 + j % 2;
  const bool i_sine = i % 4 >= 2;
  const bool j_sine = j % 4 >= 2;
  if (i_sine == j_sine) return (difference.cos[ab] + (i_sine ? -1 : 1) * sum.cos[ab]) / 2;
  return (sum.sin[ab] + (i_sine ? 1 : -1) * difference.sin[ab]) / 2;
}

NormalEquations normal_equations(const Trial& trial) {
  const std::size_t size = 4 * trial.series.size();
  NormalEquations system{std::vector<double>(row_start(size)), std::vector<double>(size)};
  const auto moments = moments_of(trial);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      system.matrix[row_start(i) + j] = matrix_entry(moments, i, j);
    }
  }
  for (std::size_t i = 0; i < trial.parameters.size(); ++i) {
    const Vec2 offset = trial.distances[i] * trial.normals[i];
    Harmonics wave(trial.parameters[i]);
    for (std::size_t j = 0; j < size; j += 4, wave.advance()) {
      system.right_side[j] += offset.x * wave.cos();
      system.right_side[j + 1] += offset.y * wave.cos();
      system.right_side[j + 2] += offset.x * wave.sin();
      system.right_side[j + 3] += offset.y * wave.sin();
    }
  }
  return system;
}

/// Solves (JᵀJ + damping · diag(1 + m²)) x = Jᵀr by Cholesky's method. Empty if rounding has left
/// the matrix indefinite.
std::optional<std::vector<double>> damped_step(NormalEquations system, double damping) {
  for (std::size_t i = 0; i < system.right_side.size(); ++i) {
    const std::size_t m = i / 4;
    system.matrix[row_start(i) + i] += damping * static_cast<double>(1 + m * m);
  }
  if (!solve_positive(system.matrix, system.right_side)) return std::nullopt;
  return std::move(system.right_side);
}

std::optional<Trial> try_step(std::span<const Vec2> points, const Trial& trial, double damping) {
  const auto step = damped_step(normal_equations(trial), damping);
  if (!step) return std::nullopt;
  Series series = trial.series;
  for (std::size_t m = 0; m < series.size(); ++m) {
    const double* change = &(*step)[4 * m];
    series[m].cos = series[m].cos + Vec2{change[0], change[1]};
    if (m > 0) series[m].sin = series[m].sin + Vec2{change[2], change[3]};
  }
  if (!turns_once(series)) return std::nullopt;
  return project(points, std::move(series), trial.parameters);
}

}  // namespace

std::size_t Trial::farthest_point() const {
  const auto nearer = [](double a, double b) { return std::abs(a) < std::abs(b); };
  return std::max_element(distances.begin(), distances.end(), nearer) - distances.begin();
}

Trial project(std::span<const Vec2> points, Series series, std::vector<double> guesses) {
  Trial trial{std::move(series), std::move(guesses), std::vector<double>(points.size()),
              std::vector<Vec2>(points.size())};
  for (std::size_t i = 0; i < points.size(); ++i) {
    trial.parameters[i] = foot_parameter(trial.series, points[i], trial.parameters[i]);
    const CurvePoint foot = evaluate(trial.series, trial.parameters[i]);
    const Vec2 offset = points[i] - foot.position;
    trial.normals[i] = foot.speed() > 0 ? foot.normal() : Vec2{1, 0};
    trial.distances[i] = std::copysign(length(offset), dot(offset, trial.normals[i]));
    trial.mean_square += dot(offset, offset) / static_cast<double>(points.size());
  }
  return trial;
}

Trial refine(std::span<const Vec2> points, Trial trial, int max_steps) {
  constexpr double rounding = 1e-31;
  // Sliding the curve along itself by δ moves it off itself by about δ². Damping in proportion to
  // the distance that remains keeps that below what the step gains, and convergence quadratic.
  double boldness = 1;
  int idle_steps = 0;
  for (int step = 0; step < max_steps && idle_steps < 3 && trial.mean_square > rounding; ++step) {
    const double damping = std::max(std::sqrt(trial.mean_square) / boldness, 1e-15);
    auto next = try_step(points, trial, damping * static_cast<double>(points.size()));
    const double ratio = next ? next->mean_square / trial.mean_square : 2;
    if (next && ratio < 1) trial = std::move(*next);
    boldness *= ratio < 1 ? 4 : 1.0 / 8;
    idle_steps = ratio < 0.95 ? 0 : idle_steps + 1;
  }
  return trial;
}

}  // namespace penumbra::fitting
