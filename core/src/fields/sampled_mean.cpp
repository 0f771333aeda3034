#include "fields/sampled_mean.hpp"

#include <algorithm>
#include <unordered_map>

#include "scene/scene_locator.hpp"

namespace penumbra {
namespace {

/// In widths, and in steps of the lattice.
constexpr double probe_spacing = 0.5;
constexpr int probe_reach = 6;
constexpr std::size_t most_probes = 1'000'000;

/// The probes of some points. Each cell of the lattice has one.
class ProbeLattice {
 public:
  ProbeLattice(double width, double jitter) : width_(width), jitter_(jitter) {}

  const std::vector<Vec2>& positions() const { return positions_; }

  /// Calls visit(index of a probe, its weight for x), and adds the probes that are new.
  template <class Visit>
  void around(Vec2 x, Visit visit) {
    const double spacing = probe_spacing * width_;
    const Vec2 cell{std::round(x.x / spacing), std::round(x.y / spacing)};
    for (int di = -probe_reach; di <= probe_reach; ++di) {
      for (int dj = -probe_reach; dj <= probe_reach; ++dj) {
        if (di * di + dj * dj > probe_reach * probe_reach) continue;
        const Vec2 at = cell + Vec2{1.0 * di, 1.0 * dj};
        const auto [entry, added] = index_.try_emplace(at, positions_.size());
        if (added) positions_.push_back(spacing * (at + jitter_ * scatter(at)));
        const Vec2 offset = (1 / width_) * (positions_[entry->second] - x);
        visit(entry->second, std::exp(-dot(offset, offset) / 2));
      }
    }
  }

 private:
  /// Repeatable, in [−½, ½]², and without a pattern that fringes could beat with.
  static Vec2 scatter(Vec2 cell) {
    const double seed = 1e4 * std::sin(0.7548776662 * cell.x + 0.5698402910 * cell.y);
    return {std::remainder(seed, 1.0), std::remainder(317 * seed, 1.0)};
  }

  struct Hash {
    std::size_t operator()(Vec2 cell) const {
      return std::hash<double>()(cell.x * 1048573 + cell.y);
    }
  };

  double width_;
  double jitter_;
  std::unordered_map<Vec2, std::size_t, Hash> index_;
  std::vector<Vec2> positions_;
};

}  // namespace

std::vector<MeanModuli> sampled_mean(const Scene& scene, const FieldSampler& field,
                                     std::span<const Vec2> points, double width) {
  const SceneLocator locator(scene);
  const std::vector<SceneLocator::Whereabouts> own = locator.locate(points, 0);
  width = std::max(width, 1e-6 / (1 + scene.k()));
  std::vector<MeanModuli> means(points.size());
  for (std::size_t first = 0, last = 0; first < points.size(); first = last) {
    // A regular lattice is exact while it resolves the finest fringes.
    ProbeLattice probes(width, scene.k() * width < 3 ? 0 : 1);
    for (; last < points.size() && probes.positions().size() < most_probes; ++last) {
      if (own[last].medium != SceneLocator::nowhere) probes.around(points[last], [](auto, auto) {});
    }
    const std::vector<Vec2> x = probes.positions();
    const std::vector<SceneLocator::Whereabouts> found = locator.locate(x, 0);
    const std::vector<Complex> total = field(x);
    std::vector<MeanModuli> squares(x.size());
    for (std::size_t j = 0; j < x.size(); ++j) {
      squares[j] = {std::norm(total[j]), std::norm(total[j] - scene.illumination().at(x[j]).value)};
    }
    for (std::size_t i = first; i < last; ++i) {
      if (own[i].medium == SceneLocator::nowhere) continue;
      MeanModuli sum;
      double weights = 1e-300;
      probes.around(points[i], [&](std::size_t j, double weight) {
        if (found[j].medium == SceneLocator::nowhere) return;
        sum = {sum.total + weight * squares[j].total,
               sum.scattered + weight * squares[j].scattered};
        weights += weight;
      });
      means[i] = {std::sqrt(sum.total / weights), std::sqrt(sum.scattered / weights)};
    }
  }
  return means;
}

}  // namespace penumbra
