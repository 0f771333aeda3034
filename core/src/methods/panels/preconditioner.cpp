#include "methods/panels/preconditioner.hpp"

#include <algorithm>

#include "penumbra/error.hpp"

namespace penumbra {
namespace {

/// A longer reach saves steps of the iteration, and costs time and memory in the factors.
constexpr struct {
  /// Whole systems up to this size are factored.
  double whole_unknowns = 420;
  /// Otherwise a row holds about so many, and fewer where memory is what limits the problem.
  int row_entries = 240;
  int large_row_entries = 130;
  double large_unknowns = 1e5;
  /// Fill-in may take this many times the square of a row's entries in work, and this many times
  /// their number in room.
  double operations = 1.5;
  double fill = 2.2;
  /// The reach starts here, and shrinks until the factors are cheap enough.
  int first_wavelengths = 20;
  double shrinking = 0.7;
  int attempts = 24;
  /// Within this share of its length, a panel's field is rough.
  double touching = 0.15;
} near_factors;

bool share_a_medium(const Discretisation& space, std::size_t a, std::size_t b) {
  const std::vector<WallSide>& sides = space.wall(a).sides;
  return std::any_of(sides.begin(), sides.end(), [&](const WallSide& side) {
    return space.wall(b).side_in(side.medium) != nullptr;
  });
}

template <class BoxOf>
BoxTree panel_tree(const Discretisation& space, BoxOf box_of) {
  std::vector<Bounds> boxes;
  for (std::size_t panel = 0; panel < space.panels(); ++panel)
    boxes.push_back(box_of(space.rule(panel)));
  return BoxTree(boxes);
}

void make_symmetric(PanelPairs& pairs) {
  const PanelPairs given = pairs;
  for (std::uint32_t i = 0; i < given.size(); ++i) {
    for (const std::uint32_t j : given[i]) pairs[j].push_back(i);
  }
  for (std::vector<std::uint32_t>& row : pairs) sort_unique(row);
}

/// Whether the field of the one is rough on the other.
bool nearly_touch(const PanelRule& a, const PanelRule& b) {
  const double gap = near_factors.touching * std::max(a.panel().length(), b.panel().length());
  for (std::size_t i = 0; i < a.size(); i += 2) {
    for (std::size_t j = 0; j < b.size(); j += 2) {
      const Vec2 way = a.site(i).at - b.site(j).at;
      if (dot(way, way) < square(gap)) return true;
    }
  }
  return false;
}

class Planner {
 public:
  Planner(const Discretisation& space, PanelPairs close)
      : space_(space),
        close_(std::move(close)),
        sizes_(space.block_sizes()),
        tree_(panel_tree(space, [](const PanelRule& rule) { return rule.box(0); })),
        unknowns_(static_cast<double>(space.unknowns())),
        row_entries_(unknowns_ <= near_factors.whole_unknowns  ? near_factors.whole_unknowns
                     : unknowns_ < near_factors.large_unknowns ? near_factors.row_entries
                                                               : near_factors.large_row_entries) {}

  /// The close pairs, and those within `reach` of each other, unless they cost too much.
  std::optional<NearFieldPlan> within(double reach) {
    PanelPairs pairs = close_;
    double entries = 0;
    double rows = 0;
    // In an order that samples the whole scene first, so that too long a reach is soon found out.
    constexpr std::size_t stride = 61;
    for (std::size_t start = 0; start < stride; ++start) {
      for (std::size_t i = start; i < pairs.size(); i += stride) {
        const Panel& panel = space_.rule(i).panel();
        tree_.for_each_overlap(space_.rule(i).box(reach), [&](std::size_t j) {
          const Panel& other = space_.rule(j).panel();
          const double gap =
              length(panel.centre() - other.centre()) - (panel.length() + other.length()) / 2;
          if (gap > reach || !share_a_medium(space_, i, j)) return;
          pairs[i].push_back(static_cast<std::uint32_t>(j));
          entries += static_cast<double>(sizes_[i] * sizes_[j]);
        });
        rows += static_cast<double>(sizes_[i]);
        if (entries > row_entries_ * std::min(unknowns_, 2 * rows + 2000)) return std::nullopt;
      }
    }
    return planned(std::move(pairs), 1);
  }

