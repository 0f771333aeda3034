#include "geometry/edge_form.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "geometry/vector_series.hpp"

namespace penumbra {
namespace {

/// A form whose arc length is the integral of its speed.
class MeasuredForm : public EdgeForm {
 public:
  double arc_length(double s) const override {
    return steady_speed_ > 0 ? steady_speed_ * s : arc_length_(s);
  }
  double parameter_at(double arc) const override {
    return steady_speed_ > 0 ? arc / steady_speed_ : arc_length_.inverse(arc);
  }

 protected:
  void measure(bool steady) {
    const auto speed = [this](double s) {
      return (s > 0.5 ? at(true, s - 1) : at(false, s)).speed();
    };
    if (steady) {
      steady_speed_ = speed(0);
    } else {
      arc_length_ = PiecewiseIntegral(speed, 0, 1, 2 + complexity() / 4, 2e-14);
    }
  }

 private:
  double steady_speed_ = 0;
  PiecewiseIntegral arc_length_;
};

/// A polynomial seen from one end: σ·velocity + σ²·rest(2σ − 1).
class Departure {
 public:
  Departure() = default;
  Departure(Vec2 chord, const std::vector<Vec2>& bulge, bool at_rest) : at_rest_(at_rest) {
    if (!at_rest) velocity_ = chord + chebyshev_point(bulge, -1).position;
    rest_ = chebyshev_quotient(bulge, -1);
    rest_.resize(bulge.size());
    for (std::size_t n = 0; n < bulge.size(); ++n) rest_[n] = 2 * rest_[n] - bulge[n];
  }

  CurvePoint at(double sigma) const {
    const CurvePoint r = chebyshev_point(rest_, 2 * sigma - 1);
    const double moving = at_rest_ && std::abs(sigma) < 1e-60 ? 1e-60 : sigma;
    return {sigma * (velocity_ + sigma * r.position),
            velocity_ + 2 * moving * (r.position + moving * r.velocity),
            2 * r.position + 4 * sigma * (2 * r.velocity + sigma * r.acceleration)};
  }

 private:
  Vec2 velocity_;
  std::vector<Vec2> rest_;
  bool at_rest_ = false;
};

class PolynomialForm final : public MeasuredForm {
 public:
  PolynomialForm(Vec2 chord, std::vector<Vec2> bulge) : chord_(chord), bulge_(std::move(bulge)) {
    double size = length(chord);
    for (const Vec2 term : bulge_) size += length(term);
    // A velocity of rounding size has no direction, so it is taken out.
    std::array<bool, 2> at_rest{};
    for (const int end : {0, 1}) {
      const double u = 2 * end - 1;
      const Vec2 velocity = chord - u * chebyshev_point(bulge_, u).position;
      at_rest[end] = length(velocity) < 1e-9 * size;
      if (!at_rest[end]) continue;
      if (bulge_.size() < 2) bulge_.resize(2);
      bulge_[0] = bulge_[0] + (u / 2) * velocity;
      bulge_[1] = bulge_[1] + 0.5 * velocity;
    }
    std::vector<Vec2> reversed = bulge_;
    for (std::size_t n = 1; n < reversed.size(); n += 2) reversed[n] = -1 * reversed[n];
    first_ = Departure(chord, bulge_, at_rest[0]);
    last_ = Departure(-1 * chord, reversed, at_rest[1]);
    measure(false);
  }

  CurvePoint at(bool from_end, double h) const override {
    if (!from_end) return first_.at(h);
    const CurvePoint back = last_.at(-h);
    return {back.position, -1 * back.velocity, back.acceleration};
  }
  Vec2 chord() const override { return chord_; }
  int complexity() const override { return static_cast<int>(bulge_.size()) + 1; }

  Shared part(double from, double to) const override {
    const auto point = [&](double s) { return first_.at(from + s * (to - from)).position; };
    const Vec2 chord = point(1) - point(0);
    std::vector<Vec2> values;
    for (const double u : chebyshev_nodes(static_cast<int>(bulge_.size()))) {
      const double s = (1 + u) / 2;
      values.push_back((1 / (s * (1 - s))) * (point(s) - point(0) - s * chord));
    }
    return polynomial_form(chord, chebyshev_series(values));
  }

