#pragma once

#include <functional>

namespace penumbra {

/// A root of f in [a, b], to rounding. Where f has one sign at both ends, the end with the smaller
/// |f|.
double find_root(const std::function<double(double)>& f, double a, double b);

}  // namespace penumbra
