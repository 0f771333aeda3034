#pragma once

#include <algorithm>

#include "math/parallel.hpp"
#include "multipole/sources.hpp"
#include "penumbra/progress.hpp"

namespace penumbra::multipole {

/// Reports a part of a stage of work, given as an interval of the stage's fraction.
class Meter {
 public:
  Meter(const Progress& progress, std::string_view stage, double from = 0, double to = 1)
      : progress_(progress), stage_(stage), from_(from), to_(to) {}

  Meter part(double from, double to) const { return {progress_, stage_, at(from), at(to)}; }
  void report(double fraction) const { penumbra::report(progress_, stage_, at(fraction)); }

  /// `parallel_for`, reporting at each thousandth of the stage.
  void run(std::size_t count, const std::function<void(std::size_t)>& work) const {
    double reported = from_ - 1;
    parallel_for(count, work, [&](std::size_t done) {
      const double fraction = static_cast<double>(done) / static_cast<double>(count);
      if (at(fraction) < reported + 1e-3) return;
      reported = at(fraction);
      report(fraction);
    });
  }

  /// The same for the runs of `length` into which `count` points fall.
  void run_in_ranges(std::size_t count, std::size_t length,
                     const std::function<void(Range)>& work) const {
    run((count + length - 1) / length, [&](std::size_t i) {
      work({static_cast<std::uint32_t>(i * length),
            static_cast<std::uint32_t>(std::min(count, (i + 1) * length))});
    });
  }

 private:
  double at(double fraction) const { return from_ + fraction * (to_ - from_); }

  const Progress& progress_;
  std::string_view stage_;
  double from_;
  double to_;
};

}  // namespace penumbra::multipole