  /// Those of the close pairs that pass a test.
  template <class Keep>
  std::optional<NearFieldPlan> close_where(Keep keep, double allowance) {
    PanelPairs pairs(close_.size());
    for (std::uint32_t i = 0; i < pairs.size(); ++i) {
      for (const std::uint32_t j : close_[i]) {
        if (keep(i, j)) pairs[i].push_back(j);
      }
    }
    return planned(std::move(pairs), allowance);
  }

 private:
  std::optional<NearFieldPlan> planned(PanelPairs pairs, double allowance) {
    make_symmetric(pairs);
    std::size_t count = 0;
    for (const std::vector<std::uint32_t>& row : pairs) count += row.size();
    if (allowance == 1 && std::exchange(refused_, count) == count) return std::nullopt;
    const double operations =
        allowance * (unknowns_ * near_factors.operations * square(row_entries_) + 1e8);
    const double entries = allowance * (unknowns_ * near_factors.fill * row_entries_ + 1e6);
    std::optional<BlockLu> factors = BlockLu::plan(sizes_, pairs, operations, entries);
    if (!factors) return std::nullopt;
    return NearFieldPlan{std::move(pairs), std::move(*factors)};
  }

  const Discretisation& space_;
  PanelPairs close_;
  std::vector<std::size_t> sizes_;
  BoxTree tree_;
  double unknowns_;
  double row_entries_;
  /// The number of pairs in the last plan that cost too much.
  std::size_t refused_ = 0;
};

}  // namespace

PanelPairs close_pairs(const Discretisation& space) {
  const BoxTree tree = panel_tree(space, [](const PanelRule& rule) { return rule.close_box(); });
  PanelPairs pairs(space.panels());
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    const PanelRule& targets = space.rule(i);
    tree.for_each_overlap(targets.box(0), [&](std::size_t j) {
      if (!share_a_medium(space, i, j)) return;
      bool close = i == j;
      for (const Image& image : space.scene().media().front().images) {
        for (std::size_t n = 0; n < targets.size() && !close; ++n)
          close = space.rule(j).is_close(image_of(targets.site(n), image).at);
      }
      if (close) pairs[i].push_back(static_cast<std::uint32_t>(j));
    });
    sort_unique(pairs[i]);
  }
  return pairs;
}

NearFieldPlan plan_preconditioner(const Discretisation& space, PanelPairs close, bool smooth) {
  Planner planner(space, std::move(close));
  double extent = 0;
  for (std::size_t i = 0; i < space.panels(); ++i) {
    extent = std::max(extent, 2 * length(space.rule(i).panel().centre()));
  }
  double reach = std::min(extent, near_factors.first_wavelengths * two_pi / space.scene().k());
  for (int attempt = 0; attempt < near_factors.attempts && !smooth;
       ++attempt, reach *= near_factors.shrinking) {
    if (std::optional<NearFieldPlan> plan = planner.within(reach)) return std::move(*plan);
  }
  const auto same_wall = [&](std::size_t i, std::size_t j) {
    return space.rule(i).patch().obstacle == space.rule(j).patch().obstacle;
  };
  std::optional<NearFieldPlan> plan = planner.close_where(
      [&](auto i, auto j) {
        return !smooth || same_wall(i, j) || nearly_touch(space.rule(i), space.rule(j));
      },
      3);
  if (!plan) plan = planner.close_where(same_wall, 3);
  if (!plan)
    plan = planner.close_where([](auto i, auto j) { return i <= j + 1 && j <= i + 1; }, INFINITY);
  if (!plan)
    throw Error(ErrorCode::internal, "", "No preconditioner was found. Please report this.");
  return std::move(*plan);
}

}  // namespace penumbra
