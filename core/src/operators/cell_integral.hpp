#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "math/gauss.hpp"
#include "math/memo.hpp"
#include "operators/cell.hpp"
#include "operators/kernels.hpp"
#include "operators/moments.hpp"
#include "operators/panel_sizes.hpp"
#include "operators/patch_quadrature.hpp"

namespace penumbra {

/// A cell with what all its targets share.
struct PreparedCell {
  PreparedCell(Cell source, double tolerance, Currents currents)
      : cell(std::move(source)),
        sizes(tolerance, followed_degree(cell.degree, tolerance, currents)),
        levin(&levin_rule(sizes.levin_nodes())) {}

  /// Each rule leaves room for the kernel only beside coefficients that decay.
  static int followed_degree(int degree, double tolerance, Currents currents) {
    if (currents == Currents::resolved) return degree;
    return std::min(degree + std::max(degree, static_cast<int>(-0.6 * std::log(tolerance))),
                    max_panel_nodes - 8);
  }

  Cell cell;
  PanelSizes sizes;
  const LevinRule* levin;
  /// The nodes of the panel that is the whole cell, for each number of packs asked for so far.
  std::array<std::vector<CellNodes>, max_panel_nodes / 2 + 1> whole;
};

/// The reach that the cell's own geometry allows a panel; see `cell_limits.max_bend`.
inline double geometric_reach(double half_width) { return 1 + 1.0 / half_width; }

/// Integrates one kernel over parts of one cell. A panel takes Gauss's rule if it oscillates
/// little, Levin's if amplitude/ψ′ is smooth on it, and is otherwise cut into panels that grow away
/// from the singularity and the stationary points of ψ = k(path + φ).
template <class Kernel>
class CellIntegral {
 public:
  CellIntegral(PreparedCell& prepared, const Kernel& kernel, Moments& moments)
      : CellIntegral(prepared, kernel, prepared.cell.origin - kernel.target, moments) {}
  /// `offset` leads from the target to the cell's origin.
  CellIntegral(PreparedCell& prepared, const Kernel& kernel, Vec2 offset, Moments& moments)
      : prepared_(prepared),
        cell_(prepared.cell),
        sizes_(prepared.sizes),
        kernel_(kernel),
        offset_(offset),
        moments_(moments) {}

  void add_whole() { add(-1, 1, sizes_.levin_nodes()); }

  /// Adds the panel [a, b], trying n nodes first.
  void add(double a, double b, int n) {
    sample(a, b, n);
    const Complex singularity = nearest_singularity();
    const double reach = reach_of(a, b, singularity);
    const int gauss = sizes_.gauss_nodes(std::max(-least_slope_, greatest_slope_), reach);
    if (gauss <= n || b - a <= shortest()) return add_gauss();
    if (n == sizes_.levin_nodes() && sizes_.levin_is_cheaper(gauss) && levin_applies(reach)) {
      return add_levin();
    }
    if (gauss <= max_panel_nodes) {
      sample(a, b, gauss);
      return add_gauss();
    }
    cut(a, b, singularity, reach);
  }

  /// Adds the stretch between `from` and `to` in panels, going away from the singularity.
  void march(double from, double to, Complex singularity, double longest = 2) {
    const double sign = to > from ? 1 : -1;
    for (double v = from; v != to;) {
      const double rest = std::abs(to - v);
      const Step step = next_step(v, sign, distance(v, singularity), std::min(rest, longest));
      const double next = step.length >= rest * (1 - 1e-9) ? to : v + sign * step.length;
      add(std::min(v, next), std::max(v, next), step.nodes);
      v = next;
    }
  }

 private:
  using Pack = simd::Pack;
  struct Step {
    double length;
    int nodes;
  };
  static constexpr double nowhere = 1e9;

  static double distance(double v, Complex z) {
    return std::sqrt(square(v - z.real()) + square(z.imag()));
  }

  static double reach_of(double a, double b, Complex singularity) {
    return std::min((distance(a, singularity) + distance(b, singularity)) / (b - a),
                    geometric_reach((b - a) / 2));
  }

  /// A panel this short adds less than the tolerance, even with the logarithm on it.
  double shortest() const {
    return std::max(1e-14, 0.1 * sizes_.tolerance() / ((1 + kernel_.k) * cell_.max_speed));
  }

