#include "methods/panels/panel_clusters.hpp"

#include <algorithm>
#include <numeric>

namespace penumbra {
namespace {

/// Compressing a cluster costs the cube of its size, and a small one has little to eliminate.
constexpr std::size_t most_leaf_unknowns = 110;

/// Across the longer side. A body that is small beside the group stays in one piece.
std::array<Indices, 2> halve_group(const Discretisation& space, const Indices& group) {
  Bounds box;
  for (const std::uint32_t panel : group) box.include(space.rule(panel).panel().centre());
  const Vec2 size = box.high - box.low;
  std::vector<std::pair<double, std::uint32_t>> sorted;
  std::size_t total = 0;
  const auto unknowns = [&](std::size_t panel) {
    return space.first_unknown(panel + 1) - space.first_unknown(panel);
  };
  const auto outline_of = [&](std::size_t panel) -> const Outline& {
    return space.scene().bodies()[space.rule(panel).patch().obstacle].outline;
  };
  const auto is_small = [&](const Outline& outline) {
    return outline.perimeter() < 2 * std::max(size.x, size.y);
  };
  for (const std::uint32_t panel : group) {
    const Vec2 at = is_small(outline_of(panel)) ? outline_of(panel).edges()[0].start()
                                                : space.rule(panel).panel().centre();
    sorted.emplace_back(size.x > size.y ? at.x : at.y, panel);
    total += unknowns(panel);
  }
  std::sort(sorted.begin(), sorted.end());
  std::array<Indices, 2> halves;
  std::size_t side = 0;
  std::size_t taken = 0;
  const Outline* last = nullptr;
  for (const auto& [key, panel] : sorted) {
    const Outline& outline = outline_of(panel);
    const bool cuts_small_body = &outline == last && is_small(outline);
    if (cuts_small_body ? 3 * taken >= 2 * total : 2 * taken >= total) side = 1;
    halves[side].push_back(panel);
    taken += unknowns(panel);
    last = &outline;
  }
  return halves;
}

}  // namespace

std::vector<Indices> cluster_panels(const Discretisation& space) {
  std::vector<Indices> groups{Indices(space.panels())};
  std::iota(groups[0].begin(), groups[0].end(), 0);
  while (space.unknowns() > most_leaf_unknowns * groups.size()) {
    std::vector<Indices> halves;
    for (const Indices& group : groups) {
      for (Indices& half : halve_group(space, group)) halves.push_back(std::move(half));
    }
    groups = std::move(halves);
  }
  return groups;
}

Indices sample_others(const Discretisation& space, const Indices& group,
                      const std::vector<Indices>& active, double count) {
  Bounds box;
  for (const std::uint32_t panel : group) {
    box.include(space.rule(panel).panel().centre(), space.rule(panel).panel().length() / 2);
  }
  // Roughly the angle that each panel fills, seen from the group.
  std::vector<double> angles(active.size());
  for (std::size_t panel = 0; panel < active.size(); ++panel) {
    if (active[panel].empty()) continue;
    const Panel& other = space.rule(panel).panel();
    const Vec2 at = other.centre();
    const Vec2 gap{std::max({box.low.x - at.x, at.x - box.high.x, 0.0}),
                   std::max({box.low.y - at.y, at.y - box.high.y, 0.0})};
    angles[panel] = other.length() / std::max(std::sqrt(dot(gap, gap)), other.length() / 2);
  }
  for (const std::uint32_t panel : group) angles[panel] = 0;
  // The far ones are few, but hold most of the directions.
  const auto share = [&](std::size_t panel) {
    return std::sqrt(angles[panel] * space.rule(panel).panel().length());
  };
  double total = 1e-300;
  for (std::size_t panel = 0; panel < active.size(); ++panel) total += share(panel);

  Indices sample;
  double owed = 0.5;
  for (std::size_t panel = 0; panel < active.size(); ++panel) {
    const Indices& own = active[panel];
    const auto size = static_cast<double>(own.size());
    owed +=
        std::min(size, count * share(panel) / total + size * whole_power(1.2 * angles[panel], 3));
    const auto taken = std::min(own.size(), static_cast<std::size_t>(owed));
    owed -= static_cast<double>(taken);
    for (std::size_t j = 0; j < taken; ++j)
      sample.push_back(own[(j * own.size() / taken + 7 * panel) % own.size()]);
  }
  return sample;
}

}  // namespace penumbra