 private:
  Vec2 chord_;
  std::vector<Vec2> bulge_;
  Departure first_;
  Departure last_;
};

class ArcForm final : public MeasuredForm {
 public:
  explicit ArcForm(const EllipticArc& arc) : arc_(arc) {
    const double size = dot(arc.along, arc.along);
    measure(std::abs(dot(arc.middle, arc.middle) - size) + std::abs(dot(arc.middle, arc.along)) <
            2e-15 * size);
  }

  CurvePoint at(bool from_end, double h) const override {
    const double angle = angle_at(from_end, h);
    const double cos = std::cos(angle);
    const double sin = std::sin(angle);
    return {offset(from_end, h), arc_.sweep * (cos * arc_.along - sin * arc_.middle),
            -square(arc_.sweep) * (cos * arc_.middle + sin * arc_.along)};
  }
  Vec2 offset(bool from_end, double h) const override {
    return 2 * std::sin(arc_.sweep * h / 2) * tangent(angle_at(from_end, h / 2));
  }
  Vec2 chord() const override { return 2 * std::sin(arc_.sweep / 2) * arc_.along; }
  int complexity() const override { return 2 + static_cast<int>(arc_.sweep / 2); }

  Shared part(double from, double to) const override {
    const double angle = angle_at(false, (from + to) / 2);
    return arc_form({std::cos(angle) * arc_.middle + std::sin(angle) * arc_.along, tangent(angle),
                     arc_.sweep * (to - from)});
  }

 private:
  double angle_at(bool from_end, double h) const {
    return arc_.sweep * (h + (from_end ? 0.5 : -0.5));
  }
  Vec2 tangent(double angle) const {
    return std::cos(angle) * arc_.along - std::sin(angle) * arc_.middle;
  }

  EllipticArc arc_;
};

class FourierForm final : public EdgeForm {
 public:
  FourierForm(std::shared_ptr<const Curve> curve, double from, double to)
      : curve_(std::move(curve)),
        span_(to - from),
        t_{from, std::abs(to) == two_pi ? 0 : to},
        ends_{curve_->at(t_[0]).position, curve_->at(t_[1]).position},
        start_length_(curve_->arc_length(from)) {}

  CurvePoint at(bool from_end, double h) const override {
    const CurvePoint point = curve_->at(t_[from_end ? 1 : 0] + span_ * h);
    return {point.position - ends_[from_end ? 1 : 0], span_ * point.velocity,
            square(span_) * point.acceleration};
  }
  Vec2 offset(bool from_end, double h) const override {
    return curve_->chord(t_[from_end ? 1 : 0], span_ * h);
  }
  Vec2 chord() const override { return ends_[1] - ends_[0]; }
  int complexity() const override {
    return 2 + static_cast<int>(curve_->highest_harmonic() * std::abs(span_) / pi);
  }
  Shared part(double from, double to) const override {
    return fourier_form(curve_, t_[0] + span_ * from, t_[0] + span_ * to);
  }

  double arc_length(double s) const override {
    return std::abs(curve_->arc_length(t_[0] + span_ * s) - start_length_);
  }
  double parameter_at(double arc) const override {
    return (curve_->parameter_at(start_length_ + std::copysign(arc, span_)) - t_[0]) / span_;
  }

 private:
  std::shared_ptr<const Curve> curve_;
  double span_;
  std::array<double, 2> t_;
  std::array<Vec2, 2> ends_;
  double start_length_;
};

}  // namespace

EdgeForm::Shared polynomial_form(Vec2 chord, std::vector<Vec2> bulge) {
  return std::make_shared<PolynomialForm>(chord, std::move(bulge));
}

EdgeForm::Shared arc_form(const EllipticArc& arc) { return std::make_shared<ArcForm>(arc); }

EdgeForm::Shared fourier_form(std::shared_ptr<const Curve> curve, double from, double to) {
  return std::make_shared<FourierForm>(std::move(curve), from, to);
}

}  // namespace penumbra
