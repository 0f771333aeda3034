#pragma once

#include <optional>

#include "fields/radiation.hpp"
#include "fields/source_panels.hpp"

namespace penumbra {

/// The scattered field at single points, to picture precision. It sums sources all round the
/// boundary, which costs O(k), or integrates an `Expansion` by Levin's method where that is
/// cheaper. The scene and the current must outlive it.
class PictureSampler {
 public:
  PictureSampler(const SimpleScene& scene, const Current& current);

  /// Inside the obstacle it is −u^inc.
  Complex operator()(Vec2 x);

  /// What a sample costs, in units of the time that one source panel takes.
  double cost() const;

  /// The sources of the whole boundary, or null where they are too many.
  SourcePanels* panels() { return panels_ ? &*panels_ : nullptr; }

 private:
  std::optional<SourcePanels> panels_;
  std::optional<Radiation> radiation_;
};

}  // namespace penumbra
