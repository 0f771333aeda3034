#include "methods/panels/small_bodies.hpp"

#include <algorithm>

#include "geometry/plane.hpp"
#include "math/hankel.hpp"

namespace penumbra {
namespace {

constexpr std::size_t fewest_small_bodies = 30;
/// Of k × radius.
constexpr double largest_small_body = 3;
/// Sizes of the dense system: one that costs next to nothing, and the largest.
constexpr double cheap_waves = 900;
constexpr double most_waves = 6500;

/// J_n(x) for n ≥ 0 and x up to about 4.
double small_bessel(int n, double x) {
  double sum = 1;
  for (int j = 14; j > 0; --j) sum = 1 - square(x / 2) / (j * (j + n)) * sum;
  for (int j = 1; j <= n; ++j) sum *= x / 2 / j;
  return sum;
}

double parity(int n) { return n % 2 == 0 ? 1 : -1; }

}  // namespace

std::optional<SmallBodies> SmallBodies::of(const Scene& scene) {
  if (scene.bodies().size() < fewest_small_bodies) return std::nullopt;
  SmallBodies small;
  small.k_ = scene.k();
  small.ground_ = scene.ground();
  std::vector<std::optional<std::size_t>> own;
  double radians = 0;
  for (const Body& body : scene.bodies()) {
    std::vector<Vec2> points;
    Bounds box;
    for (const Edge& edge : body.outline.edges()) {
      for (int j = 0; j <= 8; ++j) box.include(points.emplace_back(edge.at(j / 8.0).position));
    }
    Disc disc{box.centre()};
    for (const Vec2 point : points)
      disc.radius = std::max(disc.radius, length(point - disc.centre));
    const bool counts = !body.parent && scene.k() * disc.radius <= largest_small_body;
    own.push_back(counts ? std::optional(small.count()) : std::nullopt);
    if (!counts) continue;
    small.discs_.push_back(disc);
    radians += scene.k() * disc.radius;
  }
  if (small.count() < fewest_small_bodies) return std::nullopt;
  for (std::size_t body = 0; body < own.size(); ++body) {
    std::size_t outermost = body;
    while (const std::optional<std::size_t> parent = scene.bodies()[outermost].parent)
      outermost = *parent;
    small.groups_.push_back(own[outermost].value_or(small.count()));
  }

  // Orders beyond k × radius scatter little.
  const auto count = static_cast<double>(small.count());
  small.order_ = 1 + static_cast<int>(radians / count + 0.1);
  if (count * (2 * small.order_ + 3) <= cheap_waves) ++small.order_;
  if (count * (2 * small.order_ + 1) > most_waves) return std::nullopt;
  return small;
}

double SmallBodies::rim_size(std::size_t body, int n) const {
  double size = 1;
  for (int j = 1; j <= std::abs(n); ++j) size *= k_ * discs_[body].radius / 2 / j;
  return std::min(size, 1.0);
}

std::vector<FieldJet> SmallBodies::regular_waves(std::size_t body, Vec2 x) const {
  const Vec2 offset = x - discs_[body].centre;
  const double angle = std::atan2(offset.y, offset.x);
  const auto wave = [&](int n) {
    return (n < 0 ? parity(n) : 1) * small_bessel(std::abs(n), k_ * length(offset)) *
           cis(n * angle);
  };
  std::vector<FieldJet> jets;
  Complex below = wave(-order_ - 1);
  Complex own = wave(-order_);
  for (int n = -order_; n <= order_; ++n) {
    // (∂x + i∂y)ψ_n = −kψ_{n+1}, and (∂x − i∂y)ψ_n = kψ_{n−1}.
    const Complex above = wave(n + 1);
    const double scale = 1 / rim_size(body, n);
    jets.push_back({scale * own, scale * k_ / 2 * (below - above),
                    Complex(0, scale * k_ / 2) * (below + above)});
    below = std::exchange(own, above);
  }
  return jets;
}

std::vector<Complex> SmallBodies::translation(std::size_t target, std::size_t source) const {
  std::vector<Complex> entries(waves() * waves());
  if (target == source) return entries;
  add_translation(target, source, false, entries);
  if (ground_) add_translation(target, source, true, entries);
  return entries;
}

// Graf's theorem: H_n e^{inθ} about the source is Σ_m H_{n−m}(kd) e^{i(n−m)φ} ψ_m about the target,
// which lies at the distance d and the angle φ.
void SmallBodies::add_translation(std::size_t target, std::size_t source, bool image,
                                  std::vector<Complex>& entries) const {
  const Vec2 from = discs_[source].centre;
  const Vec2 way = discs_[target].centre - (image && ground_ ? ground_->image(from) : from);
  const double distance = length(way);
  if (distance < discs_[target].radius + discs_[source].radius) return;
  std::vector<Complex> outgoing(2 * waves() - 1);
  const auto at = [&](int n) -> Complex& { return outgoing[n + 2 * order_]; };
  HankelPair h = hankel(k_ * distance);
  Complex turn = 1;
  for (int n = 0; n <= 2 * order_; ++n) {
    at(n) = Complex(0, 0.25) * h.h0 * turn;
    at(-n) = Complex(0, 0.25 * parity(n)) * h.h0 * std::conj(turn);
    h = {h.h1, 2 * (n + 1) / (k_ * distance) * h.h1 - h.h0};
    turn *= Complex(way.x / distance, way.y / distance);
  }
  Complex* entry = entries.data();
  for (int m = -order_; m <= order_; ++m) {
    for (int n = -order_; n <= order_; ++n) {
      const Complex term = image && ground_ ? ground_->sign * parity(n) * at(-n - m) : at(n - m);
      *entry++ += rim_size(target, m) * rim_size(source, n) * term;
    }
  }
}

}  // namespace penumbra
