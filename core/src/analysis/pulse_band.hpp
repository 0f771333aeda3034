#pragma once

#include "penumbra/solvers/pulse.hpp"

namespace penumbra {

/// Gives a band its first pieces, from its options, wavenumbers and spread. Throws if those alone
/// take more solves than it may use.
void lay_out_band(PulseBand& band);

}  // namespace penumbra
