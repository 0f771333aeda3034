#include "fields/picture_sampler.hpp"

namespace penumbra {
namespace {

/// Measured: a sample by Levin's method costs about as much as the panels of this k.
constexpr double levin_k = 600;

}  // namespace

PictureSampler::PictureSampler(const SimpleScene& scene, const Current& current) {
  const auto* expansion = std::get_if<Expansion>(&current);
  if (expansion != nullptr && scene.k() > levin_k) {
    radiation_.emplace(scene, *expansion, 2e-5);
  } else {
    panels_.emplace(scene, current, Disc{{}, INFINITY});
  }
}

Complex PictureSampler::operator()(Vec2 x) {
  return panels_ ? panels_->scattered(x, panels_->all()) : radiation_->scattered(x);
}

double PictureSampler::cost() const {
  return panels_ ? static_cast<double>(panels_->all().size()) : two_pi * levin_k / max_arc_radians;
}

}  // namespace penumbra
