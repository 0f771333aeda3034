#include "fields/sampled_arcs.hpp"

#include <algorithm>

#include "math/gauss.hpp"

namespace penumbra {
namespace {

using Weights = std::array<double, arc_nodes>;

/// The Lagrange polynomials of the Gauss nodes.
Weights interpolation_weights(double u) {
  const std::vector<double>& nodes = gauss_legendre(arc_nodes).nodes;
  Weights weights;
  for (std::size_t j = 0; j < arc_nodes; ++j) {
    weights[j] = 1;
    for (std::size_t m = 0; m < arc_nodes; ++m) {
      if (m != j) weights[j] *= (u - nodes[m]) / (nodes[j] - nodes[m]);
    }
  }
  return weights;
}

Complex interpolate(const SampledArc& arc, const Weights& weights) {
  Complex value;
  for (std::size_t j = 0; j < arc_nodes; ++j) value += weights[j] * arc.density[j];
  return value;
}

/// The arc lengths at which the current may jump, ascending, from 0 to 2π.
std::vector<double> jumps(const Curve& curve, const Current& current) {
  std::vector<double> breaks{0, two_pi};
  if (const auto* expansion = std::get_if<Expansion>(&current)) {
    for (const double t : patch_ends(curve, expansion->space)) {
      breaks.push_back(wrap(curve.arc_length(t)));
    }
  }
  std::sort(breaks.begin(), breaks.end());
  return breaks;
}

/// Appends arcs over what the region holds of the stretch between two arc lengths.
void cover(const SimpleScene& scene, const Disc& region, double from, double to,
           std::vector<SampledArc>& arcs) {
  const Curve& curve = scene.curve();
  const double middle = (from + to) / 2;
  const double reach = (to - from) / 2;
  const double distance = length(curve.at(curve.parameter_at(middle)).position - region.centre);
  if (distance - reach > region.radius || reach < 1e-13) return;
  const double needed = scene.k() * (to - from) / max_arc_radians;
  if (distance + reach > region.radius && needed > 1) {
    cover(scene, region, from, middle, arcs);
    cover(scene, region, middle, to, arcs);
    return;
  }
  const int count = static_cast<int>(std::ceil(needed));
  double begin = curve.parameter_at(from);
  for (int j = 1; j <= count; ++j) {
    const double end = curve.parameter_at(from + (to - from) * j / count);
    arcs.push_back({begin, end});
    begin = end;
  }
}

/// Where interpolation is put to the test. It is worst near the ends.
constexpr std::array<double, 3> probes{-0.999, 0, 0.999};

/// Whether an arc is nearly straight and evenly traversed, and its nodes predict the probes.
bool resolved(const SampledArc& arc, std::span<const CurvePoint> points,
              std::span<const Complex> probed, double tolerance) {
  static const std::array<Weights, 3> weights{interpolation_weights(probes[0]),
                                              interpolation_weights(probes[1]),
                                              interpolation_weights(probes[2])};
  const double half_width = (arc.end - arc.begin) / 2;
  if (half_width < 1e-10) return true;
  const Vec2 velocity = points[arc_nodes + 1].velocity;
  for (const CurvePoint& point : points) {
    if (length(point.velocity - velocity) > 0.5 * length(velocity)) return false;
  }
  for (std::size_t p = 0; p < probes.size(); ++p) {
    if (std::abs(interpolate(arc, weights[p]) - probed[p]) * half_width > tolerance) return false;
  }
  return true;
}

}  // namespace

SampledArc SampledArc::half(std::size_t side) const {
  static const auto weights = [] {
    std::array<Weights, 2 * arc_nodes> table;
    for (std::size_t j = 0; j < table.size(); ++j) {
      const double u = gauss_legendre(arc_nodes).nodes[j % arc_nodes];
      table[j] = interpolation_weights((u + (j < arc_nodes ? -1 : 1)) / 2);
    }
    return table;
  }();
  SampledArc arc = side == 0 ? SampledArc{begin, parameter(0)} : SampledArc{parameter(0), end};
  for (std::size_t j = 0; j < arc_nodes; ++j) {
    arc.density[j] = interpolate(*this, weights[side * arc_nodes + j]);
  }
  return arc;
}

std::vector<SampledArc> sample_arcs(const SimpleScene& scene, const Current& current,
                                    const Disc& region) {
  std::vector<SampledArc> pending;
  const std::vector<double> breaks = jumps(scene.curve(), current);
  for (std::size_t j = 0; j + 1 < breaks.size(); ++j) {
    cover(scene, region, breaks[j], breaks[j + 1], pending);
  }

  std::vector<double> local = gauss_legendre(arc_nodes).nodes;
  local.insert(local.end(), probes.begin(), probes.end());
  std::vector<CurvePoint> points(local.size());
  std::vector<SampledArc> arcs;
  // An error that oscillates as fast as P₁₆ hardly radiates: this one moves the field by 5e-5. It
  // grows with a current that is so strong that single precision could not keep it anyway.
  double tolerance = 1e-2;
  while (!pending.empty()) {
    std::vector<double> t;
    for (const SampledArc& arc : pending) {
      for (const double u : local) t.push_back(arc.parameter(u));
    }
    std::vector<Complex> values = evaluate(scene, current, t);
    std::vector<SampledArc> unresolved;
    for (std::size_t a = 0; a < pending.size(); ++a) {
      SampledArc& arc = pending[a];
      const std::span<Complex> own = std::span(values).subspan(a * local.size(), local.size());
      for (std::size_t j = 0; j < local.size(); ++j) {
        points[j] = scene.curve().at(t[a * local.size() + j]);
        own[j] *= points[j].speed();
        tolerance =
            std::max(tolerance, 1e-5 * std::sqrt(std::norm(own[j])) * (arc.end - arc.begin));
      }
      std::copy_n(own.begin(), arc_nodes, arc.density.begin());
      if (resolved(arc, points, own.subspan(arc_nodes), tolerance)) {
        arcs.push_back(arc);
      } else {
        unresolved.push_back({arc.begin, arc.parameter(0)});
        unresolved.push_back({arc.parameter(0), arc.end});
      }
    }
    pending = std::move(unresolved);
  }
  return arcs;
}

}  // namespace penumbra
