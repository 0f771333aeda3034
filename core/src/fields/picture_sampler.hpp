#pragma once

#include <memory>

#include "fields/source_panels.hpp"
#include "fields/wave_field.hpp"

namespace penumbra {

/// The scattered field of one opaque obstacle at single points, to picture precision. It sums
/// sources all round a smooth soft one, which costs O(k), or else integrates patches with phases by
/// Levin's method. The scene and the current must outlive it.
class PictureSampler {
 public:
  PictureSampler(const Scene& scene, const Current& current);

  /// Inside the obstacle it is −u^inc.
  Complex operator()(Vec2 x) {
    return panels_ ? panels_->scattered(x, panels_->all()) : (*waves_)(x);
  }

  /// What a sample costs, in units of the time that one source panel takes.
  double cost() const;

  /// The sources of the whole boundary, or null where they are too many.
  SourcePanels* panels() { return panels_.get(); }
  /// Whether there are sources for any part of the boundary, and those within a disc.
  bool has_panels() const { return smooth_; }
  std::unique_ptr<SourcePanels> panels_in(const Disc& region) const;

 private:
  const Scene& scene_;
  const Current& current_;
  bool smooth_;
  std::unique_ptr<SourcePanels> panels_;
  std::unique_ptr<WaveField> waves_;
};

}  // namespace penumbra
