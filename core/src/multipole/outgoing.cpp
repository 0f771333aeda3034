#include "multipole/outgoing.hpp"

#include "multipole/costs.hpp"
#include "multipole/expansion.hpp"
#include "multipole/moved_sum.hpp"

namespace penumbra::multipole {

OutgoingExpansions::OutgoingExpansions(Tree& tree, std::span<Level> levels, const Meter& meter)
    : tree_(tree), levels_(levels) {
  choose_expanded(tree, levels, Radial::outgoing, meter);
  held_.resize(tree.size());
  std::vector<bool> feeds_parent(tree.size());
  for (std::uint32_t index = 0; index < tree.size(); ++index) {
    const Box& box = tree[index];
    if (!box.expanded) continue;
    const Level& level = levels[box.level];
    if (box.meets_points || !level.sampled()) held_[index].terms.resize(level.basis().terms);
    if (box.translated || feeds_parent[index]) held_[index].signature.resize(level.packs());
    for (std::uint32_t child = box.children.begin; child < box.children.end; ++child) {
      feeds_parent[child] = true;
    }
    if (expanded_by_level_.size() <= box.level) expanded_by_level_.resize(box.level + 1U);
    expanded_by_level_[box.level].push_back(index);
  }
}

void OutgoingExpansions::form(const Sources& sources, const Meter& meter) {
  const double share = 1 / static_cast<double>(std::max<std::size_t>(1, expanded_by_level_.size()));
  double done = 0;
  for (auto boxes = expanded_by_level_.rbegin(); boxes != expanded_by_level_.rend(); ++boxes) {
    meter.part(done, done + share).run(boxes->size(), [&](std::size_t i) {
      form_box((*boxes)[i], sources);
    });
    done += share;
  }
}

void OutgoingExpansions::form_box(std::uint32_t index, const Sources& sources) {
  const Box& box = tree_[index];
  const Level& level = levels_[box.level];
  WorkArray<Term> terms(level.basis().terms);
  MovedSum of_children(box.children.size() > 0 ? levels_[box.level + 1U] : level, terms);
  for (std::uint32_t child = box.children.begin; child < box.children.end; ++child) {
    if (!tree_[child].expanded) continue;
    of_children.add_shifted(Radial::outgoing, tree_[child].quadrant, movable(child));
  }
  of_children.finish();
  tree_.for_own_points(box, [&](Range run) {
    add_to_expansion(level.basis(), Radial::regular, box.centre, sources.part(run), terms);
  });
  Held& held = held_[index];
  if (!held.signature.empty()) level.grid().sample(terms, held.signature);
  if (!held.terms.empty()) std::copy(terms.begin(), terms.end(), held.terms.begin());
}

}  // namespace penumbra::multipole
