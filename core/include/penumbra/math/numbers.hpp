#pragma once

#include <cmath>
#include <complex>

namespace penumbra {

using Complex = std::complex<double>;

inline constexpr double pi = 3.14159265358979323846;
inline constexpr double two_pi = 2 * pi;
inline constexpr double euler_gamma = 0.57721566490153286061;

constexpr double square(double x) { return x * x; }

/// The member of x + 2πZ that lies in [from, from + 2π).
inline double wrap(double x, double from = 0) {
  const double wrapped = x - two_pi * std::floor((x - from) / two_pi);
  return wrapped >= from && wrapped < from + two_pi ? wrapped : from;
}

struct Vec2 {
  double x = 0;
  double y = 0;

  bool operator==(const Vec2&) const = default;
};

constexpr Vec2 operator+(Vec2 a, Vec2 b) { return {a.x + b.x, a.y + b.y}; }
constexpr Vec2 operator-(Vec2 a, Vec2 b) { return {a.x - b.x, a.y - b.y}; }
constexpr Vec2 operator*(double c, Vec2 a) { return {c * a.x, c * a.y}; }
constexpr double dot(Vec2 a, Vec2 b) { return a.x * b.x + a.y * b.y; }
constexpr double cross(Vec2 a, Vec2 b) { return a.x * b.y - a.y * b.x; }
inline double length(Vec2 a) { return std::sqrt(dot(a, a)); }

/// The unit vector at an angle in degrees, anticlockwise from +x.
inline Vec2 unit_vector_deg(double degrees) {
  const double radians = std::remainder(degrees, 360.0) * (pi / 180);
  return {std::cos(radians), std::sin(radians)};
}

}  // namespace penumbra
