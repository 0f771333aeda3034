#include "methods/panels/far_interactions.hpp"

#include <algorithm>

namespace penumbra {

void sort_unique(std::vector<std::uint32_t>& list) {
  std::sort(list.begin(), list.end());
  list.erase(std::unique(list.begin(), list.end()), list.end());
}

FarInteractions::FarInteractions(const Discretisation& space, std::size_t medium,
                                 std::vector<std::uint32_t> panels, double precision, int products,
                                 const Progress& progress)
    : space_(space),
      medium_(medium),
      wave_(space.scene().media()[medium].k),
      panels_(std::move(panels)) {
  for (const std::uint32_t panel : panels_)
    first_node_.push_back(first_node_.back() + space.rule(panel).size());
  const std::size_t nodes = first_node_.back();
  std::vector<Vec2> positions;
  std::vector<Vec2> normals;
  for (const Image& image : images()) {
    for (const std::uint32_t panel : panels_) {
      for (std::size_t j = 0; j < space.rule(panel).size(); ++j) {
        const Site site = image_of(space.rule(panel).site(j), image);
        positions.push_back(site.at.position());
        normals.push_back(site.normal);
      }
    }
  }
  for (const std::uint32_t panel : panels_) {
    const WallSide& side = *space.wall(panel).side_in(medium);
    for (std::size_t which = 0; which < side.tests.size(); ++which) {
      if (side.layers[which].charge != 0.0) charges_.resize(positions.size());
      if (side.layers[which].dipole != 0.0) dipoles_.resize(positions.size());
      if (side.tests[which].value != 0.0) values_.resize(nodes);
      if (side.tests[which].flux != 0.0) derivatives_.resize(nodes);
    }
  }
  sum_.emplace(
      wave_.k(), PointSet{positions, std::span(normals).first(dipoles_.size())},
      PointSet{std::span(positions).first(nodes), std::span(normals).first(derivatives_.size())},
      precision, progress, products);
}

std::size_t FarInteractions::first_node(std::size_t panel) const {
  return first_node_[std::lower_bound(panels_.begin(), panels_.end(), panel) - panels_.begin()];
}

void FarInteractions::add_omitted(PanelPairs& pairs) const {
  PanelPairs panels_in_leaf;
  for (std::size_t p = 0; p < panels_.size(); ++p) {
    for (std::size_t image = 0; image < images().size(); ++image) {
      for (std::size_t node = first_node_[p]; node < first_node_[p + 1]; ++node) {
        const std::uint32_t leaf = sum_->source_leaf(image * first_node_.back() + node);
        if (leaf >= panels_in_leaf.size()) panels_in_leaf.resize(leaf + 1);
        std::vector<std::uint32_t>& list = panels_in_leaf[leaf];
        if (list.empty() || list.back() != panels_[p]) list.push_back(panels_[p]);
      }
    }
  }
  for (std::size_t p = 0; p < panels_.size(); ++p) {
    std::vector<std::uint32_t> leaves;
    for (std::size_t node = first_node_[p]; node < first_node_[p + 1]; ++node) {
      leaves.push_back(sum_->target_leaf(node));
    }
    sort_unique(leaves);
    std::vector<std::uint32_t>& row = pairs[panels_[p]];
    for (const std::uint32_t leaf : leaves) {
      for (const std::uint32_t source : sum_->direct_leaves(leaf)) {
        row.insert(row.end(), panels_in_leaf[source].begin(), panels_in_leaf[source].end());
      }
    }
    sort_unique(row);
  }
}

FarInteractions::Coverage::Coverage(const FarInteractions& far, std::size_t target_panel,
                                    std::size_t source_panel, std::size_t image)
    : sum_(*far.sum_),
      first_target_(far.first_node(target_panel)),
      first_source_(image * far.first_node_.back() + far.first_node(source_panel)),
      sources_(far.space_.rule(source_panel).size()) {}

std::uint64_t FarInteractions::Coverage::at(std::size_t target_node) {
  const std::uint32_t leaf = sum_.target_leaf(first_target_ + target_node);
  if (leaf_ == leaf) return bits_;
  leaf_ = leaf;
  bits_ = 0;
  const std::span<const std::uint32_t> direct = sum_.direct_leaves(leaf);
  for (std::size_t j = 0; j < sources_; ++j) {
    if (!std::binary_search(direct.begin(), direct.end(), sum_.source_leaf(first_source_ + j))) {
      bits_ |= std::uint64_t{1} << j;
    }
  }
  return bits_;
}

void FarInteractions::apply(std::span<const Complex> x, std::span<Complex> y) {
  const auto for_each_node = [&](auto visit) {
    for (std::size_t p = 0; p < panels_.size(); ++p) {
      const PanelRule& rule = space_.rule(panels_[p]);
      const WallEquation& wall = space_.wall(panels_[p]);
      const WallSide& side = *wall.side_in(medium_);
      std::size_t unknown = space_.first_unknown(panels_[p]);
      for (std::size_t which = 0; which < wall.unknowns.size(); ++which) {
        for (std::size_t j = 0; j < rule.size(); ++j) {
          visit(wall.test(side, which, space_.rate(panels_[p], j)), side.layers[which],
                rule.measure(wall.unknowns[which], j), first_node_[p] + j, unknown++);
        }
      }
    }
  };
  const std::size_t nodes = first_node_.back();
  for (const auto& [strengths, part] :
       {std::pair{&charges_, &Layer::charge}, {&dipoles_, &Layer::dipole}}) {
    std::vector<Complex>& list = *strengths;
    if (list.empty()) continue;
    std::fill(list.begin(), list.end(), Complex());
    for_each_node([&list, &x, own = part](const Test&, const Layer& layer, double measure,
                                          std::size_t node, std::size_t unknown) {
      list[node] += measure * layer.*own * x[unknown];
    });
    for (std::size_t node = nodes; node < list.size(); ++node) {
      list[node] = images()[node / nodes].sign() * list[node % nodes];
    }
  }
  sum_->apply(charges_, dipoles_, values_, derivatives_);
  for_each_node([&](const Test& test, const Layer&, double, std::size_t node, std::size_t unknown) {
    if (!values_.empty()) y[unknown] -= test.value * values_[node];
    if (!derivatives_.empty()) y[unknown] -= test.flux * derivatives_[node];
  });
}

}  // namespace penumbra
