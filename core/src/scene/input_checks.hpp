#pragma once

#include <optional>
#include <string>

#include "geometry/curve.hpp"
#include "geometry/key.hpp"

namespace penumbra {

/// "2", or "2 − 0.5i".
std::string complex_text(Complex z);

void check_angle(const Key& key, double degrees);
void check_finite(const Key& key, Complex value);

/// k in the frame. Past the limits it throws: for "frequency" if there is a `speed`, else for "k".
double wavelengths_round(const Frame& frame, double k, std::optional<double> speed = std::nullopt);

}  // namespace penumbra
