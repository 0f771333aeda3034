#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "math/levin.hpp"

namespace penumbra {

/// Error models that say how many nodes a panel needs and how long it may be. On a panel scaled to
/// [−1, 1], `turn` is the largest |ψ′|, and `reach` is the half major axis of the largest ellipse
/// with foci ±1 in which the amplitude is analytic. The factors are empirical: more nodes cost
/// time, and too few cost digits that no residual shows.
class PanelSizes {
 public:
  /// For amplitudes that follow a polynomial of the given degree.
  PanelSizes(double tolerance, int degree)
      : tolerance_(tolerance), log_tolerance_(-std::log(tolerance)), degree_(degree) {
    const int wanted = std::max(degree + 3, static_cast<int>(0.62 * log_tolerance_) + 1);
    levin_nodes_ = std::clamp(wanted + wanted % 2, 8, max_panel_nodes);
    planned_turn_ = max_panel_nodes;
    while (planned_turn_ > 8 && gauss_nodes(planned_turn_, 1.6) > 0.85 * max_panel_nodes) {
      planned_turn_ -= 4;
    }
  }

  double tolerance() const { return tolerance_; }
  int levin_nodes() const { return levin_nodes_; }
  /// The turn that a planned Gauss panel takes, with room for the plan to be off.
  double planned_turn() const { return planned_turn_; }

  /// Gauss–Lobatto nodes, a multiple of 4. More than `max_panel_nodes` means that it cannot be
  /// done.
  int gauss_nodes(double turn, double reach) const {
    return round_up((degree_needed(turn, reach) + degree_ / 2.0 + 3) / 2, degree_ + 1);
  }

  /// Nodes for the product rule, which must interpolate where Gauss need only integrate.
  int product_nodes(double turn, double reach) const {
    return std::min(round_up(0.85 * degree_needed(turn, reach), degree_ + 3), max_panel_nodes);
  }

  /// Whether Levin's dense solve costs less than a Gauss rule of this size.
  bool levin_is_cheaper(int gauss_nodes) const {
    return gauss_nodes > std::min(2 * levin_nodes_ + 4, max_panel_nodes);
  }

  /// Levin's error, given the interpolation error of amplitude/ψ′ and the smallest |ψ′|. The
  /// interpolant is exact at the ends, which wins a factor n/|ψ′|.
  double levin_error(double tail, double slowest) const {
    return tail * std::min(2.0, 3 * levin_nodes_ / slowest);
  }

  /// By what factor the distance from a pole of amplitude/ψ′ may grow along a Levin panel, where
  /// that quotient has the given size and ψ′ times the distance is `turn`.
  double levin_ratio(double size, double turn) const {
    const double rho = std::pow(levin_error(size, turn) / tolerance_, 1.0 / (levin_nodes_ - 3));
    return square(1 + 2 / (std::clamp(rho, 1.67, 9.0) - 1));
  }

 private:
  /// Coefficients fall like e^{turn·sinh a − na} for every a with cosh a ≤ reach.
  double degree_needed(double turn, double reach) const {
    struct Ellipse {
      double inverse_a, cosh, sinh;
    };
    constexpr std::array<Ellipse, 7> ellipses{{{1 / 0.5, 1.13, 0.52},
                                               {1 / 0.7, 1.26, 0.76},
                                               {1 / 0.9, 1.44, 1.03},
                                               {1 / 1.15, 1.74, 1.42},
                                               {1 / 1.5, 2.36, 2.13},
                                               {1 / 2.0, 3.77, 3.63},
                                               {1 / 2.7, 7.48, 7.41}}};
    double degree = 1e6;
    for (const Ellipse& ellipse : ellipses) {
      if (!(ellipse.cosh <= reach)) break;
      degree = std::min(degree, (log_tolerance_ + turn * ellipse.sinh) * ellipse.inverse_a);
    }
    return degree;
  }

  static int round_up(double nodes, int at_least) {
    return (std::max({static_cast<int>(nodes) + 1, at_least, 8}) + 3) / 4 * 4;
  }

  double tolerance_;
  double log_tolerance_;
  int degree_;
  int levin_nodes_;
  double planned_turn_;
};

}  // namespace penumbra
