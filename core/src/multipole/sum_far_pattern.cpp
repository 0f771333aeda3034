#include <utility>

#include "math/fourier.hpp"
#include "math/hankel.hpp"
#include "multipole/costs.hpp"
#include "multipole/direct.hpp"
#include "multipole/fast_sum.hpp"
#include "multipole/outgoing.hpp"

// The pattern of a box is the signature of its outgoing expansion, times the phase of its centre.
namespace penumbra {
namespace multipole {
namespace {

/// Empirical, in nanoseconds like `Costs`.
constexpr struct {
  double pair = 8;
  double gathering = 500;
  double interpolation = 200;
  int term = 400;
} pattern_cost;

/// The boxes whose patterns add up to the whole, by their signatures or source by source.
struct Cover {
  std::vector<std::uint32_t> expanded;
  std::vector<std::uint32_t> direct;
};

double signature_cost(const Level& level, double directions) {
  const auto terms = static_cast<double>(level.basis().terms);
  return pattern_cost.interpolation * directions + pattern_cost.term * terms;
}

/// Bodies far apart are cheaper one by one than in a box that is mostly empty.
void cover_box(Tree& tree, std::uint32_t index, std::span<const Level> levels, double directions,
               Cover& cover) {
  const Box box = tree[index];
  const Costs costs(levels);
  const double direct =
      (pattern_cost.pair * directions - pattern_cost.gathering) * box.points.size();
  double best = direct;
  std::size_t best_level = levels.size();
  for (std::size_t level = box.level; level < levels.size(); ++level) {
    const double cost = costs.boxes_filled(box, level) * signature_cost(levels[level], directions);
    if (!levels[level].too_wide() && cost < best) {
      best = cost;
      best_level = level;
    }
  }
  if (best_level == levels.size()) {
    cover.direct.push_back(index);
  } else if (best_level == box.level) {
    tree[index].meets_points = true;
    cover.expanded.push_back(index);
  } else {
    for (Range children = tree.split(index); children.size() > 0; ++children.begin) {
      cover_box(tree, children.begin, levels, directions, cover);
    }
  }
}

/// The centred Fourier coefficients of the signature.
std::vector<Complex> signature_modes(std::span<const Term> terms, double scale) {
  const std::size_t order = terms.size() - 1;
  std::vector<Complex> modes(2 * order + 1);
  Complex factor = 0.5;
  for (std::size_t n = 0; n <= order; ++n, factor *= Complex(0, -scale)) {
    const Complex cosine = lane(terms[n], 0);
    const Complex i_sine = lane(times_i(terms[n]), 1);
    modes[order + n] += factor * (cosine - i_sine);
    modes[order - n] += factor * (cosine + i_sine);
  }
  return modes;
}

void add_box_pattern(double k, Vec2 centre, std::span<const Complex> modes,
                     std::span<const Vec2> directions, std::span<Complex> pattern) {
  std::vector<double> angles(directions.size());
  for (std::size_t i = 0; i < angles.size(); ++i) {
    angles[i] = std::atan2(directions[i].y, directions[i].x);
  }
  std::vector<Complex> sums(directions.size());
  add_fourier_sum(modes, -static_cast<int>(modes.size() / 2), angles, sums);
  for (std::size_t i = 0; i < sums.size(); ++i) {
    pattern[i] += cis(-k * dot(directions[i], centre)) * sums[i];
  }
}

}  // namespace
}  // namespace multipole

std::vector<Complex> sum_far_pattern(double k, PointSet sources, std::span<const Complex> charges,
                                     std::span<const Complex> dipoles,
                                     std::span<const Vec2> directions, double precision,
                                     const Progress& progress) {
  using namespace multipole;
  std::vector<Complex> pattern(directions.size());
  if (directions.empty() || (charges.empty() && dipoles.empty())) return pattern;
  const Meter meter(progress, "far field");
  const auto add_directly = [&](const Sources& from, const Meter& part) {
    part.run_in_ranges(directions.size(), 16, [&](Range run) {
      add_direct_pattern(k, from, run.of(directions), run.of(std::span(pattern)));
    });
  };
  const auto count = static_cast<double>(directions.size());
  if (pattern_cost.pair * count <= pattern_cost.gathering ||
      count * static_cast<double>(sources.positions.size()) < 5e4) {
    add_directly(Strengths(sources.directions, charges, dipoles, {}, 1).at(sources.positions),
                 meter);
    return pattern;
  }

  const Bounds bounds = Bounds::of(sources.positions);
  Grid grid({k, precision, !dipoles.empty(), false}, HankelRay(k), bounds, bounds);
  Tree tree = grid.tree(sources.positions, bounds);
  count_clusters(tree, grid.levels);
  Cover cover;
  cover_box(tree, 0, grid.levels, count, cover);
  OutgoingExpansions outgoing(tree, grid.levels, meter.part(0, 0.1));
  const Strengths strengths(sources.directions, charges, dipoles, tree.order(), 1);
  const Sources sorted = strengths.at(tree.positions());
  outgoing.form(sorted, meter.part(0.1, 0.5));

  auto share_of = [&, done = 0.0](const Box& box) mutable {
    const double from = std::exchange(done, done + box.points.size());
    return meter.part(0.5, 1).part(from / tree[0].points.size(), done / tree[0].points.size());
  };
  for (const std::uint32_t box : cover.direct) {
    add_directly(sorted.part(tree[box].points), share_of(tree[box]));
  }
  for (const std::uint32_t box : cover.expanded) {
    const std::vector<Complex> modes =
        signature_modes(outgoing.terms(box), grid.levels[tree[box].level].basis().scale);
    // Each run transforms the modes anew, so it must be long enough to repay that.
    share_of(tree[box]).run_in_ranges(directions.size(), 16384 + 8 * modes.size(), [&](Range run) {
      add_box_pattern(k, tree[box].centre, modes, run.of(directions), run.of(std::span(pattern)));
    });
  }
  return pattern;
}

}  // namespace penumbra
