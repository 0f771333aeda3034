#include "fields/source_panels.hpp"

#include <algorithm>

#include "math/gauss.hpp"

namespace penumbra {
namespace {

using single::ComplexPack;
using single::Pack;
using single::splat;

/// What one panel may add to the error, relative to the incident wave.
constexpr double panel_tolerance = 3e-5;

/// The major axis of the ellipse, with foci at the ends, inside which Gauss's rule misses the
/// tolerance. On the panel itself the logarithm costs about ∫|η|ds/64, and that falls like ρ⁻³² in
/// the Bernstein radius ρ, less the order that the oscillation uses up.
double close_range(double radians, double mass) {
  const double excess = std::log(mass / 64 / panel_tolerance);
  if (!(excess > 0) || radians < 1e-9) return 0;
  const double order = 2.0 * arc_nodes - std::min(radians, max_arc_radians);
  return radians * std::cosh((excess + 1) / order);
}

/// H₀ at any distances, for a point near the panel.
ComplexPack hankel_near(Pack r_squared) {
  constexpr float limit = single::hankel_switch * single::hankel_switch;
  const single::Bits small = r_squared < limit;
  const int count = -(small[0] + small[1] + small[2] + small[3]);
  if (count == static_cast<int>(single::lanes)) return single::hankel_small(r_squared);
  const Pack r = single::sqrt(single::max(r_squared, splat(limit)));
  const ComplexPack outer = single::hankel_large(r, r);
  if (count == 0) return outer;
  const ComplexPack inner = single::hankel_small(single::min(r_squared, splat(limit)));
  return {small ? inner.re : outer.re, small ? inner.im : outer.im};
}

}  // namespace

SourcePanels::SourcePanels(const SimpleScene& scene, const Current& current, const Disc& region)
    : scene_(scene) {
  for (const SampledArc& arc : sample_arcs(scene, current, region)) {
    const auto negligible = [&](Complex value) {
      return std::norm(value) * square(arc.end - arc.begin) < square(1e-7);
    };
    if (std::all_of(arc.density.begin(), arc.density.end(), negligible)) continue;
    all_.push_back(panels_.size());
    panels_.push_back(&add_panel(arc));
  }
}

SourcePanels::Panel& SourcePanels::add_panel(const SampledArc& arc) {
  const QuadratureRule& gauss = gauss_legendre(arc_nodes);
  const double k = scene_.k();
  const auto position = [&](double u) { return k * scene_.curve().at(arc.parameter(u)).position; };
  Panel& panel = store_.emplace_back();
  panel.arc = arc;
  panel.ends = {position(-1), position(1)};
  panel.centre = position(0);
  panel.radius =
      std::max(length(panel.ends[0] - panel.centre), length(panel.ends[1] - panel.centre));
  double radians = 0;
  double mass = 0;
  for (std::size_t j = 0; j < arc_nodes; ++j) {
    const CurvePoint point = scene_.curve().at(arc.parameter(gauss.nodes[j]));
    const double weight = gauss.weights[j] * (arc.end - arc.begin) / 2;
    const Vec2 offset = k * point.position - panel.centre;
    // −Φ = −(i/4)H₀.
    Panel::Sources& sources = panel.sources[j / single::lanes];
    sources.x[j % single::lanes] = static_cast<float>(offset.x);
    sources.y[j % single::lanes] = static_cast<float>(offset.y);
    sources.strength.re[j % single::lanes] = static_cast<float>(weight / 4 * arc.density[j].imag());
    sources.strength.im[j % single::lanes] =
        static_cast<float>(-weight / 4 * arc.density[j].real());
    radians += k * weight * point.speed();
    mass += weight * std::sqrt(std::norm(arc.density[j]));
  }
  panel.close = close_range(radians, mass);
  panel.least_distance = static_cast<float>(radians / 200);
  return panel;
}

std::vector<std::size_t> SourcePanels::select(const Disc& disc, bool within) const {
  const double k = scene_.k();
  std::vector<std::size_t> selection;
  for (const std::size_t p : all_) {
    const double distance = length(panels_[p]->centre - k * disc.centre) - panels_[p]->radius;
    if ((distance < k * disc.radius) == within) selection.push_back(p);
  }
  return selection;
}

void SourcePanels::accumulate(Vec2 kx, Panel& panel, ComplexPack& sum) {
  const Vec2 offset = kx - panel.centre;
  const double distance = length(offset);
  const Pack x = splat(offset.x);
  const Pack y = splat(offset.y);
  if (distance > panel.radius + single::hankel_switch && distance > panel.close) {
    // A float cannot hold the whole phase r. It holds r − r₀ = (r² − r₀²)/(r + r₀), where r₀ is the
    // distance to the centre.
    const Pack r0 = splat(distance);
    const Pack phase0 = splat(distance - two_pi * ((distance / two_pi + 0x1.8p52) - 0x1.8p52));
    for (const Panel::Sources& s : panel.sources) {
      const Pack excess = s.x * (s.x - 2 * x) + s.y * (s.y - 2 * y);
      const Pack r = single::sqrt(r0 * r0 + excess);
      sum = sum + s.strength * single::hankel_large(r, phase0 + excess / (r + r0));
    }
  } else if (length(kx - panel.ends[0]) + length(kx - panel.ends[1]) >= panel.close) {
    const Pack least = splat(panel.least_distance * panel.least_distance);
    for (const Panel::Sources& s : panel.sources) {
      const Pack r_squared = (s.x - x) * (s.x - x) + (s.y - y) * (s.y - y);
      sum = sum + s.strength * hankel_near(single::max(r_squared, least));
    }
  } else {
    for (std::size_t side = 0; side < 2; ++side) {
      if (panel.halves[side] == nullptr) panel.halves[side] = &add_panel(panel.arc.half(side));
      accumulate(kx, *panel.halves[side], sum);
    }
  }
}

Complex SourcePanels::scattered(Vec2 x, std::span<const std::size_t> panels) {
  ComplexPack sum{};
  for (const std::size_t p : panels) accumulate(scene_.k() * x, *panels_[p], sum);
  return {single::sum(sum.re), single::sum(sum.im)};
}

}  // namespace penumbra
