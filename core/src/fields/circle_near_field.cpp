#include <algorithm>

#include "fields/circle_modes.hpp"
#include "fields/circle_series.hpp"
#include "math/hankel_simd.hpp"

namespace penumbra {
namespace {

using Fraction = std::function<void(double)>;

/// even·cos nθ + odd·sin nθ.
struct AngularTerm {
  Complex even;
  Complex odd;

  AngularTerm(const CircleMode& mode, Complex factor)
      : even(factor * (mode.plus + mode.minus)),
        odd(Complex(-factor.imag(), factor.real()) * (mode.plus - mode.minus)) {}

  simd::ComplexPack at(simd::ComplexPack turn) const {
    return {even.real() * turn.re + odd.real() * turn.im,
            even.imag() * turn.re + odd.imag() * turn.im};
  }
};

simd::ComplexPack both_lanes(Complex z) { return {simd::splat(z.real()), simd::splat(z.imag())}; }

/// Two points about the circle's centre, in polar form.
struct PolarPair {
  PolarPair(const CircleScene& scene, std::span<const Vec2> points, std::size_t first) {
    for (std::size_t lane = 0; lane < simd::lanes; ++lane) {
      const Vec2 x = points[std::min(first + lane, points.size() - 1)];
      radius[lane] = length(x);
      angle[lane] = scene.angle_of(x);
    }
  }

  simd::Pack radius{};
  simd::Pack angle{};
};

/// Σ term_n(θ) H_n(kr) at two points, summed a block of orders at a time.
class OutgoingSum {
 public:
  OutgoingSum(double k, const PolarPair& points)
      : kr_(k * points.radius), angle_(points.angle), h_(simd::hankel(kr_)) {}

  void add(int first, std::span<const AngularTerm> terms) {
    const simd::ComplexPack step = simd::cis(angle_);
    simd::ComplexPack turn = simd::cis(angle_ * static_cast<double>(first));
    simd::HankelPack h = h_;
    simd::ComplexPack sum = sum_;
    double twice_next_order = 2.0 * first;
    for (const AngularTerm& term : terms) {
      sum = sum + term.at(turn) * h.h0;
      twice_next_order += 2;
      const simd::Pack factor = twice_next_order / kr_;
      h = {h.h1, {factor * h.h1.re - h.h0.re, factor * h.h1.im - h.h0.im}};
      turn = turn * step;
    }
    h_ = h;
    sum_ = sum;
  }

  /// Follows the modes' scale. What falls far behind it never matters again.
  void rescale() {
    const simd::Bits alive = simd::less(simd::splat(1e-60), simd::abs(h_.h1.im));
    const simd::Pack factor =
        simd::select(alive, simd::splat(CircleModes::rescaling), simd::Pack{});
    h_ = {factor * h_.h0, factor * h_.h1};
  }

  Complex value(std::size_t lane) const { return {sum_.re[lane], sum_.im[lane]}; }

 private:
  simd::Pack kr_;
  simd::Pack angle_;
  simd::HankelPack h_;
  simd::ComplexPack sum_{};
};

std::vector<Complex> field_outside(const CircleScene& scene, std::span<const Vec2> points,
                                   const Fraction& report_fraction) {
  constexpr std::size_t block_size = 16384;
  std::vector<OutgoingSum> sums;
  for (std::size_t i = 0; i < points.size(); i += simd::lanes) {
    sums.emplace_back(scene.k, PolarPair(scene, points, i));
  }
  std::vector<AngularTerm> block;
  const auto add_block = [&](int end) {
    for (OutgoingSum& sum : sums) sum.add(end - static_cast<int>(block.size()), block);
    block.clear();
  };
  CircleModes modes(scene, scene.orders());
  for (int n = 0; n < modes.count(); ++n) {
    const CircleMode& mode = modes.next();
    if (n % block_size == 0) report_fraction(static_cast<double>(n) / modes.count());
    if (modes.rescaled() || block.size() == block_size) add_block(n);
    if (modes.rescaled()) {
      for (OutgoingSum& sum : sums) sum.rescale();
    }
    block.emplace_back(mode, mode.outgoing());
  }
  add_block(modes.count());
  std::vector<Complex> field(points.size());
  for (std::size_t i = 0; i < field.size(); ++i) {
    field[i] = scene.sources.at(scene.centre + points[i]).value +
               sums[i / simd::lanes].value(i % simd::lanes);
  }
  return field;
}

/// Σ u_n(θ) J_n(κr)/J_n(κ), by Horner's rule in the ratios of BesselRatios, which run downward.
class InteriorSum {
 public:
  InteriorSum(const CircleScene& scene, Complex inner_k) : scene_(scene), k_(inner_k) {
    CircleModes modes(scene, scene.orders());
    normaliser_ = modes.inner_normaliser();
    orders_.reserve(modes.count());
    for (int n = 0; n < modes.count(); ++n) {
      const CircleMode& mode = modes.next();
      orders_.push_back({{mode, mode.boundary_value(Trace::field)}, 1.0 / mode.inner_ratio});
    }
  }

