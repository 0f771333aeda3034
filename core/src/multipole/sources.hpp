#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "multipole/fast_sum.hpp"

namespace penumbra::multipole {

/// A run of consecutive points.
struct Range {
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  std::uint32_t size() const { return end - begin; }
  /// The part of `all` in this run; nothing if `all` is empty.
  template <class T>
  std::span<T> of(std::span<T> all) const {
    return all.empty() ? all : all.subspan(begin, size());
  }
};

/// Points with a number and a vector at each. Either may be empty, for none.
template <class Number>
struct PointData {
  std::span<const Vec2> positions;
  std::span<Number> scalar;
  std::span<Number> x;
  std::span<Number> y;

  PointData part(Range run) const {
    return {run.of(positions), run.of(scalar), run.of(x), run.of(y)};
  }
};

/// Charges and dipole moments: each radiates (scalar + (x, y)·∇_source) H₀(kr).
using Sources = PointData<const Complex>;
/// Running sums of the field and its gradient.
using Targets = PointData<Complex>;

/// Φ = (i/4)H₀.
inline constexpr Complex green_factor{0, 0.25};

/// The storage behind `Sources`.
class Strengths {
 public:
  /// Takes the caller's points in the given order, or in their own if that is empty, and multiplies
  /// their strengths by `factor`.
  Strengths(std::span<const Vec2> directions, std::span<const Complex> charges,
            std::span<const Complex> dipoles, std::span<const std::uint32_t> order, Complex factor);

  Sources at(std::span<const Vec2> positions) const { return {positions, charges_, x_, y_}; }

 private:
  std::vector<Complex> charges_;
  std::vector<Complex> x_;
  std::vector<Complex> y_;
};

}  // namespace penumbra::multipole
