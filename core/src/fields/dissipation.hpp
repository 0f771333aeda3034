#pragma once

#include "fields/power.hpp"
#include "fields/wall_rule.hpp"

namespace penumbra {

inline bool is_lossy(const Medium& medium) {
  return (medium.k * medium.k).imag() != 0 || medium.density.imag() != 0;
}

/// What lossy walls and media turn into heat, each found by itself so that a weak loss keeps its
/// digits. The current lies on `edge` patches without a phase, and `noise` is the size of its
/// errors.
Power dissipated_power(const Scene& scene, const Current& current, const WallSizes& noise);

}  // namespace penumbra
