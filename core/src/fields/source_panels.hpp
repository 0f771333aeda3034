#pragma once

#include <array>
#include <deque>
#include <span>
#include <vector>

#include "fields/sampled_arcs.hpp"
#include "math/hankel_single.hpp"

namespace penumbra {

/// A surface current as point sources on Gauss panels, summed in single precision. The field is
/// good to about 2e-4 of the incident wave everywhere, since a panel is halved, once and for all,
/// when a point comes close to it. The scene must outlive it.
class SourcePanels {
 public:
  /// Covers the part of the boundary within `region`, and perhaps a little more. The cost is in
  /// proportion to the number of wavelengths in that part.
  SourcePanels(const SimpleScene& scene, const Current& current, const Disc& region);
  SourcePanels(const SourcePanels&) = delete;
  SourcePanels& operator=(const SourcePanels&) = delete;

  /// The indices of all panels, and of those that may reach into a disc or do not.
  const std::vector<std::size_t>& all() const { return all_; }
  std::vector<std::size_t> select(const Disc& disc, bool within) const;

  /// −∫ Φη ds over the given panels.
  Complex scattered(Vec2 x, std::span<const std::size_t> panels);

 private:
  /// Lengths are in radians of the wave: multiplied by k.
  struct Panel {
    struct Sources {
      single::Pack x, y;
      single::ComplexPack strength;
    };

    Vec2 centre;
    /// No source is further than this from the centre.
    double radius = 0;
    /// The rule fails where the distances to the two ends add up to less than this.
    double close = 0;
    std::array<Vec2, 2> ends;
    /// Keeps the logarithm finite.
    float least_distance = 0;
    /// Relative to the centre.
    std::array<Sources, arc_nodes / single::lanes> sources{};
    SampledArc arc;
    std::array<Panel*, 2> halves{};
  };

  Panel& add_panel(const SampledArc& arc);
  void accumulate(Vec2 kx, Panel& panel, single::ComplexPack& sum);

  const SimpleScene& scene_;
  std::deque<Panel> store_;
  std::vector<Panel*> panels_;
  std::vector<std::size_t> all_;
};

}  // namespace penumbra
