#pragma once

#include <functional>
#include <optional>

#include "penumbra/math/numbers.hpp"

namespace penumbra::sweep {

inline double quality_of(Complex pole) { return pole.real() / (2 * std::abs(pole.imag())); }

/// A pole of the response whose Q is in this range, in or near the band, from its values at real k.
/// However sharp it is, a pole bends the response far from itself if the source drives it well.
std::optional<Complex> find_peak(const std::function<Complex(double k)>& response, double from,
                                 double to, double least_quality, double most_quality);

}  // namespace penumbra::sweep