  Path path_to(const CellNodes& node) const {
    return kernel_.path(node.x + offset_.x, node.y + offset_.y, node.x_slope, node.y_slope);
  }

  void sample(double a, double b, int n) {
    rule_ = &quickly_memoised<gauss_lobatto, max_panel_nodes>(n);
    middle_ = (a + b) / 2;
    half_width_ = (b - a) / 2;
    packs_ = n / 2;
    std::vector<CellNodes>& whole = prepared_.whole[packs_];
    const bool is_whole = a == -1 && b == 1;
    if (!is_whole || whole.empty()) {
      for (std::size_t p = 0; p < packs_; ++p) own_nodes_[p] = cell_.at(variable(p));
      if (is_whole) whole.assign(own_nodes_.begin(), own_nodes_.begin() + packs_);
    }
    nodes_ = is_whole ? whole.data() : own_nodes_.data();

    Pack least = simd::splat(1e300);
    Pack greatest = -least;
    for (std::size_t p = 0; p < packs_; ++p) {
      const Path path = path_to(nodes_[p]);
      path_[p] = path.length;
      slope_[p] = kernel_.k * half_width_ * (path.slope + nodes_[p].phase_slope);
      least = simd::min(least, slope_[p]);
      greatest = simd::max(greatest, slope_[p]);
    }
    least_slope_ = simd::smallest(least);
    greatest_slope_ = simd::largest(greatest);
  }

  Pack variable(std::size_t p) const {
    return middle_ + half_width_ * simd::load(&rule_->nodes[2 * p]);
  }

  Pack phase(std::size_t p) const {
    return kernel_.k * (path_[p] + nodes_[p].phase) + cell_.origin_phase;
  }

  /// The complex v at which γ(v) meets the target, by one Newton step from the nearest node.
  Complex nearest_singularity() const {
    if constexpr (!Kernel::singular) return {0, nowhere};
    std::size_t p = 0;
    double nearest = simd::smallest(path_[0]);
    for (std::size_t q = 1; q < packs_; ++q) {
      const double r = simd::smallest(path_[q]);
      p = r < nearest ? q : p;
      nearest = std::min(nearest, r);
    }
    const CellNodes& node = nodes_[p];
    const Pack dx = node.x + offset_.x;
    const Pack dy = node.y + offset_.y;
    const Pack inverse = 1 / (node.x_slope * node.x_slope + node.y_slope * node.y_slope);
    const Pack along = variable(p) - (dx * node.x_slope + dy * node.y_slope) * inverse;
    const Pack across = (dy * node.x_slope - dx * node.y_slope) * inverse;
    return path_[p][0] < path_[p][1] ? Complex(along[0], across[0]) : Complex(along[1], across[1]);
  }

  bool levin_applies(double reach) const {
    const double slowest = std::max(least_slope_, -greatest_slope_);
    if (slowest < 2 || reach < 1.1) return false;
    PerPack<Pack> quotient;
    for (std::size_t p = 0; p < packs_; ++p) {
      quotient[p] = half_width_ * nodes_[p].measure * kernel_.size(path_[p]) / slope_[p];
    }
    const double tail = prepared_.levin->tail({quotient.data(), packs_});
    // Bisection cannot bring the tail below the rounding of ψ′.
    const double size = std::max(std::abs(quotient[0][0]), std::abs(quotient[packs_ - 1][1]));
    const double rounding = 4e-15 * size * kernel_.k * cell_.max_speed * half_width_ / slowest;
    return sizes_.levin_error(tail, slowest) <= sizes_.tolerance() || tail <= rounding;
  }

  void add_gauss() {
    for (std::size_t p = 0; p < packs_; ++p) {
      weighted_.weight[p] = simd::load(&rule_->weights[2 * p]) * simd::cis(phase(p));
    }
    add_amplitudes();
  }

  void add_levin() {
    const simd::ComplexPack ends = simd::cis(Pack{phase(0)[0], phase(packs_ - 1)[1]});
    const auto size = [&](std::size_t p) {
      return simd::abs(nodes_[p].measure * kernel_.size(path_[p]) / slope_[p]);
    };
    const double largest = half_width_ * std::max(size(0)[0], size(packs_ - 1)[1]);
    prepared_.levin->weights({slope_.data(), packs_}, {ends.re[0], ends.im[0]},
                             {ends.re[1], ends.im[1]}, 0.2 * sizes_.tolerance() / largest,
                             weighted_.weight);
    add_amplitudes();
  }

