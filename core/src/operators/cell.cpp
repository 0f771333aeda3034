#include "operators/cell.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <optional>

#include "math/chebyshev.hpp"
#include "math/hankel.hpp"
#include "spaces/edge_phase.hpp"

namespace penumbra {
namespace {

constexpr int fit_nodes = 20;

/// What one cell may be. Stricter limits make more cells, and every target visits each.
constexpr struct {
  std::size_t max_terms = fit_nodes - 3;
  /// How far γ′ may stray from its value in the middle, relative to that value. It keeps the zeros
  /// of |γ(v) − x|², other than the nearest, well away from the cell.
  double max_bend = 0.7;
  int max_trigonometric_degree = 24;
  double narrowest = 1e-5;
} cell_limits;

using Samples = std::array<double, fit_nodes>;

/// What cells need to know of a patch of either kind.
struct PatchShape {
  std::function<PatchPoint(double u)> point;
  double k;
  /// Radians of the curve's finest detail for each unit of t.
  double detail;
  /// By how many times 1e-16 a velocity near this point rounds.
  std::function<double(const PatchPoint&)> noise;
};

/// Derivatives, not values, are fitted: their integrals are then accurate relative to the cell.
struct CellSamples {
  Samples x_slope, y_slope, phase_slope, measure;
  double max_speed = 0;
  double max_bend = 0;
};

CellSamples sample(const PatchShape& shape, const Cell& cell, const PatchPoint& middle) {
  const Vec2 typical = middle.dt_du * cell.half_width * middle.curve.velocity;
  const std::vector<double>& nodes = chebyshev_nodes(fit_nodes);
  CellSamples samples;
  for (int j = 0; j < fit_nodes; ++j) {
    const PatchPoint point = shape.point(cell.middle + cell.half_width * nodes[j]);
    const double dt = point.dt_du * cell.half_width;
    const Vec2 velocity = dt * point.curve.velocity;
    samples.x_slope[j] = velocity.x;
    samples.y_slope[j] = velocity.y;
    samples.phase_slope[j] = dt * point.phase_slope;
    samples.measure[j] = point.envelope * length(velocity);
    samples.max_speed = std::max(samples.max_speed, length(velocity));
    samples.max_bend = std::max(samples.max_bend, length(velocity - typical) / length(typical));
  }
  return samples;
}

std::vector<double> fit(const Samples& values, double tolerance) {
  // On a straight edge, rounding must not lend a constant further terms.
  if (std::equal(values.begin() + 1, values.end(), values.begin())) return {values[0]};
  std::vector<double> coefficients = chebyshev_coefficients(values);
  coefficients.resize(std::max<std::size_t>(1, significant_terms(coefficients, tolerance)));
  return coefficients;
}

int basis_degree(const Patch& patch, double half_width) {
  if (patch.basis == Basis::legendre) return patch.degree;
  const double turn = pi * patch.degree / 2 * half_width;
  return static_cast<int>(turn + 3 * std::cbrt(turn)) + 2;
}

void set_terms(Cell& cell, const std::array<std::vector<double>, 3>& slopes) {
  std::array<std::vector<double>, 3> powers;
  std::size_t terms = 0;
  for (std::size_t i = 0; i < 3; ++i) {
    powers[i] = to_monomials(chebyshev_integral(slopes[i]));
    terms = std::max(terms, powers[i].size());
  }
  for (std::vector<double>& list : powers) list.resize(terms);
  for (std::size_t n = terms; n-- > 0;) {
    cell.terms.push_back(
        {simd::splat(powers[0][n]), simd::splat(powers[1][n]), simd::splat(powers[2][n])});
  }
}

/// The cell on [begin, end] of the local variable, unless that is too long for one.
std::optional<Cell> try_cell(const PatchShape& shape, const Patch& patch, double begin, double end,
                             double tolerance) {
  Cell cell;
  cell.middle = (begin + end) / 2;
  cell.half_width = (end - begin) / 2;
  const bool divisible = cell.half_width > cell_limits.narrowest;
  const int degree = basis_degree(patch, cell.half_width);
  if (patch.basis == Basis::trigonometric && degree > cell_limits.max_trigonometric_degree)
    return std::nullopt;

  const PatchPoint middle = shape.point(cell.middle);
  const double dt = middle.dt_du * cell.half_width;
  // On a longer cell a feature of the curve could fall between the samples.
  if (dt * shape.detail > fit_nodes) return std::nullopt;
  const CellSamples samples = sample(shape, cell, middle);
  if (divisible && samples.max_bend > cell_limits.max_bend) return std::nullopt;

  // A position must be right to a small part of a wavelength and, for the double layer, of the
  // distance to the nearest target. No fit gets below the rounding of t, magnified by γ″.
  const double rounding = 1e-16 * dt * shape.noise(middle);
  const double position_tolerance = std::max(tolerance / std::max(shape.k, 1e3), rounding / 16);
  const std::array<std::vector<double>, 3> slopes{fit(samples.x_slope, position_tolerance),
                                                  fit(samples.y_slope, position_tolerance),
                                                  fit(samples.phase_slope, position_tolerance)};
  const double measure_scale = patch.coordinate == Coordinate::parameter ? dt : samples.max_speed;
  const std::vector<double> measure =
      fit(samples.measure, std::max(tolerance, 1e-13) * measure_scale);
  const auto too_long = [&](const auto& slope) {
    return significant_terms(slope, rounding) > cell_limits.max_terms;
  };
  if (divisible && (measure.size() > cell_limits.max_terms ||
                    std::any_of(slopes.begin(), slopes.end(), too_long))) {
    return std::nullopt;
  }

  cell.t_begin = shape.point(begin).t;
  cell.t_end = shape.point(end).t;
  cell.origin = middle.curve.position;
  const Complex turn = cis(shape.k * middle.phase);
  cell.origin_phase = std::atan2(turn.imag(), turn.real());
  cell.max_speed = samples.max_speed;
  const int measure_degree = static_cast<int>(measure.size()) - 1;
  cell.degree = std::max(degree, measure_degree) + std::min(degree, measure_degree) / 4;
  set_terms(cell, slopes);
  const std::vector<double> powers = to_monomials(measure);
  for (std::size_t n = powers.size(); n-- > 0;) cell.measure.push_back(simd::splat(powers[n]));
  return cell;
}

std::vector<Cell> cover(const PatchShape& shape, const Patch& patch, double tolerance) {
  // A window is not analytic where its ramps end, so cells end there too.
  std::vector<double> pending{1};
  for (const double edge :
       {patch.begin + patch.window.rise.width, patch.end - patch.window.fall.width}) {
    const double u = local_variable_at(patch, edge);
    if (u > cell_limits.narrowest - 1 && std::abs(u - pending.back()) > cell_limits.narrowest &&
        u < 1 - cell_limits.narrowest) {
      pending.push_back(u);
    }
  }
  std::sort(pending.rbegin(), pending.rend());

  std::vector<Cell> cells;
  double begin = -1;
  while (!pending.empty()) {
    if (std::optional<Cell> cell = try_cell(shape, patch, begin, pending.back(), tolerance)) {
      cells.push_back(std::move(*cell));
      begin = pending.back();
      pending.pop_back();
    } else {
      pending.push_back((begin + pending.back()) / 2);
    }
  }
  return cells;
}

}  // namespace

std::vector<Cell> make_cells(const SimpleScene& scene, const Patch& patch, double tolerance) {
  const Curve& curve = scene.curve();
  const double detail = curve.highest_harmonic();
  const auto noise = [&](const PatchPoint& point) {
    return (curve.max_speed() + length(point.curve.acceleration) + 0.2 * detail) *
           (patch.coordinate == Coordinate::parameter ? 4 : 80);
  };
  return cover({[&](double u) { return patch_point(scene, patch, u); }, scene.k(), detail, noise},
               patch, tolerance);
}

std::vector<Cell> make_cells(const Scene& scene, const Patch& patch, double tolerance) {
  const Edge& edge = edge_of(scene, patch);
  const double detail = pi * edge.complexity();
  const double middle_speed = edge.at(edge_place(patch, 0).s).speed();
  const auto point = [&](double u) {
    PatchPoint result;
    result.t = edge_place(patch, u).s;
    result.dt_du = edge_slope(patch, u);
    result.curve = edge.at(result.t);
    const EdgePhase phase = edge_phase(scene, patch, result.t);
    result.phase = phase.value;
    result.phase_slope = phase.slope;
    result.curve.position = edge.offset(result.t);
    if (patch.trace == Trace::current) result.envelope = middle_speed / result.curve.speed();
    return result;
  };
  const auto noise = [&](const PatchPoint& at) {
    const double nearness =
        patch.phase == Phase::incident
            ? 1 / scene.sources()[patch.source].ray(edge.at(at.t).position).distance
            : 0;
    return at.curve.speed() * (4 + 4 * nearness) + edge.length() * (2 + 0.1 * detail) +
           length(at.curve.acceleration);
  };
  return cover({point, scene.k(), detail, noise}, patch, tolerance);
}

}  // namespace penumbra
