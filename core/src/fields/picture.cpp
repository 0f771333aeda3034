#include "fields/picture.hpp"

#include "fields/local_expansion.hpp"
#include "fields/picture_sampler.hpp"
#include "scene/scene_locator.hpp"

// The points are cut into boxes. In each, the sources nearby are summed directly, and the field of
// all the others is sampled round the box and continued inward by a local expansion.
namespace penumbra {
namespace {

/// Measured costs, in units of the time that one source panel takes at one point.
constexpr double cost_per_order = 0.06;
constexpr double cost_per_sample = 5;

class Painter {
 public:
  Painter(const Scene& scene, const Current& current, std::span<Complex> values,
          const Progress& progress)
      : scene_(scene),
        locator_(scene),
        sampler_(scene, current),
        values_(values),
        progress_(progress) {}

  void paint(const PointBox& box) {
    const Disc disc = box.disc();
    const auto count = static_cast<double>(box.targets().size());
    const double radians = scene_.k() * disc.radius;
    if (count < 64 || radians < 1e-9) return paint_directly(box);
    if (radians > LocalExpansion::max_radians) return paint_halves(box);

    const double gap = scene_.k() * std::abs(locator_.nearest(disc.centre).distance);
    if (!sampler_.has_panels() && gap <= LocalExpansion::source_free_radius(1, radians))
      return paint_halves(box);
    const double direct = count * sampler_.cost();
    const double whole = expansion_cost(count, radians, gap);
    const double quarters = 4 * expansion_cost(count / 4, radians / 2, gap);
    if (direct < std::min(whole, quarters)) return paint_directly(box);
    if (quarters < whole) return paint_halves(box);
    paint_by_expansion(box);
  }

 private:
  /// For a box whose centre is `gap` radians from a boundary that is taken to be straight.
  double expansion_cost(double count, double radians, double gap) const {
    const double reach = LocalExpansion::source_free_radius(1, radians) + max_arc_radians / 2;
    const double near_panels =
        2 * std::sqrt(std::max(0.0, square(reach) - square(gap))) / (0.75 * max_arc_radians);
    const auto order = static_cast<double>(LocalExpansion::order(radians));
    const auto samples = static_cast<double>(LocalExpansion::samples(radians));
    return samples * (sampler_.cost() + cost_per_sample) +
           count * (cost_per_order * order + near_panels);
  }

  void paint_halves(const PointBox& box) {
    for (const PointBox& half : box.halves()) paint(half);
  }

  void paint_directly(const PointBox& box) {
    for (const Target& target : box.targets()) {
      values_[target.index] += sampler_(target.x);
      advance(1, sampler_.cost());
    }
  }

  void paint_by_expansion(const PointBox& box) {
    const Disc disc = box.disc();
    const Disc neighbourhood{disc.centre,
                             LocalExpansion::source_free_radius(scene_.k(), disc.radius)};
    if (SourcePanels* panels = sampler_.panels()) {
      const std::vector<std::size_t> far = panels->select(neighbourhood, false);
      add(box, panels, panels->select(neighbourhood, true),
          [&](Vec2 x) { return panels->scattered(x, far); });
    } else if (sampler_.has_panels()) {
      const std::unique_ptr<SourcePanels> near = sampler_.panels_in(neighbourhood);
      add(box, near.get(), near->all(),
          [&](Vec2 x) { return sampler_(x) - near->scattered(x, near->all()); });
    } else {
      add(box, nullptr, {}, [&](Vec2 x) { return sampler_(x); });
    }
    advance(box.targets().size(),
            100 * sampler_.cost() + static_cast<double>(box.targets().size()));
  }

  void add(const PointBox& box, SourcePanels* panels, std::span<const std::size_t> near,
           const std::function<Complex(Vec2)>& far_part) {
    LocalExpansion(scene_.k(), box.disc(), far_part).add_to(box.targets(), values_);
    if (near.empty()) return;
    for (const Target& target : box.targets()) {
      values_[target.index] += panels->scattered(target.x, near);
    }
  }

  /// Reports after every few milliseconds of work.
  void advance(std::size_t points, double cost) {
    done_ += points;
    unreported_cost_ += cost;
    if (unreported_cost_ < 1e5) return;
    unreported_cost_ = 0;
    report(progress_, "evaluating the field",
           static_cast<double>(done_) / static_cast<double>(values_.size()));
  }

  const Scene& scene_;
  SceneLocator locator_;
  PictureSampler sampler_;
  std::span<Complex> values_;
  const Progress& progress_;
  std::size_t done_ = 0;
  double unreported_cost_ = 0;
};

}  // namespace

void paint_scattered(const Scene& scene, const Current& current, std::span<Target> targets,
                     std::span<Complex> values, const Progress& progress) {
  if (!targets.empty()) Painter(scene, current, values, progress).paint(PointBox(targets));
}

}  // namespace penumbra
