#include "geometry/curve.hpp"

#include <algorithm>
#include <string>

#include "geometry/key.hpp"
#include "geometry/simplicity.hpp"
#include "math/exact_phase.hpp"
#include "math/hankel.hpp"
#include "penumbra/limits.hpp"

namespace penumbra {
namespace {

double term(const std::vector<double>& list, std::size_t n) {
  return n < list.size() ? list[n] : 0;
}

/// The number of terms up to the last that is not zero.
std::size_t checked_terms(const std::vector<double>& list, const std::string& field) {
  std::size_t terms = 0;
  for (std::size_t n = 0; n < list.size(); ++n) {
    if (!(std::abs(list[n]) <= 1e100)) {
      Key::element(field, n).refuse_value(list[n], "; give a finite number below 1e100 in size.");
    }
    if (list[n] != 0) terms = n + 1;
  }
  if (terms > limits::max_harmonic + 1) {
    Key{field}.refuse("reaches harmonic " + std::to_string(terms - 1) + "; keep harmonics up to " +
                          std::to_string(limits::max_harmonic) + ".",
                      ErrorCode::too_large, {terms, limits::max_harmonic + 1});
  }
  return terms;
}

/// e^{inx} for n = 1, 2, …
class Rotation {
 public:
  explicit Rotation(double x) : step_(cis(x)) {}

  void advance() {
    const double next_cos = cos * step_.real() - sin * step_.imag();
    sin = cos * step_.imag() + sin * step_.real();
    cos = next_cos;
  }

  double cos = 1;
  double sin = 0;

 private:
  Complex step_;
};

}  // namespace

Complex Frame::wave_at_centre(double k, double angle_deg) const {
  // So near, the phase rounds no more than those on the outlines do.
  if (length(centre) <= scale) return std::polar(1.0, k * dot(unit_vector_deg(angle_deg), centre));
  return exact_plane_wave(k, angle_deg, {centre.x, rest.x}, {centre.y, rest.y});
}

Curve::Curve(const Shape& shape, Vec2 rest, double blur)
    : frame_{.centre = {}, .rest = rest, .blur = blur} {
  read_harmonics(shape);

  double area = 0;
  double n = 0;
  for (const Harmonic& harmonic : harmonics_) area += ++n * cross(harmonic.cos, harmonic.sin);
  if (area < 0) {
    frame_.orientation = -1;
    for (Harmonic& harmonic : harmonics_) harmonic.sin = -1 * harmonic.sin;
  }
  max_speed_ = check_smooth_and_simple(*this);

  // Rounding in γ′ grows with the number of harmonics, and bisection cannot get below it.
  const double tolerance = 1e-15 * (1 + highest_harmonic() / 8.0);
  arc_length_ = PiecewiseIntegral([this](double t) { return at(t).speed(); }, 0, two_pi,
                                  7 + highest_harmonic(), tolerance);
  // A circle's radius is known exactly, and its last bit matters at a million wavelengths.
  const Vec2 radius = harmonics_.front().cos;
  rescale(is_circle() ? std::hypot(radius.x, radius.y) : arc_length_.total() / two_pi);
}

void Curve::read_harmonics(const Shape& shape) {
  const std::size_t terms = std::max(
      {checked_terms(shape.x.cos, "shape.x.cos"), checked_terms(shape.x.sin, "shape.x.sin"),
       checked_terms(shape.y.cos, "shape.y.cos"), checked_terms(shape.y.sin, "shape.y.sin")});
  frame_.centre = {term(shape.x.cos, 0), term(shape.y.cos, 0)};
  double size = 0;
  for (std::size_t n = 1; n < terms; ++n) {
    const Vec2 cos{term(shape.x.cos, n), term(shape.y.cos, n)};
    const Vec2 sin{term(shape.x.sin, n), term(shape.y.sin, n)};
    harmonics_.push_back({cos, sin});
    size = std::max({size, std::abs(cos.x), std::abs(cos.y), std::abs(sin.x), std::abs(sin.y)});
  }
  if (size < 1e-100) {
    Key{"shape"}.refuse_at(frame_.centre, "is a single point; give it a size of at least 1e-100.");
  }
  // A power of two, which rounds nothing.
  rescale(std::ldexp(1, std::ilogb(size)));
}

void Curve::rescale(double factor) {
  frame_.scale *= factor;
  max_speed_ /= factor;
  for (Harmonic& h : harmonics_) {
    h = {{h.cos.x / factor, h.cos.y / factor}, {h.sin.x / factor, h.sin.y / factor}};
  }
}

bool Curve::is_circle() const {
  const Harmonic& first = harmonics_.front();
  double departure = length(first.sin - Vec2{-first.cos.y, first.cos.x});
  for (std::size_t n = 1; n < harmonics_.size(); ++n) {
    departure += length(harmonics_[n].cos) + length(harmonics_[n].sin);
  }
  return departure < 2e-15;
}

int Curve::feature_samples() const { return 240 + 16 * highest_harmonic(); }

CurvePoint Curve::at(double t) const {
  CurvePoint point;
  Rotation rotation(t);
  double n = 0;
  for (const Harmonic& harmonic : harmonics_) {
    rotation.advance();
    ++n;
    const Vec2 value = rotation.cos * harmonic.cos + rotation.sin * harmonic.sin;
    point.position = point.position + value;
    point.velocity =
        point.velocity + n * (rotation.cos * harmonic.sin - rotation.sin * harmonic.cos);
    point.acceleration = point.acceleration - n * n * value;
  }
  return point;
}

Vec2 Curve::chord(double t, double h) const {
  // cos n(t + h) − cos nt = −2 sin n(t + h/2) sin(nh/2), and likewise for the sine.
  Vec2 chord;
  Rotation middle(t + h / 2);
  Rotation half(h / 2);
  for (const Harmonic& harmonic : harmonics_) {
    middle.advance();
    half.advance();
    chord = chord + 2 * half.sin * (middle.cos * harmonic.sin - middle.sin * harmonic.cos);
  }
  return chord;
}

double Curve::arc_length(double t) const {
  const double turns = two_pi * std::floor(t / two_pi);
  return turns + arc_length_(t - turns) * (two_pi / arc_length_.total());
}

double Curve::parameter_at(double arc_length) const {
  const double turns = two_pi * std::floor(arc_length / two_pi);
  return turns + arc_length_.inverse((arc_length - turns) * (arc_length_.total() / two_pi));
}

}  // namespace penumbra
