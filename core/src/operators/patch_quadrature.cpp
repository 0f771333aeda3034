#include "operators/patch_quadrature.hpp"

#include <optional>

#include "math/hankel.hpp"
#include "operators/cell_integral.hpp"
#include "operators/equation.hpp"

namespace penumbra {
namespace {

using simd::Pack;

/// How far from the target, in the cell's variable, the product rule serves.
double singular_zone(const Cell& cell, double k) {
  return 0.98 * simd::hankel_switch / (k * cell.max_speed);
}

/// The cell's variable at the target, if that lies on the cell or barely beyond an end, where the
/// cell's polynomials still hold.
std::optional<double> locate(const Cell& cell, const BoundaryPoint& target, double k) {
  const double half = (cell.t_end - cell.t_begin) / 2;
  const double middle = cell.t_begin + half;
  double v = (wrap(target.t, middle - pi) - middle) / half;
  if (std::abs(v) > 1.02) return std::nullopt;
  for (int iteration = 0; iteration < 12; ++iteration) {
    const CellNodes node = cell.at(simd::splat(v));
    const Vec2 miss = cell.origin - target.curve.position + Vec2{node.x[0], node.y[0]};
    const Vec2 tangent{node.x_slope[0], node.y_slope[0]};
    const double step = dot(miss, tangent) / dot(tangent, tangent);
    v -= step;
    if (std::abs(step) < 1e-9) break;
  }
  if (std::abs(v) > 1 + std::min(2e-3, singular_zone(cell, k) / 2)) return std::nullopt;
  return v;
}

/// Adds sign × the integral from the target at v to v + h, by a product rule for the logarithm.
void add_singular(const PreparedCell& prepared, const CombinedFieldKernel& kernel, double v,
                  double h, double sign, Moments& moments) {
  if (std::abs(h) < 1e-100) return;
  const Cell& cell = prepared.cell;
  const double half_width = std::abs(h) / 2;
  const int n = prepared.sizes.product_nodes(2 * kernel.k * cell.max_speed * half_width,
                                             geometric_reach(half_width));
  const QuadratureRule& rule = gauss_legendre(n);
  const std::vector<double>& logarithm = logarithm_weights(n);
  const Pack target_phase = kernel.k * cell.at(simd::splat(v)).phase + cell.origin_phase;

  WeightedNodes nodes;
  nodes.packs = n / 2;
  for (std::size_t p = 0; p < nodes.packs; ++p) {
    const Pack step = h / 2 * (1 + simd::load(&rule.nodes[2 * p]));
    const Pack weight = simd::load(&rule.weights[2 * p]);
    const Cell::Term mean = cell.divided_difference(v, v + step);
    const Pack speed = simd::sqrt(mean.x * mean.x + mean.y * mean.y);
    const Pack r = simd::abs(step) * speed;
    // log kr = log(step/h) + a smooth rest, and the rule's weights stand in for the first term.
    const Pack log_kr =
        simd::load(&logarithm[2 * p]) / weight + simd::log(kernel.k * std::abs(h) * speed);
    const simd::ComplexPack value =
        kernel.combine(step * mean.x, step * mean.y, r, simd::hankel_small(kernel.k * r, log_kr));
    nodes.u[p] = cell.middle + cell.half_width * (v + step);
    nodes.weight[p] = sign * h / 2 * weight * cell.measure_at(v + step) * value *
                      simd::cis(target_phase + kernel.k * step * mean.phase);
  }
  moments.add(nodes);
}

void add_around(PreparedCell& prepared, const CombinedFieldKernel& kernel, double v,
                Moments& moments) {
  const double zone = singular_zone(prepared.cell, kernel.k);
  CellIntegral<CombinedFieldKernel> integral(prepared, kernel, moments);
  for (const double end : {-1.0, 1.0}) {
    const double edge = std::clamp(v + end * zone, -1.0, 1.0);
    add_singular(prepared, kernel, v, edge - v, end, moments);
    integral.march(edge, end, v);
  }
}

}  // namespace

struct PatchQuadrature::State {
  const SimpleScene& scene;
  Patch patch;
  Moments moments;
  std::vector<PreparedCell> cells;
  std::vector<Complex> basis;
};

PatchQuadrature::PatchQuadrature(const SimpleScene& scene, const Patch& patch, double tolerance,
                                 Currents currents)
    : state_(new State{scene, patch, Moments(patch), {}, std::vector<Complex>(patch.size())}) {
  tolerance = std::clamp(tolerance, 1e-15, 1e-3);
  for (Cell& cell : make_cells(scene, patch, tolerance)) {
    state_->cells.emplace_back(std::move(cell), tolerance, currents);
  }
}

PatchQuadrature::PatchQuadrature(PatchQuadrature&&) noexcept = default;
PatchQuadrature& PatchQuadrature::operator=(PatchQuadrature&&) noexcept = default;
PatchQuadrature::~PatchQuadrature() = default;

void PatchQuadrature::combined_field(const BoundaryPoint& target, std::span<Complex> out) {
  const SimpleScene& scene = state_->scene;
  const CombinedFieldKernel kernel{
      {scene.k(), target.curve.position}, target.curve.normal(), coupling(scene)};
  bool touches = false;
  for (PreparedCell& cell : state_->cells) {
    if (const std::optional<double> v = locate(cell.cell, target, scene.k())) {
      add_around(cell, kernel, *v, state_->moments);
      touches = true;
    } else {
      CellIntegral(cell, kernel, state_->moments).add_whole();
    }
  }
  state_->moments.take(out);

  if (touches && patch_values(scene, state_->patch, target.t, state_->basis)) {
    for (std::size_t j = 0; j < state_->basis.size(); ++j) out[j] += 0.5 * state_->basis[j];
  }
}

}  // namespace penumbra
