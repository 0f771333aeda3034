#include "multipole/point_sets.hpp"

#include "multipole/level.hpp"

namespace penumbra::testing {
namespace {

double uniform(std::mt19937& random) { return std::uniform_real_distribution<>()(random); }

Vec2 random_direction(std::mt19937& random) { return unit_vector_deg(360 * uniform(random)); }

Vec2 random_position(Layout layout, double box_width, std::mt19937& random) {
  const double u = uniform(random);
  const double v = uniform(random);
  const auto one_of = [&](int count) { return std::floor(count * uniform(random)); };
  const auto hub = [&](int count) {
    return Vec2{0.5, 0.5} + 0.4 * unit_vector_deg(137 * one_of(count));
  };
  // Just on one side of an edge of the boxes, or just on the other.
  const auto edge = [&](double x) {
    return box_width * std::ceil(x / box_width) - 1e-13 * one_of(2);
  };
  switch (layout) {
    case Layout::uniform:
      return {u, v};
    case Layout::curve:
      return Vec2{0.5, 0.5} + (0.4 + 0.1 * std::cos(3 * two_pi * u)) * unit_vector_deg(360 * u);
    case Layout::clustered:
      return hub(3) + 0.1 * std::pow(1e-8, u) * unit_vector_deg(360 * v);
    case Layout::collinear:
      return v < 0.5 ? Vec2{u, 0} : Vec2{u, u};
    case Layout::box_edges:
      return {edge(u), one_of(2) == 0 ? edge(v) : v};
    case Layout::coincident:
      return u < 0.5 ? hub(5) : Vec2{one_of(12) / 12, one_of(12) / 12};
    case Layout::far_bodies:
      return hub(4) + 1e-3 * unit_vector_deg(360 * u);
  }
  return {};
}

}  // namespace

void Cloud::add(Vec2 position, std::mt19937& random) {
  positions.push_back(position);
  directions.push_back(random_direction(random));
  for (auto* strengths : {&charges, &dipoles}) {
    const Vec2 phase = random_direction(random);
    strengths->emplace_back(phase.x, phase.y);
  }
}

Cloud random_cloud(Layout layout, std::size_t count, double box_width, std::mt19937& random) {
  Cloud cloud;
  // Boxes start from the lowest coordinates.
  cloud.add({0, 0}, random);
  while (cloud.positions.size() < count)
    cloud.add(random_position(layout, box_width, random), random);
  return cloud;
}

double box_width(Complex k, double precision) {
  double width = multipole::make_levels({k, precision, true, true}, HankelRay(k), 1, 1)[0].width();
  while (width >= 1.0 / 32) width /= 2;
  return width;
}

void ExactSum::add(const HankelRay& hankel, Vec2 target, Vec2 direction, const Cloud& sources,
                   std::size_t source) {
  const Vec2 step = target - sources.positions[source];
  const double r = length(step);
  const Complex k = hankel.k();
  const simd::HankelPack h = hankel(simd::splat(r));
  const Complex h0 = Complex(0, 0.25) * lane(h.h0, 0);
  const Complex h1 = Complex(0, 0.25) * k * lane(h.h1, 0);
  const Complex charge = sources.charges.empty() ? 0 : sources.charges[source];
  const Complex dipole = sources.dipoles.empty() ? 0 : sources.dipoles[source];
  const double at_source = dot(step, sources.directions[source]) / r;
  const double at_target = dot(step, direction) / r;
  value += charge * h0 + dipole * h1 * at_source;
  derivative +=
      -charge * h1 * at_target + dipole * ((k * k * h0 - 2.0 * h1 / r) * at_source * at_target +
                                           h1 * dot(direction, sources.directions[source]) / r);

  // Each derivative multiplies the size of the kernel by |k| + 1/r.
  const double gain = std::abs(k) + 1 / r;
  const double kernel = std::min(1.0, std::sqrt(2 / (pi * std::abs(k) * r))) / 4;
  const double size = kernel * (std::abs(charge) + gain * std::abs(dipole));
  value_size += size;
  derivative_size += gain * size;
}

}  // namespace penumbra::testing
