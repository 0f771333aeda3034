#include "fields/circle_series.hpp"

#include <algorithm>
#include <array>

#include "math/fourier.hpp"
#include "math/hankel.hpp"
#include "math/hankel_simd.hpp"
#include "penumbra/error.hpp"

namespace penumbra {
namespace {

constexpr std::string_view stage = "summing the series";

/// J_n(k) and H_n(k) at one order.
struct Order {
  int n;
  double j;
  Complex h;

  /// c/H_n, weighted to stand for both n and −n.
  Complex over_h(double c) const { return ((n == 0 ? 1 : 2) * c / std::norm(h)) * std::conj(h); }
  Complex i_power() const {
    constexpr std::array<Complex, 4> powers{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
    return powers[n % 4];
  }
};

/// The orders n = 0, 1, … in turn, in O(k^(1/3)) memory. The upward recurrence is stable for H_n,
/// and for J_n while n < k. From there on J_n comes from the Wronskian and the ratios J_{n+1}/J_n,
/// which are stable downward.
class Orders {
 public:
  explicit Orders(double k) : k_(k), turning_(static_cast<int>(k) + 1), h_(hankel(k)) {
    ratios_.resize(2 * static_cast<std::size_t>(circle_series_orders(k) - turning_));
    for (std::size_t i = ratios_.size() - 1; i > 0; --i) {
      ratios_[i - 1] = 1 / (2 * (turning_ + static_cast<double>(i)) / k - ratios_[i]);
    }
  }

  Order next() {
    Order order{n_, h_.h0.real(), h_.h0};
    if (n_ >= turning_) {
      order.j = 2 / (pi * k_ * (ratios_[n_ - turning_] * h_.h0.imag() - h_.h1.imag()));
      order.h.real(order.j);
    }
    ++n_;
    h_ = {h_.h1, (2.0 * n_ / k_) * h_.h1 - h_.h0};
    return order;
  }

 private:
  double k_;
  int turning_;
  int n_ = 0;
  HankelPair h_;  // H_n and H_{n+1}
  std::vector<double> ratios_;
};

/// Calls visit(first order, coefficients) on blocks, so that memory stays small at every k.
template <class Coefficient, class Visit>
void for_each_block(double k, Coefficient coefficient, Visit visit) {
  constexpr int block_size = 32768;
  const int count = circle_series_orders(k);
  Orders orders(k);
  std::vector<Complex> block;
  for (int first = 0; first < count; first += block_size) {
    block.resize(std::min(block_size, count - first));
    for (Complex& value : block) value = coefficient(orders.next());
    visit(first, block);
  }
}

/// Σ coefficient(order n)·cos nθ.
template <class Coefficient>
std::vector<Complex> cosine_series(double k, Coefficient coefficient, std::vector<double> angles,
                                   const Progress& progress) {
  const std::size_t count = angles.size();
  for (std::size_t i = 0; i < count; ++i) angles.push_back(-angles[i]);
  std::vector<Complex> sums(2 * count);
  for_each_block(k, coefficient, [&](int first, std::span<const Complex> block) {
    report(progress, stage, static_cast<double>(first) / circle_series_orders(k));
    add_fourier_sum(block, first, angles, sums);
  });
  for (std::size_t i = 0; i < count; ++i) sums[i] = 0.5 * (sums[i] + sums[count + i]);
  sums.resize(count);
  return sums;
}

double angle_from_incidence(const SimpleScene& scene, Vec2 v) {
  return std::atan2(cross(scene.direction(), v), dot(scene.direction(), v));
}

/// Σ c_n H_n(kr) cos nθ at two points, summed a block of orders at a time.
class OutgoingSum {
 public:
  OutgoingSum(const SimpleScene& scene, Vec2 a, Vec2 b)
      : kr_(scene.k() * simd::Pack{length(a), length(b)}),
        angle_{angle_from_incidence(scene, a), angle_from_incidence(scene, b)},
        h_(simd::hankel(kr_)) {}

  void add(int first, std::span<const Complex> coefficients) {
    const simd::ComplexPack step = simd::cis(angle_);
    simd::ComplexPack mode = simd::cis(angle_ * static_cast<double>(first));
    simd::HankelPack h = h_;
    simd::ComplexPack sum = sum_;
    double twice_next_order = 2.0 * first;
    for (const Complex& c : coefficients) {
      const simd::ComplexPack wave = mode.re * h.h0;
      sum.re += c.real() * wave.re - c.imag() * wave.im;
      sum.im += c.real() * wave.im + c.imag() * wave.re;
      twice_next_order += 2;
      const simd::Pack factor = twice_next_order / kr_;
      h = {h.h1, {factor * h.h1.re - h.h0.re, factor * h.h1.im - h.h0.im}};
      mode = mode * step;
    }
    h_ = h;
    sum_ = sum;
  }

