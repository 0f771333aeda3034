#pragma once

#include <optional>

#include "penumbra/fields/radiation.hpp"
#include "penumbra/fields/source_panels.hpp"

namespace penumbra {

/// Up to this k a picture sums sources all round the boundary. Above it, an `Expansion` is cheaper
/// to integrate by Levin's method, and any other current is slow.
inline constexpr double max_summed_k = 2000;

/// The scattered field at single points, to picture precision. The scene and the current must
/// outlive it.
class PictureSampler {
 public:
  PictureSampler(const Scene& scene, const Current& current);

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
