#include "fields/mean_field.hpp"

#include <algorithm>
#include <map>

#include "fields/fringe_filter.hpp"
#include "fields/picture_sampler.hpp"
#include "scene/convex_shadow.hpp"
#include "scene/scene_locator.hpp"

// A quadtree over the points. A cell whose 3 × 3 nodes show a smooth field is interpolated from
// them, and neighbouring cells share their nodes.
namespace penumbra {
namespace {

using Sample = FringeFilter::Sample;
using Nodes = std::array<std::array<Sample, 3>, 3>;
using Modulus = double MeanModuli::*;

constexpr std::array<Modulus, 2> both_moduli{&MeanModuli::total, &MeanModuli::scattered};
/// Of the incident wave. Below this the samples are all error, which would show as a pattern.
constexpr double darkest_mean = 1e-5;
constexpr int lattice_size = 1 << 30;

/// A square on an integer lattice over the points' bounding box.
struct Cell {
  int x;
  int y;
  int size;
};

/// Whether the four corners predict the other five nodes, which leaves the interpolant of all nine
/// several times better. The bound is relative, so that a shadow looks right in decibels.
bool is_nearly_bilinear(const Nodes& nodes, Modulus modulus) {
  const auto at = [&](int i, int j) { return nodes[i][j].mean.*modulus; };
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) {
      const int di = i % 2;
      const int dj = j % 2;
      const double predicted =
          (at(i - di, j - dj) + at(i - di, j + dj) + at(i + di, j - dj) + at(i + di, j + dj)) / 4;
      if (std::abs(predicted - at(i, j)) > 0.02 * at(i, j) + 2e-4) return false;
    }
  }
  return true;
}

bool is_smooth(const Nodes& nodes, double spacing) {
  for (const auto& row : nodes) {
    for (const Sample& node : row) {
      // Fringes between the nodes could pass the test below by chance.
      if (node.fringe_height > 0.01 && node.fringe_rate * spacing > 1) return false;
    }
  }
  return is_nearly_bilinear(nodes, both_moduli[0]) && is_nearly_bilinear(nodes, both_moduli[1]);
}

MeanModuli interpolate(const Nodes& nodes, Vec2 u) {
  const auto quadratic = [](double v) {
    return std::array<double, 3>{v * (v - 1) / 2, 1 - v * v, v * (v + 1) / 2};
  };
  const std::array<double, 3> x = quadratic(u.x);
  const std::array<double, 3> y = quadratic(u.y);
  MeanModuli value;
  for (const Modulus modulus : both_moduli) {
    for (int i = 0; i < 3; ++i) {
      for (int j = 0; j < 3; ++j) value.*modulus += x[i] * y[j] * nodes[i][j].mean.*modulus;
    }
    value.*modulus = std::max(0.0, value.*modulus);
  }
  return value;
}

class Quadtree {
 public:
  Quadtree(const FringeView& view, double width, const PointBox& box, std::span<MeanModuli> values,
           const Progress& progress)
      : view_(view),
        filter_(view, width),
        origin_(box.low()),
        unit_(box.size() / lattice_size),
        values_(values),
        progress_(progress) {}

  void fill(const Cell& cell, std::span<Target> targets) {
    if (targets.size() <= 4 || cell.size < 4 || unit_ == 0) {
      for (const Target& target : targets) set(target, sample(target.x).mean);
      return;
    }
    const int half = cell.size / 2;
    const Vec2 centre = position(cell.x + half, cell.y + half);
    if (try_interpolation(cell, centre, targets)) return;
    const auto split = [](std::span<Target> all, double Vec2::*axis, Vec2 at) {
      const auto cut = std::partition(all.begin(), all.end(),
                                      [&](const Target& t) { return t.x.*axis < at.*axis; });
      const auto count = static_cast<std::size_t>(cut - all.begin());
      return std::array{all.first(count), all.subspan(count)};
    };
    const auto columns = split(targets, &Vec2::x, centre);
    for (int i = 0; i < 2; ++i) {
      const auto quarters = split(columns[i], &Vec2::y, centre);
      for (int j = 0; j < 2; ++j) fill({cell.x + i * half, cell.y + j * half, half}, quarters[j]);
    }
  }