  Complex value(std::size_t lane) const { return {sum_.re[lane], sum_.im[lane]}; }

 private:
  simd::Pack kr_;
  simd::Pack angle_;
  simd::HankelPack h_;
  simd::ComplexPack sum_{};
};

/// u^s = −Σ iⁿ (J_n/H_n)(k) H_n(kr) e^{inθ}, at points outside the circle.
std::vector<Complex> scattered_field(const SimpleScene& scene, std::span<const Vec2> points,
                                     const std::function<void(double)>& report_fraction) {
  std::vector<OutgoingSum> sums;
  for (std::size_t i = 0; i < points.size(); i += simd::lanes) {
    sums.emplace_back(scene, points[i], points[std::min(i + 1, points.size() - 1)]);
  }
  const auto coefficient = [](const Order& order) {
    return order.i_power() * order.over_h(-order.j);
  };
  for_each_block(scene.k(), coefficient, [&](int first, std::span<const Complex> block) {
    report_fraction(static_cast<double>(first) / circle_series_orders(scene.k()));
    for (OutgoingSum& sum : sums) sum.add(first, block);
  });
  std::vector<Complex> field(points.size());
  for (std::size_t i = 0; i < field.size(); ++i) {
    field[i] = sums[i / simd::lanes].value(i % simd::lanes);
  }
  return field;
}

}  // namespace

void require_circle(const SimpleScene& scene) {
  if (scene.curve().is_circle()) return;
  throw Error(ErrorCode::unsupported, "method",
              "method \"series\" needs a circle, and this shape is not one; use method \"auto\" or "
              "\"nystrom\".");
}

int circle_series_orders(double k) {
  // Past n = k the terms fall like Ai(2^(1/3)(n − k)/k^(1/3)), which is 1e-17 at this distance.
  return static_cast<int>(k + 12 * std::cbrt(k)) + 10;
}

std::vector<Complex> circle_current(const SimpleScene& scene, std::span<const double> t,
                                    const Progress& progress) {
  require_circle(scene);
  const double start = angle_from_incidence(scene, scene.curve().at(0).position);
  std::vector<double> angles(t.begin(), t.end());
  for (double& angle : angles) angle = std::remainder(angle, two_pi) + start;
  // η = −(2i/π) Σ iⁿ e^{inθ}/H_n(k).
  const auto coefficient = [](const Order& order) {
    return Complex(0, -1) * order.i_power() * order.over_h(2 / pi);
  };
  return cosine_series(scene.k(), coefficient, std::move(angles), progress);
}

std::vector<Complex> circle_far_field(const SimpleScene& scene, std::span<const Vec2> directions,
                                      const Progress& progress) {
  require_circle(scene);
  std::vector<double> angles;
  angles.reserve(directions.size());
  for (const Vec2 direction : directions) angles.push_back(angle_from_incidence(scene, direction));
  // u∞ = −√(2/πk) e^{−iπ/4} Σ (J_n/H_n)(k) e^{inθ}.
  const Complex factor = Complex(-1, 1) / std::sqrt(pi * scene.k());
  const auto coefficient = [factor](const Order& order) { return factor * order.over_h(order.j); };
  return cosine_series(scene.k(), coefficient, std::move(angles), progress);
}

std::vector<Complex> circle_near_field(const SimpleScene& scene, std::span<const Vec2> points,
                                       const Progress& progress) {
  require_circle(scene);
  constexpr std::size_t batch = 1024;
  std::vector<Complex> field(points.size());
  for (std::size_t start = 0; start < points.size(); start += batch) {
    const std::size_t count = std::min(batch, points.size() - start);
    std::vector<std::size_t> indices;
    std::vector<Vec2> outside;
    for (std::size_t i = start; i < start + count; ++i) {
      if (length(points[i]) <= 1) continue;
      indices.push_back(i);
      outside.push_back(points[i]);
    }
    const std::vector<Complex> scattered = scattered_field(scene, outside, [&](double fraction) {
      const double done = static_cast<double>(start) + fraction * static_cast<double>(count);
      report(progress, stage, done / static_cast<double>(points.size()));
    });
    for (std::size_t i = 0; i < outside.size(); ++i) {
      field[indices[i]] = scene.wave().at(outside[i]) + scattered[i];
    }
  }
  return field;
}

}  // namespace penumbra
