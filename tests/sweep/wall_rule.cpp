#include "wall_rule.hpp"

#include <algorithm>
#include <utility>

#include "math/gauss.hpp"
#include "penumbra/solvers/results.hpp"

namespace penumbra::sweep {
namespace {

/// More than a panel has nodes, so that its error cannot hide between them.
constexpr int rule_points = 27;
/// Nearer to a corner, t has too few digits.
constexpr double least_interval = 2e-10;

double edge_end(const Outline& outline, std::size_t edge) {
  return edge + 1 < outline.edges().size() ? outline.parameter({edge + 1, 0}) : two_pi;
}

}  // namespace

WallRule::WallRule(const Scene& scene, std::span<const Solution* const> solutions,
                   std::vector<Vec2> foci)
    : scene_(scene), foci_(std::move(foci)) {
  for (const Vec2 at : scene.illumination().places()) foci_.push_back(at);
  for (std::size_t body = 0; body < scene.bodies().size(); ++body) {
    if (scene.bodies()[body].reached) add_body(body, solutions);
  }
}

void WallRule::add_body(std::size_t body, std::span<const Solution* const> solutions) {
  const Outline& outline = scene_.bodies()[body].outline;
  std::vector<double> cuts;
  for (const Solution* solution : solutions) {
    const auto* expansion = std::get_if<Expansion>(&solution->current);
    if (expansion == nullptr) continue;
    for (const Patch& patch : expansion->space) {
      if (patch.coordinate != Coordinate::edge || patch.obstacle != static_cast<int>(body))
        continue;
      cuts.push_back(outline.parameter({static_cast<std::size_t>(patch.edge), patch.begin}));
    }
  }
  std::sort(cuts.begin(), cuts.end());
  for (std::size_t edge = 0; edge < outline.edges().size(); ++edge) {
    if (scene_.bodies()[body].buried[edge]) continue;
    double from = edge == 0 ? 0 : edge_end(outline, edge - 1);
    const double end = edge_end(outline, edge);
    for (auto cut = std::lower_bound(cuts.begin(), cuts.end(), from);
         cut != cuts.end() && *cut < end - least_interval; ++cut) {
      if (*cut > from + least_interval) add_interval(body, std::exchange(from, *cut), *cut);
    }
    add_interval(body, from, end);
  }
}

WallRule::Node WallRule::node(std::size_t body, double t, double dt) const {
  const Outline& outline = scene_.bodies()[body].outline;
  const Place place = outline.place(t);
  const CurvePoint point = outline.at(place);
  const double start = place.edge == 0 ? 0 : edge_end(outline, place.edge - 1);
  const double speed = outline.is_fourier()
                           ? point.speed() / (edge_end(outline, place.edge) - start)
                           : outline.perimeter() / two_pi;
  return {
      body, t, point.position, outline.outward(place), speed * dt, outline.corner_distance(place)};
}

void WallRule::add_interval(std::size_t body, double from, double to) {
  const Body& owner = scene_.bodies()[body];
  const double k = std::max(std::abs(scene_.media()[owner.outside].k),
                            std::abs(scene_.media()[owner.inside.value_or(0)].k));
  const Node middle = node(body, (from + to) / 2, to - from);
  const double size = middle.weight;
  const bool at_corner = middle.corner_distance < 0.55 * size;
  const auto is_near = [&](Vec2 focus) { return length(focus - middle.position) < 0.8 * size; };
  const bool too_long =
      k * size > 20 || to - from > 0.8 || std::any_of(foci_.begin(), foci_.end(), is_near);
  const bool corner_first = node(body, from + 0.01 * (to - from), 0).corner_distance <
                            node(body, to - 0.01 * (to - from), 0).corner_distance;
  if ((at_corner || too_long) && to - from > 8 * least_interval) {
    const double share = too_long ? 0.5 : (corner_first ? 0.125 : 0.875);
    const double cut = from + share * (to - from);
    add_interval(body, from, cut);
    add_interval(body, cut, to);
    return;
  }
  // The last interval at a corner is mapped by v², which suits a current like 1/√r.
  const QuadratureRule& gauss = gauss_legendre(at_corner ? 6 : rule_points);
  for (std::size_t j = 0; j < gauss.nodes.size(); ++j) {
    const double v = (1 + gauss.nodes[j]) / 2;
    const double along = (to - from) * (at_corner ? v * v : v);
    const double dt = (to - from) * gauss.weights[j] * (at_corner ? v : 0.5);
    nodes_.push_back(node(body, corner_first ? from + along : to - along, dt));
  }
}

WallRule::Values WallRule::read(const Solution& solution) const {
  Values values;
  for (std::size_t first = 0; first < nodes_.size(); first = values.field.size()) {
    const std::size_t body = nodes_[first].body;
    std::vector<double> t;
    for (std::size_t j = first; j < nodes_.size() && nodes_[j].body == body; ++j) {
      t.push_back(nodes_[j].t);
    }
    for (const Complex u : surface_field(solution, t, {}, body)) {
      values.field.push_back(u / scene_.amplitude());
    }
    for (const Complex current : surface_current(solution, t, {}, body)) {
      values.current.push_back(current * scene_.frame().scale / scene_.amplitude());
    }
  }
  return values;
}

}  // namespace penumbra::sweep
