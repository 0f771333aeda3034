#pragma once

#include <cstddef>
#include <functional>

namespace penumbra {

/// Calls work(i) for each i < count, in no fixed order: on several cores natively, where the
/// environment variable PENUMBRA_THREADS caps them, and in a plain loop in WebAssembly. A call that
/// finds the cores taken, by an enclosing call or another thread, runs as a plain loop too.
///
/// `tick(done)` runs on the calling thread only, a few hundred times at most. An exception from
/// either function stops the items not yet begun, and is rethrown.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& work,
                  const std::function<void(std::size_t)>& tick = {});

}  // namespace penumbra
