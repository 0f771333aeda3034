#include "fields/wall_rule.hpp"

#include <algorithm>
#include <map>

#include "fields/boundary_values.hpp"
#include "math/gauss.hpp"
#include "spaces/panel_mesh.hpp"

namespace penumbra {
namespace {

/// Where patches end on one half of an edge, as distances in s from that half's own end.
struct HalfEdge {
  std::vector<double> breaks{0, 0.5};
  int power = 1;
  int degree = 0;
};

using HalfEdges = std::map<std::pair<int, int>, std::array<HalfEdge, 2>>;

HalfEdges patch_breaks(std::span<const Current* const> currents) {
  HalfEdges halves;
  for (const Current* current : currents) {
    const Expansion* expansion = on_edges(*current);
    if (expansion == nullptr) continue;
    for (const Patch& patch : expansion->space) {
      for (const PlaceKey& end : {begin_key(patch), end_key(patch)}) {
        HalfEdge& half = halves[{patch.obstacle, patch.edge}][end.second_half];
        half.breaks.push_back(std::abs(end.s));
        half.degree = std::max(half.degree, patch.degree);
        if (end.s == 0) half.power = std::max(half.power, patch.power);
      }
    }
  }
  return halves;
}

void add_gauss_rule(const Scene& scene, const Patch& part, WallRule& rule) {
  const auto body = static_cast<std::size_t>(part.obstacle);
  const Outline& outline = scene.bodies()[body].outline;
  const QuadratureRule& gauss = gauss_legendre(part.degree + 1);
  for (std::size_t q = 0; q < part.size(); ++q) {
    const Place place = edge_place(part, gauss.nodes[q]);
    const CurvePoint point = outline.at(place);
    rule.places.push_back({body, place});
    rule.weights.push_back(gauss.weights[q] * edge_slope(part, gauss.nodes[q]) * point.speed());
    rule.norms.push_back(
        norm_weight(scene, body, place, point.position, outline.orientation() * point.normal()));
  }
}

void add_half_edge(const Scene& scene, Patch part, HalfEdge half, bool second, WallRule& rule) {
  const Body& body = scene.bodies()[part.obstacle];
  const Edge& edge = body.outline.edges()[part.edge];
  std::sort(half.breaks.begin(), half.breaks.end());
  part.degree = half.degree > 0 ? half.degree + 3 : 23;
  for (std::size_t j = 1; j < half.breaks.size(); ++j) {
    const double from = half.breaks[j - 1];
    const double width = half.breaks[j] - from;
    if (width == 0) continue;
    const double arc = width * edge.length();
    const double beats = std::min(carried_wavenumber(scene, body) * arc / 24, 8 + 30 * arc);
    const int parts =
        1 + static_cast<int>(beats + (edge.is_straight() ? 0 : width * edge.complexity() / 2));
    for (int p = 0; p < parts; ++p) {
      const double near = from + width * p / parts;
      const double far = from + width * (p + 1) / parts;
      part.begin = second ? -far : near;
      part.end = second ? 0 - near : far;
      part.power = near == 0 ? half.power : 1;
      add_gauss_rule(scene, part, rule);
    }
  }
}

}  // namespace

WallRule wall_rule(const Scene& scene, std::span<const Current* const> currents) {
  HalfEdges halves = patch_breaks(currents);
  WallRule rule;
  Patch part;
  for (const Body& body : scene.bodies()) {
    for (std::size_t edge = 0; body.reached && edge < body.buried.size(); ++edge) {
      if (body.buried[edge]) continue;
      part.edge = static_cast<int>(edge);
      for (const bool second : {false, true}) {
        add_half_edge(scene, part, halves[{part.obstacle, part.edge}][second], second, rule);
      }
    }
    ++part.obstacle;
  }
  return rule;
}

void add_norms(const Scene& scene, const WallRule& rule, Trace trace,
               std::span<const Complex> values, SquaredNorms& sums) {
  for (std::size_t i = 0; i < rule.places.size(); ++i) {
    if (!is_unknown(scene.bodies()[rule.places[i].body].wall, trace)) continue;
    sums.add(trace, rule.norms[i].shadow,
             rule.weights[i] * rule.norms[i].factor * std::norm(values[i]));
  }
}

std::vector<Disc> medium_discs(const Scene& scene, const WallRule& rule) {
  const auto for_each_side = [&](auto visit) {
    for (const WallPlace& at : rule.places) {
      const Body& body = scene.bodies()[at.body];
      const Vec2 position = body.outline.at(at.place).position;
      visit(body.outside, position);
      if (body.inside) visit(*body.inside, position);
    }
  };
  std::vector<Bounds> bounds(scene.media().size());
  for_each_side([&](std::size_t m, Vec2 x) { bounds[m].include(x); });
  std::vector<Disc> discs(bounds.size());
  for (std::size_t m = 0; m < discs.size(); ++m) {
    discs[m].centre = bounds[m].centre();
    if (scene.media()[m].images.size() > 1) discs[m].centre.y = scene.ground()->y;
  }
  for_each_side([&](std::size_t m, Vec2 x) {
    discs[m].radius = std::max(discs[m].radius, length(x - discs[m].centre));
  });
  return discs;
}

WallSizes wall_sizes(const Scene& scene, const Current& current, const Progress& progress) {
  const WallRule rule = wall_rule(scene, std::array{&current});
  SquaredNorms sums;
  double measure = 0;
  for (const Trace trace : {Trace::field, Trace::current}) {
    const std::vector<Complex> values =
        boundary_values(scene, current, trace, rule.places, progress);
    for (std::size_t i = 0; i < values.size(); ++i) {
      const double weight = rule.weights[i] * rule.norms[i].factor;
      sums.add(trace, false, weight * std::norm(values[i]));
      if (trace == Trace::field) measure += weight;
    }
  }
  WallSizes sizes{sums.sizes(scene, Trace::field).global / std::sqrt(measure),
                  sums.sizes(scene, Trace::current).global / std::sqrt(measure)};
  for (const WallPlace& at : rule.places)
    sizes.top = std::max(sizes.top, scene.bodies()[at.body].outline.at(at.place).position.y);
  return sizes;
}

}  // namespace penumbra
