#pragma once

#include <array>

#include "fields/circle_scene.hpp"
#include "math/bessel_ratios.hpp"
#include "math/hankel.hpp"
#include "penumbra/solvers/current.hpp"

namespace penumbra {

inline constexpr std::string_view summing_series = "summing the series";

/// A product without the checks for infinities that slow std::complex's.
inline Complex times(Complex a, Complex b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

/// The part of the solution that goes like e^{inθ} and e^{−inθ}, for one n ≥ 0.
///
/// So that nothing overflows far beyond n = k, every Hankel function stands multiplied by `scale`
/// and every J divided by it. Boundary values do not notice.
struct CircleMode {
  int n = 0;
  double scale = 1;
  /// The incident wave is J_n(kr)·(plus·e^{inθ} + minus·e^{−inθ}).
  Complex plus;
  Complex minus;
  /// The sum of the waves' squared moduli, which shows how far they cancel in those.
  double gross = 0;

  /// J_n(k) and H_n(k), and their derivatives by r.
  double j = 0;
  double j_slope = 0;
  Complex h;
  Complex h_slope;
  /// The wall allows only (u, ∂u/∂r) in the ratio field : current.
  Complex field;
  Complex current;
  /// Of BesselRatios, for a penetrable circle.
  Complex inner_ratio;
  /// 1/(field·h_slope − current·h), which is large at a resonance.
  Complex response;

  /// For an incident J_n: a boundary value, and the factor of H_n(kr) outside.
  Complex boundary_value(Trace trace) const {
    return times({-2 / pi * response.imag(), 2 / pi * response.real()},
                 trace == Trace::field ? field : current);
  }
  Complex outgoing() const { return times(j * current - j_slope * field, response); }
  /// The mean of |plus·e^{inθ} + minus·e^{−inθ}|².
  double mean_square() const {
    return n == 0 ? std::norm(plus + minus) : std::norm(plus) + std::norm(minus);
  }
};

/// iⁿ.
inline Complex i_power(int n) {
  static constexpr std::array<Complex, 4> powers{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
  return powers[n % 4];
}

/// The modes n = 0, 1, … in turn, in little memory. The upward recurrence is stable for H_n, and
/// for J_n while n < k. From there on J_n comes from the Wronskian and the ratios J_{n+1}/J_n.
class CircleModes {
 public:
  /// `scale` falls by this factor at a time.
  static constexpr double rescaling = 0x1p-200;

  /// For n < count.
  CircleModes(const CircleScene& scene, double count);

  int count() const { return count_; }
  const CircleMode& next();
  /// Whether the last step lowered `scale`, which itself soon underflows.
  bool rescaled() const { return rescaled_; }
  /// Of BesselRatios, for a penetrable circle.
  Complex inner_normaliser() const { return inner_ ? inner_->normaliser() : 0; }

 private:
  struct IncidentWave {
    Complex amplitude;
    /// e^{iφ} and e^{inφ}, for the angle φ of its axis.
    Complex step;
    Complex turn;
    /// kR, and H_n and H_{n+1} there. A plane wave has kR = 0.
    double argument;
    HankelPair h;
    double monopole;
    Vec2 dipole;
  };

  void rescale();
  void step_bessel(int n);
  void step_waves(int n);

  double k_;
  int count_;
  int turning_;
  int n_ = 0;
  bool rescaled_ = false;
  /// H_n(k) and H_{n+1}(k).
  HankelPair h_;
  BesselRatios outer_;
  std::optional<BesselRatios> inner_;
  Complex inner_k_squared_;
  std::vector<IncidentWave> waves_;
  CircleMode mode_;
};

}  // namespace penumbra
