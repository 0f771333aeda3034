#pragma once

#include <functional>

#include "fields/mean_field.hpp"
#include "scene/scene.hpp"

namespace penumbra {

/// The total field at many points at once.
using FieldSampler = std::function<std::vector<Complex>(std::span<const Vec2>)>;

/// `mean_field` for any scene, from samples on a jittered lattice that neighbouring points share.
/// Where fringes are finer than the lattice, the result has a grain of about a tenth of their
/// height.
std::vector<MeanModuli> sampled_mean(const Scene& scene, const FieldSampler& field,
                                     std::span<const Vec2> points, double width);

}  // namespace penumbra
