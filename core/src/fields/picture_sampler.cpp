#include "fields/picture_sampler.hpp"

#include "fields/boundary_values.hpp"
#include "fields/on_edges.hpp"

namespace penumbra {
namespace {

/// Measured: a sample by Levin's method costs about as much as the panels of this k.
constexpr double levin_k = 600;
/// Relative to the strongest wave on the wall.
constexpr double sample_precision = 4e-5;
/// A smooth soft obstacle has the darkest shadow, where more error would show in decibels.
constexpr double smooth_share = 0.5;

}  // namespace

PictureSampler::PictureSampler(const Scene& scene, const Current& current)
    : scene_(scene), current_(current), smooth_(on_edges(current) == nullptr) {
  if (smooth_ && (scene.k() <= levin_k || !std::holds_alternative<Expansion>(current))) {
    panels_ = panels_in({{}, INFINITY});
  } else {
    // The current's size is k times the field's, and radiates √k times it.
    const Expansion values = to_edges(scene, current, sample_precision / std::sqrt(scene.k()));
    waves_ =
        std::make_unique<WaveField>(scene, values, (smooth_ ? smooth_share : 1) * sample_precision);
  }
}

std::unique_ptr<SourcePanels> PictureSampler::panels_in(const Disc& region) const {
  return std::make_unique<SourcePanels>(*scene_.simple(), current_, region);
}

double PictureSampler::cost() const {
  return panels_ ? static_cast<double>(panels_->all().size()) : two_pi * levin_k / max_arc_radians;
}

}  // namespace penumbra
