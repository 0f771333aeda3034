#pragma once

#include <functional>
#include <string_view>

namespace penumbra {

/// Hears the current stage of long work and the fraction of that stage done. It may be empty, and
/// it may throw to abandon the work.
using Progress = std::function<void(std::string_view stage, double fraction)>;

inline void report(const Progress& progress, std::string_view stage, double fraction) {
  if (progress) progress(stage, fraction);
}

}  // namespace penumbra
