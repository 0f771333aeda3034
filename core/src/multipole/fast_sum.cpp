#include "multipole/fast_sum.hpp"

#include "multipole/plan.hpp"

namespace penumbra {
namespace {

using multipole::Box;
using multipole::Range;
using multipole::Tree;

/// The coarsest leaves of which every box with direct pairs is made.
class Leaves {
 public:
  Leaves(const Tree& tree, const std::vector<bool>& has_direct_pairs)
      : of_point(tree.order().size()), of_box(tree.size()), tree_(tree), is_cut_(tree.size()) {
    for (std::uint32_t box = tree.size(); box-- > 0;) {
      for (Range children = tree[box].children; children.size() > 0; ++children.begin) {
        if (has_direct_pairs[children.begin] || is_cut_[children.begin]) is_cut_[box] = true;
      }
    }
    number(0);
  }

  std::vector<std::uint32_t> of_point;
  std::vector<Range> of_box;
  std::uint32_t count = 0;

 private:
  void number(std::uint32_t index) {
    const Box& box = tree_[index];
    of_box[index].begin = count;
    if (is_cut_[index]) {
      for (std::uint32_t child = box.children.begin; child < box.children.end; ++child)
        number(child);
    } else {
      for (const std::uint32_t point : box.points.of(tree_.order())) of_point[point] = count;
      ++count;
    }
    of_box[index].end = count;
  }

  const Tree& tree_;
  std::vector<bool> is_cut_;
};

}  // namespace

struct FastSum::FarPart {
  FarPart(Complex k, PointSet sources, PointSet targets, double precision, int products,
          const multipole::Meter& meter)
      : plan({k, precision, !sources.directions.empty(), !targets.directions.empty()}, {products},
             sources.positions, targets.positions, meter),
        source_directions(sources.directions.begin(), sources.directions.end()),
        target_directions(targets.directions.begin(), targets.directions.end()) {}

  multipole::Plan plan;
  std::vector<Vec2> source_directions;
  std::vector<Vec2> target_directions;
};

FastSum::FastSum(Complex k, PointSet sources, PointSet targets, double precision,
                 const Progress& progress, int products)
    : source_leaves_(sources.positions.size()),
      target_leaves_(targets.positions.size()),
      direct_leaves_(1, std::vector<std::uint32_t>(1)) {
  // Empirical: a point costs the fast sum as much as this many stored pairs.
  constexpr double pairs_per_point = 300;
  const auto source_count = static_cast<double>(sources.positions.size());
  const auto target_count = static_cast<double>(targets.positions.size());
  if (source_count * target_count <= pairs_per_point * (source_count + target_count)) return;

  far_ = std::make_unique<FarPart>(k, sources, targets, precision, products,
                                   multipole::Meter(progress, "planning the fast sum"));
  const multipole::Plan& plan = far_->plan;
  std::vector<bool> direct_sources(plan.sources().size());
  std::vector<bool> direct_targets(plan.targets().size());
  for (std::uint32_t target = 0; target < plan.targets().size(); ++target) {
    for (const std::uint32_t source : plan.interactions(target).direct) {
      direct_sources[source] = direct_targets[target] = true;
    }
  }
  Leaves of_sources(plan.sources(), direct_sources);
  Leaves of_targets(plan.targets(), direct_targets);
  direct_leaves_.assign(std::max(of_sources.count, of_targets.count), {});
  for (std::uint32_t target = 0; target < plan.targets().size(); ++target) {
    for (const std::uint32_t source : plan.interactions(target).direct) {
      for (Range rows = of_targets.of_box[target]; rows.size() > 0; ++rows.begin) {
        for (Range columns = of_sources.of_box[source]; columns.size() > 0; ++columns.begin) {
          direct_leaves_[rows.begin].push_back(columns.begin);
        }
      }
    }
  }
  for (auto& list : direct_leaves_) std::sort(list.begin(), list.end());
  source_leaves_ = std::move(of_sources.of_point);
  target_leaves_ = std::move(of_targets.of_point);
}

FastSum::FastSum(FastSum&&) noexcept = default;
FastSum& FastSum::operator=(FastSum&&) noexcept = default;
FastSum::~FastSum() = default;

void FastSum::apply(std::span<const Complex> charges, std::span<const Complex> dipoles,
                    std::span<Complex> values, std::span<Complex> derivatives,
                    const Progress& progress) {
  if (!far_ || (charges.empty() && dipoles.empty())) {
    std::fill(values.begin(), values.end(), 0);
    std::fill(derivatives.begin(), derivatives.end(), 0);
    return;
  }
  multipole::Plan& plan = far_->plan;
  const multipole::Strengths strengths(far_->source_directions, charges, dipoles,
                                       plan.sources().order(), multipole::green_factor);
  std::vector<Complex> sums(values.size());
  std::vector<Complex> x(derivatives.size());
  std::vector<Complex> y(derivatives.size());
  plan.add_sum(strengths.at(plan.sources().positions()), {plan.targets().positions(), sums, x, y},
               0, {progress, "summing the far part"});
  const std::span<const std::uint32_t> order = plan.targets().order();
  for (std::size_t i = 0; i < values.size(); ++i) values[order[i]] = sums[i];
  for (std::size_t i = 0; i < derivatives.size(); ++i) {
    const Vec2 direction = far_->target_directions[order[i]];
    derivatives[order[i]] = direction.x * x[i] + direction.y * y[i];
  }
}

}  // namespace penumbra
