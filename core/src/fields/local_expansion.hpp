#pragma once

#include <functional>
#include <vector>

#include "geometry/point_box.hpp"

namespace penumbra {

/// A wave field inside a disc as the series Σ a_n J_n(kρ)e^{inθ}, found from samples on two circles
/// and summed in single precision. It is good to about 1e-4 of the field if no source lies within
/// `source_free_radius` of the centre.
class LocalExpansion {
 public:
  /// The largest k × radius, set by the range of a float.
  static constexpr double max_radians = 80;

  /// The highest order n, for a disc with this k × radius.
  static std::size_t order(double radians);
  /// How many times the constructor samples the field.
  static std::size_t samples(double radians);
  static double source_free_radius(double k, double radius);

  LocalExpansion(double k, const Disc& disc, const std::function<Complex(Vec2)>& field);

  /// Adds the field at each target to `values[target.index]`.
  void add_to(std::span<const Target> targets, std::span<Complex> values) const;

 private:
  struct Term {
    std::complex<float> anticlockwise;
    std::complex<float> clockwise;
  };

  double k_;
  Disc disc_;
  std::vector<Term> terms_;
};

}  // namespace penumbra
