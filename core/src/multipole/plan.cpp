#include "multipole/plan.hpp"

#include <utility>

#include "multipole/costs.hpp"
#include "multipole/direct.hpp"
#include "multipole/expansion.hpp"
#include "multipole/moved_sum.hpp"

namespace penumbra::multipole {

Plan::Plan(const Accuracy& accuracy, DirectPairs direct_pairs, std::span<const Vec2> sources,
           std::span<const Vec2> targets, const Meter& meter)
    : Plan(accuracy, direct_pairs, sources, targets, {Bounds::of(sources), Bounds::of(targets)},
           meter) {}

Plan::Plan(const Accuracy& accuracy, DirectPairs direct_pairs, std::span<const Vec2> sources,
           std::span<const Vec2> targets, const std::array<Bounds, 2>& bounds, const Meter& meter)
    : direct_pairs_(direct_pairs),
      grid_(accuracy, HankelRay(accuracy.k), bounds[0], bounds[1]),
      sources_(grid_.tree(sources, bounds[0])),
      targets_(grid_.tree(targets, bounds[1])),
      interactions_(
          find_interactions(accuracy, direct_pairs, grid_.levels, sources_, targets_, meter)),
      outgoing_(sources_, grid_.levels, meter) {
  choose_expanded(targets_, grid_.levels, Radial::regular, meter);
  interactions_.resize(targets_.size());
}

void Plan::add_sum(const Sources& sources, const Targets& targets, double least_distance,
                   const Meter& meter) {
  outgoing_.form(sources, meter.part(0, 0.2));

  // Downward, level by level until the subtrees are small enough to share out, and then depth
  // first, so that few regular expansions are held at a time.
  const std::uint32_t count = targets_[0].points.size();
  const std::uint32_t small = std::max(64U, count / 128);
  std::vector<Visit> subtrees;
  std::vector<Visit> large(1);
  for (double done = 0; !large.empty(); done += (1 - done) / 4) {
    std::vector<std::vector<Visit>> children(large.size());
    meter.part(0.2, 0.3).part(done, done + (1 - done) / 4).run(large.size(), [&](std::size_t i) {
      descend(large[i], sources, targets, &children[i]);
    });
    large.clear();
    for (const std::vector<Visit>& family : children) {
      for (const Visit& child : family) {
        (targets_[child.box].points.size() > small ? large : subtrees).push_back(child);
      }
    }
  }
  meter.part(0.3, 0.7).run(subtrees.size(), [&](std::size_t i) {
    descend(std::exchange(subtrees[i], {}), sources, targets, nullptr);
  });

  meter.part(0.7, 1).run_in_ranges(
      count, 128, [&](Range run) { add_at_points(0, run, sources, targets, least_distance); });
}

WorkArray<Term> Plan::regular_expansion(const Visit& visit, const Sources& sources) const {
  const Box& box = targets_[visit.box];
  const Level& level = grid_.levels[box.level];
  const Interactions& interactions = interactions_[visit.box];
  WorkArray<Term> terms(level.basis().terms);
  MovedSum moved(level, terms);
  if (visit.inherited) moved.add_shifted(Radial::regular, box.quadrant, visit.inherited->data());
  for (const std::uint32_t source : interactions.translated) {
    moved.add_translated(box.centre - sources_[source].centre, outgoing_.movable(source));
  }
  moved.finish();
  for (const std::uint32_t source : interactions.from_points) {
    add_to_expansion(level.basis(), Radial::outgoing, box.centre,
                     sources.part(sources_[source].points), terms);
  }
  return terms;
}

/// Evaluates a box's expansion at its own points, and visits its children or postpones them.
void Plan::descend(const Visit& visit, const Sources& sources, const Targets& targets,
                   std::vector<Visit>* postponed) const {
  const Box& box = targets_[visit.box];
  std::shared_ptr<WorkArray<simd::ComplexPack>> bequest;
  if (box.expanded) {
    WorkArray<Term> terms = regular_expansion(visit, sources);
    std::uint32_t evaluated = 0;
    targets_.for_own_points(box, [&](Range run) {
      add_to_targets(grid_.levels[box.level].basis(), Radial::regular, box.centre, terms,
                     targets.part(run));
      evaluated += run.size();
    });
    if (evaluated == box.points.size()) return;
    const Level& below = grid_.levels[box.level + 1U];
    bequest = std::make_shared<Signature>(below.packs());
    if (below.sampled()) {
      below.grid().sample(terms, *bequest);
    } else {
      bequest->swap(terms);
    }
  }
  for (std::uint32_t child = box.children.begin; child < box.children.end; ++child) {
    if (box.expanded && !targets_[child].expanded) continue;
    if (postponed != nullptr) {
      postponed->push_back({child, bequest});
    } else {
      descend({child, bequest}, sources, targets, nullptr);
    }
  }
}

/// Adds what reaches a run of targets without passing through the expansions of their boxes.
void Plan::add_at_points(std::uint32_t index, Range run, const Sources& sources,
                         const Targets& targets, double least_distance) const {
  const Box& box = targets_[index];
  run = {std::max(run.begin, box.points.begin), std::min(run.end, box.points.end)};
  if (run.begin >= run.end) return;
  for (const std::uint32_t source : interactions_[index].to_points) {
    add_to_targets(grid_.levels[sources_[source].level].basis(), Radial::outgoing,
                   sources_[source].centre, outgoing_.terms(source), targets.part(run));
  }
  if (!direct_pairs_.stored()) {
    for (const std::uint32_t source : interactions_[index].direct) {
      add_direct_field(grid_.levels[0].basis().hankel, sources.part(sources_[source].points),
                       targets.part(run), least_distance);
    }
  }
  for (std::uint32_t child = box.children.begin; child < box.children.end; ++child) {
    add_at_points(child, run, sources, targets, least_distance);
  }
}

}  // namespace penumbra::multipole
