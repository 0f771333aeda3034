#pragma once

#include "penumbra/solvers/current.hpp"
#include "scene/scene.hpp"

/// Integrals over a wall whose boundary values lie on `edge` patches with phases, each at a cost of
/// a power of log k.
namespace penumbra {

/// What the obstacle takes from the sources: −Im ∮ (η conj(u^inc) − u conj(∂u^inc/∂ν)) ds / k.
double wave_extinction(const Scene& scene, const Expansion& values);

/// ∮ |u|² ds, where u is the unknown.
double squared_field_norm(const Scene& scene, const Expansion& values);

}  // namespace penumbra
