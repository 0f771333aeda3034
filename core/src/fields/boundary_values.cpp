#include "fields/boundary_values.hpp"

#include <algorithm>

#include "fields/circle_series.hpp"

namespace penumbra {
namespace {

/// Where that value is unknown, and 0 elsewhere.
std::vector<Complex> unknown_values(const Scene& scene, const Current& current, Trace trace,
                                    std::span<const WallPlace> places, const Progress& progress) {
  if (const Expansion* expansion = on_edges(current))
    return edge_values(scene, *expansion, trace, places);
  const Body& body = scene.bodies().front();
  if (!is_unknown(body.wall, trace)) return std::vector<Complex>(places.size());
  std::vector<double> t;
  t.reserve(places.size());
  for (const WallPlace& at : places) t.push_back(body.outline.parameter(at.place));
  if (is_series(current)) return circle_boundary_values(scene, trace, t, progress);
  for (double& value : t) value = scene.simple()->curve().frame().parameter(value);
  return evaluate(*scene.simple(), current, t, progress);
}

}  // namespace

const Expansion* on_edges(const Current& current) {
  const auto* expansion = std::get_if<Expansion>(&current);
  const bool found = expansion != nullptr && !expansion->space.empty() &&
                     expansion->space.front().coordinate == Coordinate::edge;
  return found ? expansion : nullptr;
}

std::vector<Complex> boundary_values(const Scene& scene, const Current& current, Trace trace,
                                     std::span<const WallPlace> places, const Progress& progress) {
  std::vector<Complex> values = unknown_values(scene, current, trace, places, progress);
  const auto admittance = [&](const WallPlace& at) {
    return scene.bodies()[at.body].wall.admittance;
  };
  const auto admits = [&](const WallPlace& at) { return admittance(at) != 0.0; };
  if (trace == Trace::current && std::any_of(places.begin(), places.end(), admits)) {
    const std::vector<Complex> field =
        unknown_values(scene, current, Trace::field, places, progress);
    for (std::size_t i = 0; i < places.size(); ++i) values[i] += admittance(places[i]) * field[i];
  }
  return values;
}

}  // namespace penumbra
