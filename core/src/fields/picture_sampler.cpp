#include "penumbra/fields/picture_sampler.hpp"

namespace penumbra {

PictureSampler::PictureSampler(const Scene& scene, const Current& current) {
  const auto* expansion = std::get_if<Expansion>(&current);
  if (expansion != nullptr && scene.k() > max_summed_k) {
    radiation_.emplace(scene, *expansion, 2e-5);
  } else {
    panels_.emplace(scene, current, Disc{{}, INFINITY});
  }
}

Complex PictureSampler::operator()(Vec2 x) {
  return panels_ ? panels_->scattered(x, panels_->all()) : radiation_->scattered(x);
}

double PictureSampler::cost() const {
  constexpr double levin_cost = 2000;  // Measured.
  return panels_ ? static_cast<double>(panels_->all().size()) : levin_cost;
}

}  // namespace penumbra