 private:
  Vec2 position(int x, int y) const { return origin_ + Vec2{unit_ * x, unit_ * y}; }

  bool try_interpolation(const Cell& cell, Vec2 centre, std::span<const Target> targets) {
    const int half = cell.size / 2;
    const double spacing = unit_ * half;
    const Disc disc{centre, std::sqrt(2.0) * spacing};
    if (view_.distance(centre) < disc.radius || view_.shadow.is_straddled_by(disc)) return false;
    Nodes nodes;
    for (int i = 0; i < 3; ++i) {
      for (int j = 0; j < 3; ++j) nodes[i][j] = node(cell.x + i * half, cell.y + j * half);
    }
    if (!is_smooth(nodes, spacing)) return false;
    for (const Target& target : targets) {
      set(target, interpolate(nodes, (1 / spacing) * (target.x - centre)));
    }
    return true;
  }

  const Sample& node(int x, int y) {
    const auto [entry, added] = nodes_.try_emplace({x, y});
    if (added) entry->second = sample(position(x, y));
    return entry->second;
  }

  Sample sample(Vec2 x) {
    if (++samples_ % 64 == 0) {
      report(progress_, "averaging the field",
             static_cast<double>(done_) / static_cast<double>(values_.size()));
    }
    return filter_(x);
  }

  void set(const Target& target, const MeanModuli& value) {
    values_[target.index] = {std::max(value.total, darkest_mean), value.scattered};
    ++done_;
  }

  const FringeView& view_;
  FringeFilter filter_;
  Vec2 origin_;
  double unit_;
  std::span<MeanModuli> values_;
  const Progress& progress_;
  std::map<std::pair<int, int>, Sample> nodes_;
  std::size_t samples_ = 0;
  std::size_t done_ = 0;
};

}  // namespace

std::vector<MeanModuli> mean_field(const Scene& scene, const Current& current,
                                   std::span<const Vec2> points, double width,
                                   const Progress& progress) {
  const SceneLocator locator(scene);
  const std::vector<SceneLocator::Whereabouts> found = locator.locate(points, 0);
  std::vector<Target> targets;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (found[i].medium == 0) targets.push_back({points[i], i});
  }
  std::vector<MeanModuli> means(points.size());
  if (targets.empty()) return means;

  // Only a smooth soft obstacle may be hollow, and there reflections cross.
  std::unique_ptr<Shadow> shadow;
  std::optional<ReflectedRays> rays;
  if (scene.simple() != nullptr) {
    shadow = std::make_unique<RayShadow>(*scene.simple());
    rays.emplace(*scene.simple());
  } else {
    shadow = std::make_unique<ConvexShadow>(scene);
  }
  const Emitter& source = scene.sources().front();
  const bool closed = scene.bodies().front().outline.closed();
  PictureSampler sampler(scene, current);
  const FringeView view{scene.k(),
                        *shadow,
                        [&](Vec2 x) { return sampler(x) / source.field(x).value; },
                        [&](Vec2 x) {
                          return x == source.at ? Vec2{1, 0} : source.ray(x).direction;
                        },
                        [&](Vec2 x) {
                          return closed ? locator.nearest(x).distance
                                        : std::abs(locator.nearest(x).distance);
                        },
                        [&](Vec2 x) { return rays ? rays->at(x) : std::vector<LocalWave>(); }};
  Quadtree(view, width, PointBox(targets), means, progress).fill({0, 0, lattice_size}, targets);

  if (!source.at) return means;
  for (const Target& target : targets) {
    // Over a Gaussian on the source, the mean of 1/r is that at 0.8 widths.
    const double r = std::hypot(length(target.x - *source.at), 0.8 * width);
    const double size = std::abs(source.field(*source.at + Vec2{r, 0}).value);
    means[target.index] = {size * means[target.index].total, size * means[target.index].scattered};
  }
  return means;
}

}  // namespace penumbra
