#pragma once

#include <span>

#include "math/dense.hpp"
#include "penumbra/progress.hpp"
#include "spaces/patch.hpp"

namespace penumbra {

/// The combined-field operator ½I + D − ikS applied to each function of the space (columns), at
/// each curve parameter of `t` (rows). A row costs a power of log k. For a current that the space
/// resolves, the error of a row is about `tolerance` times the size of that current.
Matrix combined_field_rows(const SimpleScene& scene, const Space& space, std::span<const double> t,
                           double tolerance, const Progress& progress = {});

}  // namespace penumbra