  void add_amplitudes() {
    for (std::size_t p = 0; p < packs_; ++p) {
      const CellNodes& node = nodes_[p];
      weighted_.u[p] = cell_.middle + cell_.half_width * variable(p);
      weighted_.weight[p] =
          half_width_ * node.measure *
          kernel_.amplitude(node, node.x + offset_.x, node.y + offset_.y, path_[p]) *
          weighted_.weight[p];
    }
    weighted_.packs = packs_;
    moments_.add(weighted_);
  }

  /// Every piece is shorter than the panel by a fixed factor, so the recursion ends.
  void cut(double a, double b, Complex singularity, double reach) {
    const double longest = 0.75 * (b - a);
    if (reach < 1.5) {
      const double nearest = std::clamp(singularity.real(), a, b);
      march(nearest, a, singularity, longest);
      march(nearest, b, singularity, longest);
    } else if (std::abs(slope_[0][0]) < std::abs(slope_[packs_ - 1][1])) {
      march(a, b, singularity, longest);
    } else {
      march(b, a, singularity, longest);
    }
  }

  /// The longest panel from v that a linear model of ψ′ expects one of the two rules to manage. The
  /// margins are empirical. Every panel is checked again, so a poor one costs only time.
  Step next_step(double v, double sign, double clearance, double limit) const {
    clearance = std::max(clearance, shortest() / 8);
    const double nudge = 0.01 * std::min(clearance, limit) + 1e-15;
    const CellNodes node = cell_.at(Pack{v + sign * nudge, v + sign * 2 * nudge});
    const Path path = path_to(node);
    const Pack slopes = simd::abs(kernel_.k * (path.slope + node.phase_slope));
    const double slope = slopes[0] + 1e-9;
    const double growth = (slopes[1] - slopes[0]) / nudge;

    // The longest Gauss panel has max|ψ′| × length = budget.
    const double budget = 2 * sizes_.planned_turn();
    const auto fastest = [&](double h) { return std::max(slope, std::abs(slope + growth * h)); };
    const double signed_slope = growth < 0 ? -slope : slope;
    const double gauss = std::min(
        {budget / slope, 7 * clearance,
         2 * budget /
             (signed_slope + 1e-9 + std::sqrt(slope * slope + 4 * std::abs(growth) * budget))});
    double length = std::min(gauss * 1.15 >= limit ? limit : gauss, limit);
    const double reach = std::min(1 + 2 * clearance / length, geometric_reach(length / 2));
    int nodes = sizes_.gauss_nodes(1.05 * fastest(length) * length / 2, reach);
    if (length == limit && !sizes_.levin_is_cheaper(nodes)) return {length, nodes};

    const double to_zero = slope / (std::abs(growth) + 1e-9);
    const double size = std::abs(node.measure[0]) * kernel_.size(path.length)[0] / slope;
    const double ratio = sizes_.levin_ratio(size, slope * std::min({clearance, to_zero, 1.0}));
    const double levin = std::min(
        {limit, (ratio - 1) * clearance, (growth < 0 ? 1 - 1 / ratio : ratio - 1) * to_zero});
    if ((levin >= length && sizes_.levin_is_cheaper(nodes)) || levin > 2 * length) {
      length = levin;
      nodes = sizes_.levin_nodes();
    }
    return {length, std::min(nodes, max_panel_nodes)};
  }

  PreparedCell& prepared_;
  const Cell& cell_;
  const PanelSizes& sizes_;
  const Kernel kernel_;
  const Vec2 offset_;
  Moments& moments_;

  // The panel last sampled. Cutting it overwrites all of this.
  const QuadratureRule* rule_ = nullptr;
  double middle_ = 0;
  double half_width_ = 0;
  std::size_t packs_ = 0;
  const CellNodes* nodes_ = nullptr;
  double least_slope_ = 0;
  double greatest_slope_ = 0;
  PerPack<CellNodes> own_nodes_;
  PerPack<Pack> path_;
  PerPack<Pack> slope_;
  WeightedNodes weighted_;
};

}  // namespace penumbra
