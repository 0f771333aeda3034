#include "fields/circle_scene.hpp"

#include <algorithm>

#include "math/bessel_ratios.hpp"
#include "math/hankel.hpp"

namespace penumbra {
namespace {

/// Three times what the highest k needs.
constexpr double max_series_orders = 3e7;

Error no_series(const std::string& reason) {
  return {ErrorCode::unsupported, "method",
          "method \"series\" needs a circle, and " + reason + "; use method \"auto\"."};
}

/// ln|H_n(x)| without its algebraic factor, by Debye's expansion.
double hankel_growth(double n, double x) {
  return n > x ? n * std::acosh(n / x) - std::sqrt((n - x) * (n + x)) : 0;
}

/// Whether the outline is the unit circle, run through at constant speed from `first`.
bool follows_circle(const Outline& outline, Vec2 centre, Vec2 first) {
  const Vec2 second = outline.orientation() * Vec2{-first.y, first.x};
  for (std::size_t e = 0; e < outline.edges().size(); ++e) {
    const Edge& edge = outline.edges()[e];
    const int samples = 4 + 2 * edge.complexity();
    for (int j = 0; j < samples; ++j) {
      const double s = (j + 0.5) / samples - 0.5;
      const double t = outline.parameter({e, s});
      const Vec2 expected = centre + std::cos(t) * first + std::sin(t) * second;
      if (!(length(edge.at(s).position - expected) < 4e-15)) return false;
    }
  }
  return true;
}

}  // namespace

bool has_series(const Scene& scene) { return !CircleScene().read(scene); }

CircleScene::CircleScene(const Scene& scene) {
  if (const std::optional<Error> refusal = read(scene)) throw Error(*refusal);
}

CircleScene::CircleScene(const SimpleScene& scene)
    : k(scene.k()),
      blur(scene.curve().frame().blur / scene.curve().frame().scale),
      waves{{scene.direction(), 1, std::nullopt}} {
  if (!scene.curve().is_circle()) throw no_series("this shape is not one");
  start = angle_of(scene.curve().at(0).position);
}

std::optional<Error> CircleScene::read(const Scene& scene) {
  if (scene.bodies().size() != 1) {
    return no_series("this problem has " + std::to_string(scene.bodies().size()) + " obstacles");
  }
  if (scene.ground()) return no_series("no ground, but this problem has one");
  const Body& body = scene.bodies()[0];
  const Outline& outline = body.outline;
  Vec2 first = outline.edges()[0].start();
  if (!outline.is_periodic()) {
    const Place opposite = outline.place(pi);
    centre = 0.5 * (first + outline.edges()[opposite.edge].at(opposite.s).position);
    first = first - centre;
  }
  if (!outline.closed() || !follows_circle(outline, centre, first)) {
    return no_series("this shape is not one");
  }

  k = scene.k();
  blur = 2e-16 * length(centre) + scene.frame().blur / scene.frame().scale;
  orientation = outline.orientation();
  wall = body.wall;
  if (body.inside) inside = scene.media()[*body.inside];
  sources = scene.illumination();
  for (const Emitter& source : scene.sources()) {
    const Ray ray = source.ray(centre);
    if (!(ray.distance > 1)) return no_series("sources outside it, but one is inside");
    const Vec2 out = -1 * ray.direction;
    waves.push_back(source.at ? Wave{out, source.amplitude, ray.distance, source.monopole,
                                     source.dipole * Vec2{dot(out, source.direction),
                                                          cross(out, source.direction)}}
                              : Wave{ray.direction, source.field(centre).value, std::nullopt});
  }
  start = angle_of(first);
  return excess();
}

std::optional<Error> CircleScene::excess() const {
  const auto too_long = [](const std::string& cause, double count, const std::string& remedy) {
    return Error(ErrorCode::too_large, "method",
                 "method \"series\" would need " + to_text(count, 2) + " orders for " + cause +
                     ", and the limit is " + to_text(max_series_orders) + "; " + remedy + ".");
  };
  const double count = orders();
  if (count > max_series_orders) {
    return too_long("a source so near the wall", count,
                    "move the source away, or use method \"panels\"");
  }
  const double inner = inside ? BesselRatios::starting_order(inside->k, count) : 0;
  if (!(inner <= max_series_orders)) {
    return too_long("the wave inside the circle", inner, "lower k or the index");
  }
  return std::nullopt;
}

double CircleScene::radiating_orders() const {
  // Past n = k the terms fall like Ai(2^(1/3)(n − k)/k^(1/3)), which is 1e-17 at 12k^(1/3). A mode
  // of any wall but a soft one may resonate, and make up for 1e-16 more.
  return std::floor(k + (wall.field_unknown ? 18 : 12) * std::cbrt(k)) + 10;
}

double CircleScene::orders() const {
  double count = radiating_orders();
  for (const Wave& wave : waves) {
    if (!wave.distance) continue;
    // The terms go like H_n(kR)/H_n(k), which in the end falls only like R^(−n).
    const double decay = (wall.field_unknown ? 60 : 42) + (wave.monopole == 0 ? 6 : 0);
    while (hankel_growth(count, k) - hankel_growth(count, k * *wave.distance) < decay &&
           count < 1e12) {
      count = std::ceil(count + 0.1 * (count - k));
    }
  }
  return count;
}

}  // namespace penumbra
