#include "multipole/direct.hpp"
#include "multipole/fast_sum.hpp"
#include "multipole/plan.hpp"

namespace penumbra {

std::vector<Complex> sum_field(Complex k, PointSet sources, std::span<const Complex> charges,
                               std::span<const Complex> dipoles, std::span<const Vec2> targets,
                               double precision, double least_distance, const Progress& progress) {
  using namespace multipole;
  std::vector<Complex> values(targets.size());
  if (charges.empty() && dipoles.empty()) return values;
  const Meter meter(progress, "evaluating the field");

  // Empirical: what a plan costs, and what each point adds to that, counted in direct pairs.
  const auto source_count = static_cast<double>(sources.positions.size());
  const auto target_count = static_cast<double>(targets.size());
  if (source_count * target_count <= 15000 + 10 * (source_count + target_count)) {
    const HankelRay hankel(k);
    const Strengths strengths(sources.directions, charges, dipoles, {}, green_factor);
    const Targets all{targets, values, {}, {}};
    meter.run_in_ranges(targets.size(), 4, [&](Range run) {
      add_direct_field(hankel, strengths.at(sources.positions), all.part(run), least_distance);
    });
    return values;
  }

  Plan plan({k, precision, !dipoles.empty(), false}, DirectPairs{}, sources.positions, targets,
            meter.part(0, 0.1));
  const Strengths strengths(sources.directions, charges, dipoles, plan.sources().order(),
                            green_factor);
  std::vector<Complex> sums(targets.size());
  plan.add_sum(strengths.at(plan.sources().positions()), {plan.targets().positions(), sums, {}, {}},
               least_distance, meter.part(0.1, 1));
  for (std::size_t i = 0; i < sums.size(); ++i) values[plan.targets().order()[i]] = sums[i];
  return values;
}

}  // namespace penumbra
