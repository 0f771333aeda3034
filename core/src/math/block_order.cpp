#include "math/block_order.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <queue>
#include <tuple>
#include <utility>

namespace penumbra {
namespace {

using Blocks = std::vector<std::uint32_t>;

struct EliminationBudget {
  double operations;
  double entries;

  /// For a pivot block of this size, whose row holds `width` more entries.
  bool spend(std::size_t size, std::size_t width) {
    const auto m = static_cast<double>(size);
    const auto w = static_cast<double>(width);
    operations -= m * (m * m + m * w + w * w);
    entries -= m * (m + 2 * w);
    return operations >= 0 && entries >= 0;
  }
};

/// The fill of an order. Each step hands what it touches to the first step that it touches.
std::optional<Elimination> eliminate(std::span<const std::size_t> sizes,
                                     const BlockPattern& pattern, Blocks order,
                                     EliminationBudget budget) {
  const std::size_t count = sizes.size();
  if (order.size() != count) return std::nullopt;
  Blocks step_of(count);
  for (std::uint32_t step = 0; step < count; ++step) step_of[order[step]] = step;
  Elimination result{std::move(order), BlockPattern(count)};
  BlockPattern children(count);
  Blocks seen_at(count);
  for (std::uint32_t step = 0; step < count; ++step) {
    Blocks& later = result.later[step];
    std::size_t width = 0;
    const auto touch = [&](std::uint32_t other) {
      if (other <= step || std::exchange(seen_at[other], step + 1) == step + 1) return;
      later.push_back(other);
      width += sizes[result.order[other]];
    };
    for (const std::uint32_t j : pattern[result.order[step]]) touch(step_of[j]);
    for (const std::uint32_t child : children[step]) {
      for (const std::uint32_t other : result.later[child]) touch(other);
    }
    std::sort(later.begin(), later.end());
    if (!later.empty()) children[later.front()].push_back(step);
    const std::size_t size = sizes[result.order[step]];
    if (!budget.spend(size, width)) return std::nullopt;
    EliminationBudget cost{0, 0};
    cost.spend(size, width);
    result.operations -= cost.operations;
    result.entries -= cost.entries;
  }
  return result;
}

/// Stops short once the budget is spent. Ties go to the block touched last, which follows a band.
Blocks minimum_degree(std::span<const std::size_t> sizes, BlockPattern graph,
                      EliminationBudget budget) {
  // The degree, a stamp that falls with time and tells stale entries, and the block.
  using Entry = std::tuple<std::size_t, std::int64_t, std::uint32_t>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  std::vector<std::int64_t> stamps(sizes.size());
  std::int64_t now = 0;
  const auto enter = [&](std::uint32_t i) {
    std::size_t degree = 0;
    for (const std::uint32_t j : graph[i]) degree += j == i ? 0 : sizes[j];
    stamps[i] = --now;
    queue.emplace(degree, now, i);
  };
  for (std::uint32_t i = 0; i < sizes.size(); ++i) enter(i);

  Blocks order;
  Blocks merged;
  while (order.size() < sizes.size()) {
    const auto [degree, stamp, pivot] = queue.top();
    queue.pop();
    if (stamp != stamps[pivot]) continue;
    if (!budget.spend(sizes[pivot], degree)) break;
    order.push_back(pivot);
    const Blocks clique = std::move(graph[pivot]);
    for (const std::uint32_t i : clique) {
      if (i == pivot) continue;
      merged.clear();
      std::set_union(graph[i].begin(), graph[i].end(), clique.begin(), clique.end(),
                     std::back_inserter(merged));
      merged.erase(std::lower_bound(merged.begin(), merged.end(), pivot));
      graph[i] = merged;
      enter(i);
    }
  }
  return order;
}

/// George's nested dissection: each part is cut along the middle level of a breadth-first search.
class Dissection {
 public:
  explicit Dissection(const BlockPattern& graph) : graph_(graph), marks_(graph.size()) {}

  Blocks order(Blocks all) {
    Blocks reversed;
    std::vector<Blocks> parts;
    parts.push_back(std::move(all));
    while (!parts.empty()) {
      const Blocks part = std::move(parts.back());
      parts.pop_back();
      for (const std::uint32_t root : part) {
        if (marks_[root] != placed) cut(levels(levels(root).back().back()), reversed, parts);
      }
      for (const std::uint32_t i : std::exchange(deferred_, {})) marks_[i] = 0;
    }
    return {reversed.rbegin(), reversed.rend()};
  }

 private:
  static constexpr std::uint32_t placed = UINT32_MAX;

  BlockPattern levels(std::uint32_t root) {
    marks_[root] = ++search_;
    BlockPattern found;
    for (Blocks next{root}; !next.empty();) {
      found.push_back(std::exchange(next, {}));
      for (const std::uint32_t i : found.back()) {
        for (const std::uint32_t j : graph_[i]) {
          if (marks_[j] >= search_) continue;
          marks_[j] = search_;
          next.push_back(j);
        }
      }
    }
    return found;
  }

  void cut(const BlockPattern& component, Blocks& reversed, std::vector<Blocks>& parts) {
    std::size_t total = 0;
    for (const Blocks& level : component) total += level.size();
    Blocks rest;
    std::size_t passed = 0;
    for (const Blocks& level : component) {
      const bool middle = 2 * passed <= total && 2 * (passed + level.size()) > total;
      Blocks& to = middle || component.size() < 3 ? reversed : rest;
      to.insert(to.end(), level.begin(), level.end());
      for (const std::uint32_t i : level) marks_[i] = placed;
      passed += level.size();
    }
    deferred_.insert(deferred_.end(), rest.begin(), rest.end());
    parts.push_back(std::move(rest));
  }

  const BlockPattern& graph_;
  /// The last search that reached each block, or `placed`.
  Blocks marks_;
  /// Blocks that count as placed only until the rest of their part has been cut.
  Blocks deferred_;
  std::uint32_t search_ = 0;
};

}  // namespace

std::optional<Elimination> plan_elimination(std::span<const std::size_t> sizes,
                                            const BlockPattern& pattern, double max_operations,
                                            double max_entries) {
  EliminationBudget budget{max_operations, max_entries};
  double unfilled = 0;
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    for (const std::uint32_t j : pattern[i]) unfilled += static_cast<double>(sizes[i] * sizes[j]);
  }
  if (unfilled > max_entries) return std::nullopt;

  std::optional<Elimination> best;
  const auto consider = [&](Blocks order) {
    if (auto plan = eliminate(sizes, pattern, std::move(order), budget)) {
      budget.operations = plan->operations;
      best = std::move(plan);
    }
  };
  Blocks given(sizes.size());
  std::iota(given.begin(), given.end(), 0);
  consider(given);
  consider(Dissection(pattern).order(given));
  consider(minimum_degree(sizes, pattern, budget));
  return best;
}

}  // namespace penumbra
