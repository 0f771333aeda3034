#pragma once

#include "penumbra/math/numbers.hpp"

/// Where to cut Graf's series Σ J_n(ka) H_n(kb) e^{inθ}, judged by Debye's asymptotic forms.
namespace penumbra::multipole {

/// What a sum is asked for. Derivatives converge more slowly than values.
struct Accuracy {
  /// Brings the precision into the range that can be had.
  Accuracy(Complex wavenumber, double wanted_precision, bool at_sources, bool at_targets);

  Complex k;
  double precision;
  bool source_derivative;
  bool target_derivative;

  /// The error allowed in the term of a unit charge at this distance.
  double allowed_error(double distance) const;
  /// Whether loss takes every term at this distance below that error.
  bool damps_out(double distance) const;
  /// How much more a derivative gains in order n at `radius` than in the kernel at `distance`.
  double derivative_gain(double n, double radius, double distance) const;
};

/// The highest order to keep for radii a < b. It is at least |k|a, and not rounded.
double graf_order(const Accuracy& accuracy, double a, double b);

/// The order at which Miller's recurrence for J_n(ka) may start.
double miller_order(const Accuracy& accuracy, double a);

/// The highest order in the diagonal translation between boxes of this width.
double diagonal_order(const Accuracy& accuracy, double width);

/// Whether that translation keeps the precision. In a small box its high orders are so large that
/// their rounding drowns the rest.
bool diagonal_is_stable(const Accuracy& accuracy, double width);

/// The least width at which it would be stable without loss.
double least_diagonal_width(const Accuracy& accuracy);

}  // namespace penumbra::multipole