  std::vector<Complex> operator()(std::span<const Vec2> points,
                                  const Fraction& report_fraction) const {
    std::vector<Complex> field;
    for (std::size_t i = 0; i < points.size(); i += simd::lanes) {
      if (orders_.size() > 10'000 || i == 0) {
        report_fraction(static_cast<double>(i) / static_cast<double>(points.size()));
      }
      add_pair(PolarPair(scene_, points, i), field);
    }
    field.resize(points.size());
    return field;
  }

 private:
  struct Order {
    AngularTerm term;
    Complex inverse_ratio;
  };

  void add_pair(const PolarPair& points, std::vector<Complex>& field) const {
    const simd::Pack r = points.radius;
    const auto count = static_cast<int>(orders_.size());
    const simd::ComplexPack minus_z_squared = (r * r) * both_lanes(-k_ * k_);
    const simd::ComplexPack minus_iz = r * both_lanes({k_.imag(), -k_.real()});
    const simd::ComplexPack step = simd::cis(-points.angle);
    simd::ComplexPack turn = simd::cis(points.angle * (count - 1.0));
    simd::ComplexPack w{};
    simd::ComplexPack tail{};
    simd::ComplexPack sum{};
    const double start = BesselRatios::starting_order(k_ * simd::largest(r), count);
    for (int n = static_cast<int>(start); n-- > 0;) {
      simd::ComplexPack divisor = minus_z_squared * w;
      divisor.re = (divisor.re + 2.0 * (n + 1)) + 1e-30;
      w = (1 / (divisor.re * divisor.re + divisor.im * divisor.im)) *
          simd::ComplexPack{divisor.re, -divisor.im};
      tail = minus_iz * w * simd::ComplexPack{1 + tail.re, tail.im};
      if (n >= count) continue;
      sum = orders_[n].term.at(turn) + r * (w * both_lanes(orders_[n].inverse_ratio)) * sum;
      turn = turn * step;
    }
    for (std::size_t lane = 0; lane < simd::lanes; ++lane) {
      const Complex normaliser = 1.0 + 2.0 * Complex(tail.re[lane], tail.im[lane]);
      field.push_back(Complex(sum.re[lane], sum.im[lane]) * normaliser_ / normaliser *
                      std::exp(Complex(0, 1 - r[lane]) * k_));
    }
  }

  const CircleScene& scene_;
  Complex k_;
  Complex normaliser_;
  std::vector<Order> orders_;
};

}  // namespace

std::vector<Complex> circle_near_field(const CircleScene& scene, std::span<const Vec2> points,
                                       const Progress& progress) {
  constexpr std::size_t batch = 1024;
  // A soft wall's value is exactly that inside it.
  const double slack = 2 * scene.position_rounding();
  const double least_radius = scene.wall.field_unknown ? 1 - slack : 1 + slack;
  std::optional<InteriorSum> interior;
  std::vector<Complex> field(points.size());
  for (std::size_t start = 0; start < points.size(); start += batch) {
    const std::size_t end = std::min(start + batch, points.size());
    std::size_t done = start;
    for (const bool outside : {true, false}) {
      std::vector<std::size_t> indices;
      std::vector<Vec2> chosen;
      for (std::size_t i = start; i < end; ++i) {
        if ((length(points[i] - scene.centre) > least_radius) != outside) continue;
        indices.push_back(i);
        chosen.push_back(points[i] - scene.centre);
      }
      const Fraction report_fraction = [&](double fraction) {
        const double now =
            static_cast<double>(done) + fraction * static_cast<double>(chosen.size());
        report(progress, summing_series, now / static_cast<double>(points.size()));
      };
      std::vector<Complex> values;
      if (outside && !chosen.empty()) {
        values = field_outside(scene, chosen, report_fraction);
      } else if (scene.inside && !chosen.empty()) {
        if (!interior) interior.emplace(scene, scene.inside->k);
        values = (*interior)(chosen, report_fraction);
      }
      for (std::size_t i = 0; i < values.size(); ++i) field[indices[i]] = values[i];
      done += chosen.size();
    }
  }
  return field;
}

}  // namespace penumbra
