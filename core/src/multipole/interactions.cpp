#include "multipole/interactions.hpp"

#include "multipole/costs.hpp"
#include "multipole/wave_table.hpp"

namespace penumbra::multipole {
namespace {

using BoxList = std::vector<std::uint32_t>;

enum class Way { translated, to_points, from_points, direct, descend };

struct Choice {
  Way way;
  double cost;
};

double padded_count(const Box& box) {
  return std::ceil(box.points.size() / double{WaveTable::points}) * WaveTable::points;
}

/// Walks down the target tree with the source boxes of the same level that are not yet settled. Its
/// costs are empirical, like `Costs`, and choose among ways that are equally precise.
class Traversal {
 public:
  Traversal(const Accuracy& accuracy, DirectPairs direct_pairs, std::span<Level> levels,
            Tree& sources, Tree& targets, const Meter& meter)
      : accuracy_(accuracy),
        stored_(direct_pairs.stored()),
        least_stored_cost_(1 + 35.0 / std::max(direct_pairs.products, 1)),
        levels_(levels),
        costs_(levels),
        sources_(sources),
        targets_(targets),
        meter_(meter) {}

  std::vector<Interactions> run() {
    count_clusters(sources_, levels_);
    if (stored_) count_clusters(targets_, levels_);
    visit(0, {0}, {});
    return std::move(found_);
  }

 private:
  /// `point_sources` were settled above, for the expansion of this box or those of its descendants.
  void visit(std::uint32_t target, const BoxList& unsettled, BoxList point_sources) {
    Interactions found;
    BoxList below;
    // A stored pair counts its share of being computed. Where points fill an area, so that a box
    // has many neighbours, those of a large scene count their memory too.
    const double scarcity = unsettled.size() > 16 ? targets_[0].points.size() / 50000.0 : 1;
    stored_pair_cost_ = std::max(least_stored_cost_, 2 * std::min(scarcity, 2.5));
    for (const std::uint32_t source : unsettled) {
      if (++pairs_seen_ % 4096 == 0) report(target);
      if (is_damped(targets_[target], sources_[source])) continue;
      switch (choose(target, source)) {
        case Way::translated:
          found.translated.push_back(source);
          targets_[target].translated = sources_[source].translated = true;
          levels_[targets_[target].level].prepare_translation(targets_[target].centre -
                                                              sources_[source].centre);
          if (levels_[targets_[target].level].packs() > 10000) report(target);
          break;
        case Way::to_points:
          add_radiating(source, found.to_points);
          break;
        case Way::from_points:
          point_sources.push_back(source);
          break;
        case Way::direct:
          found.direct.push_back(source);
          break;
        case Way::descend:
          for (Range children = sources_.split(source); children.size() > 0; ++children.begin) {
            below.push_back(children.begin);
          }
      }
    }
    if (!point_sources.empty() && meets_points_itself(targets_[target])) {
      targets_[target].meets_points = true;
      found.from_points.swap(point_sources);
    }
    found_.resize(targets_.size());
    found_[target] = std::move(found);
    if (below.empty() && point_sources.empty()) return;
    for (Range children = targets_.split(target); children.size() > 0; ++children.begin) {
      visit(children.begin, below, point_sources);
    }
  }

  void report(std::uint32_t target) const {
    meter_.report(targets_[target].points.begin / static_cast<double>(targets_[0].points.end));
  }

  bool is_damped(const Box& a, const Box& b) const {
    return accuracy_.k.imag() > 0 && accuracy_.damps_out(a.contents.distance_to(b.contents));
  }

  bool are_neighbours(const Box& a, const Box& b) const {
    const Vec2 step = a.centre - b.centre;
    return std::max(std::abs(step.x), std::abs(step.y)) < 1.5 * levels_[a.level].width();
  }

  bool meets_points_itself(const Box& box) const {
    return !costs_.can_split(box) ||
           costs_.point(box.level, Radial::outgoing) <= costs_.outside_point(box);
  }

