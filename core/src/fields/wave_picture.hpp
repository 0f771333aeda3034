#pragma once

#include "fields/mean_field.hpp"
#include "scene/scene.hpp"

/// Pictures of boundary values on `edge` patches with phases, in the normalised frame.
namespace penumbra {

/// The scattered field at points outside the obstacle, to 1e-3 of the incident wave. It takes the
/// quickest of the fast sum, local expansions and an integral for each point.
std::vector<Complex> wave_picture(const Scene& scene, const Expansion& values,
                                  std::span<const Vec2> points, const Progress& progress = {});

/// `mean_field` for a scene with one source, which is as strong in every direction.
std::vector<MeanModuli> wave_mean_field(const Scene& scene, const Expansion& values,
                                        std::span<const Vec2> points, double width,
                                        const Progress& progress = {});

}  // namespace penumbra
