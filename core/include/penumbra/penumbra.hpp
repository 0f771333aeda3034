#pragma once

/// The library's public interface.

#include "penumbra/error.hpp"
#include "penumbra/geometry/fit.hpp"
#include "penumbra/geometry/shape.hpp"
#include "penumbra/limits.hpp"
#include "penumbra/solvers/describe.hpp"
#include "penumbra/solvers/measure.hpp"
#include "penumbra/solvers/pulse.hpp"
#include "penumbra/solvers/response.hpp"
#include "penumbra/solvers/results.hpp"
#include "penumbra/solvers/solve.hpp"
#include "penumbra/solvers/sweep.hpp"
#include "penumbra/solvers/tune.hpp"