  void add_radiating(std::uint32_t source, BoxList& list) {
    if (meets_points_itself(sources_[source])) {
      sources_[source].meets_points = true;
      list.push_back(source);
      return;
    }
    for (Range children = sources_.split(source); children.size() > 0; ++children.begin) {
      add_radiating(children.begin, list);
    }
  }

  double direct_cost(const Box& target, const Box& source) const {
    if (!stored_) return costs_.pair() * (target.points.size() + 0.5) * source.points.size();
    // Stored pairs come in blocks of whole panels.
    return stored_pair_cost_ * (target.points.size() + 12.0) * (source.points.size() + 12.0);
  }

  Way choose(std::uint32_t target, std::uint32_t source) {
    if (!are_neighbours(targets_[target], sources_[source])) {
      return choose_apart(targets_[target], sources_[source]).way;
    }
    return should_split(target, source) ? Way::descend : Way::direct;
  }

  Choice choose_apart(const Box& target, const Box& source) const {
    const Level& level = levels_[target.level];
    // Gathering the sources is wasted where few target boxes share the result.
    const double sharers = square(1 + targets_[0].contents.longer_side() / level.width());
    const double gathering = stored_ ? 0 : 500 * (source.points.size() / sharers);
    const double holding = (costs_.holding(target) + costs_.holding(source)) / 8;
    const bool near = level.is_near(target.centre - source.centre);
    Choice best{Way::translated, gathering + holding + costs_.translation(target.level, near)};
    const auto consider = [&](Way way, double cost) {
      if (cost < best.cost) best = {way, cost};
    };
    consider(Way::to_points, gathering + 200 + padded_count(target) * costs_.outside_point(source));
    consider(Way::from_points, 300 + padded_count(source) * costs_.outside_point(target));
    consider(Way::descend, gathering + costs_.descent(target, source));
    // Stored pairs stay among neighbours, which bounds their memory.
    if (!stored_ || std::isinf(best.cost)) consider(Way::direct, direct_cost(target, source));
    return best;
  }

  bool should_split(std::uint32_t target, std::uint32_t source) {
    const std::size_t level = targets_[target].level;
    if (!costs_.can_split(targets_[target])) return false;
    // Below the spacing of the sources one term dwarfs the sum, and must be exact to be taken off.
    if (!stored_ && sources_[source].points.size() <= 4 && levels_[level].basis().scale < 1) {
      return false;
    }
    // Between these costs the next level decides.
    const double direct = direct_cost(targets_[target], sources_[source]);
    if (direct < 2500 || direct > 12000) return direct > 12000;
    const Range target_children = targets_.split(target);
    const Range source_children = sources_.split(source);
    double cost = 0;
    for (std::uint32_t a = target_children.begin; a < target_children.end; ++a) {
      for (std::uint32_t b = source_children.begin; b < source_children.end; ++b) {
        cost += are_neighbours(targets_[a], sources_[b])
                    ? direct_cost(targets_[a], sources_[b])
                    : choose_apart(targets_[a], sources_[b]).cost;
      }
    }
    return cost < direct;
  }

  const Accuracy& accuracy_;
  bool stored_;
  double least_stored_cost_;
  std::span<Level> levels_;
  Costs costs_;
  Tree& sources_;
  Tree& targets_;
  const Meter& meter_;
  double stored_pair_cost_ = 0;
  std::size_t pairs_seen_ = 0;
  std::vector<Interactions> found_;
};

}  // namespace

std::vector<Interactions> find_interactions(const Accuracy& accuracy, DirectPairs direct_pairs,
                                            std::span<Level> levels, Tree& sources, Tree& targets,
                                            const Meter& meter) {
  return Traversal(accuracy, direct_pairs, levels, sources, targets, meter).run();
}

}  // namespace penumbra::multipole
