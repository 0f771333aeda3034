#include "methods/panels/operator_entries.hpp"

#include <algorithm>

#include "math/block_matrix.hpp"
#include "math/parallel.hpp"
#include "methods/panels/panel_block.hpp"
#include "methods/panels/preconditioner.hpp"

namespace penumbra {
namespace {

/// Of a current's unknown, beside a field of size 1.
double natural_current(const Discretisation& space, std::size_t panel) {
  const Scene& scene = space.scene();
  const WallSide& side = space.wall(panel).sides.back();
  const double rate = std::max(std::abs(scene.media()[side.medium].k), 1.0);
  const double radians = rate * space.rule(panel).panel().length();
  return std::max(radians, std::sqrt(radians)) / (2 * std::abs(side.flux_ratio));
}

}  // namespace

OperatorEntries::OperatorEntries(const Discretisation& space,
                                 std::span<const std::optional<FarInteractions>> far,
                                 const Progress& progress)
    : space_(space), far_(far), close_(close_pairs(space)), blocks_(space.panels()) {
  const auto fill_row = [&](std::size_t i) {
    PanelBlock block;
    for (const std::uint32_t j : close_[i]) {
      fill_block(space, far, i, j, true, block);
      blocks_[i].push_back(block.whole);
    }
  };
  parallel_for(space.panels(), fill_row, [&](std::size_t done) {
    report(progress, "assembling", static_cast<double>(done) / static_cast<double>(space.panels()));
  });

  space.for_each_unknown([&](std::size_t panel, std::size_t which, std::size_t, std::size_t) {
    panel_of_.push_back(static_cast<std::uint32_t>(panel));
    const bool is_field = space.wall(panel).unknowns[which] == Trace::field;
    column_scales_.push_back(is_field ? 1 : natural_current(space, panel));
  });

  for (std::size_t panel = 0; panel < space.panels(); ++panel) {
    const std::vector<Complex>& own = blocks_[panel][position_in(close_[panel], panel)];
    const std::size_t first = space.first_unknown(panel);
    const std::size_t size = space.first_unknown(panel + 1) - first;
    for (std::size_t i = 0; i < size; ++i) {
      double sum = 0;
      for (std::size_t j = 0; j < size; ++j)
        sum += std::norm(column_scales_[first + j] * own[i * size + j]);
      row_scales_.push_back(1 / std::sqrt(sum + 1e-300));
    }
  }
}

std::vector<OperatorEntries::Run> OperatorEntries::runs(const Indices& list) const {
  std::vector<std::uint64_t> sorted;
  for (const std::uint64_t index : list) sorted.push_back(index << 32 | sorted.size());
  std::sort(sorted.begin(), sorted.end());
  std::vector<Run> result;
  for (const std::uint64_t key : sorted) {
    const std::size_t panel = panel_of_[key >> 32];
    const std::size_t offset = (key >> 32) - space_.first_unknown(panel);
    const std::size_t nodes = space_.rule(panel).size();
    if (result.empty() || result.back().panel != panel || result.back().which != offset / nodes)
      result.push_back({panel, offset / nodes, {}});
    result.back().members.push_back(
        {static_cast<std::uint32_t>(offset % nodes), static_cast<std::uint32_t>(key)});
  }
  return result;
}

void OperatorEntries::add_point_sources(const Run& targets, const Run& sources,
                                        Matrix& entries) const {
  const WallEquation& wall = space_.wall(targets.panel);
  const PanelRule& rule = space_.rule(sources.panel);
  const Trace trace = space_.wall(sources.panel).unknowns[sources.which];
  for (const WallSide& tested : wall.sides) {
    const WallSide* radiating = space_.wall(sources.panel).side_in(tested.medium);
    const std::optional<FarInteractions>& medium = far_[tested.medium];
    if (radiating == nullptr || !medium || tested.tests[targets.which].is_zero()) continue;
    const Layer& layer = radiating->layers[sources.which];
    for (const Image& image : medium->images()) {
      const double sign = -image.sign();
      std::optional<LayerKernel> kernel;
      for (const auto [node, i] : targets.members) {
        if (const double rate = space_.rate(targets.panel, node); !kernel || rate != 0) {
          kernel.emplace(medium->wave().k(), wall.test(tested, targets.which, rate),
                         Layer{sign * layer.dipole, sign * layer.charge});
        }
        const Site site = image_of(space_.rule(targets.panel).site(node), image);
        for (std::size_t j = 0; j < sources.members.size(); j += 2) {
          const bool pair = j + 1 < sources.members.size();
          const auto [first, first_column] = sources.members[j];
          const auto [second, second_column] = sources.members[pair ? j + 1 : j];
          const simd::ComplexPack value =
              rule.weigh(site, medium->wave(), {*kernel, trace}, first, second);
          entries(i, first_column) += simd::lane(value, 0);
          if (pair) entries(i, second_column) += simd::lane(value, 1);
        }
      }
    }
  }
}

Matrix OperatorEntries::at(const Indices& rows, const Indices& columns) const {
  Matrix entries(rows.size(), columns.size());
  const std::vector<Run> row_runs = runs(rows);
  for (const Run& sources : runs(columns)) {
    const std::size_t nodes = space_.rule(sources.panel).size();
    const std::size_t width = nodes * space_.wall(sources.panel).unknowns.size();
    for (const Run& targets : row_runs) {
      const std::vector<std::uint32_t>& close = close_[targets.panel];
      if (!std::binary_search(close.begin(), close.end(), sources.panel)) {
        add_point_sources(targets, sources, entries);
        continue;
      }
      const Complex* block = blocks_[targets.panel][position_in(close, sources.panel)].data() +
                             targets.which * space_.rule(targets.panel).size() * width +
                             sources.which * nodes;
      for (const auto [target, i] : targets.members) {
        for (const auto [source, j] : sources.members)
          entries(i, j) = block[target * width + source];
      }
    }
  }
  for (std::size_t j = 0; j < columns.size(); ++j) {
    for (std::size_t i = 0; i < rows.size(); ++i)
      entries(i, j) *= row_scales_[rows[i]] * column_scales_[columns[j]];
  }
  return entries;
}

}  // namespace penumbra
