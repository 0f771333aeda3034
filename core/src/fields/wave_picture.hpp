#pragma once

#include "penumbra/progress.hpp"
#include "penumbra/solvers/current.hpp"
#include "scene/scene.hpp"

/// Pictures of boundary values on `edge` patches with phases, in the normalised frame.
namespace penumbra {

/// The scattered field at points outside the obstacle, to 1e-3 of the incident wave. It takes the
/// quickest of the fast sum, local expansions and an integral for each point.
std::vector<Complex> wave_picture(const Scene& scene, const Expansion& values,
                                  std::span<const Vec2> points, const Progress& progress = {});

}  // namespace penumbra
