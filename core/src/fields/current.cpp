#include "fields/current.hpp"

#include <algorithm>

#include "fields/circle_series.hpp"
#include "fields/nodal_current.hpp"
#include "math/hankel.hpp"

namespace penumbra {
namespace {

/// Adds the part of an expansion that one patch carries.
void add_patch(const SimpleScene& scene, const Patch& patch, const Complex* coefficients,
               std::span<const double> t, std::span<const double> arc_lengths,
               std::span<Complex> values) {
  const std::span<const double> coordinate =
      patch.coordinate == Coordinate::parameter ? t : arc_lengths;
  std::vector<Complex> basis(patch.size());
  for (std::size_t i = 0; i < t.size(); ++i) {
    // A cheap test that spares most points the exact one.
    constexpr double slack = 1e-9;
    if (wrap(coordinate[i], patch.begin - slack) > patch.end + slack) continue;
    const std::optional<double> u = local_variable(scene.curve(), patch, t[i]);
    if (!u) continue;
    local_basis(patch, *u, basis);
    Complex sum;
    for (std::size_t n = 0; n < basis.size(); ++n) sum += coefficients[n] * basis[n];
    const PatchPoint point = patch_point(scene, patch, *u);
    values[i] += point.envelope * cis(scene.k() * point.phase) * sum;
  }
}

std::vector<Complex> evaluate_expansion(const SimpleScene& scene, const Expansion& expansion,
                                        std::span<const double> t, const Progress& progress) {
  constexpr std::size_t batch = 8192;
  std::vector<Complex> values(t.size());
  for (std::size_t start = 0; start < t.size(); start += batch) {
    report(progress, "evaluating the current",
           static_cast<double>(start) / static_cast<double>(t.size()));
    const std::span<const double> part = t.subspan(start, std::min(batch, t.size() - start));
    std::vector<double> arc_lengths(part.begin(), part.end());
    for (double& value : arc_lengths) value = scene.curve().arc_length(value);
    const Complex* coefficients = expansion.coefficients.data();
    for (const Patch& patch : expansion.space) {
      add_patch(scene, patch, coefficients, part, arc_lengths, std::span(values).subspan(start));
      coefficients += patch.size();
    }
  }
  return values;
}

}  // namespace

std::vector<Complex> evaluate(const SimpleScene& scene, const Current& current,
                              std::span<const double> t, const Progress& progress) {
  if (const auto* expansion = std::get_if<Expansion>(&current)) {
    return evaluate_expansion(scene, *expansion, t, progress);
  }
  if (const auto* nodal = std::get_if<NodalCurrent>(&current)) return interpolate(scene, *nodal, t);
  return circle_boundary_values(scene, Trace::current, t, progress);
}

std::vector<double> patch_ends(const Curve& curve, const Space& space) {
  std::vector<double> ends;
  for (const Patch& patch : space) {
    for (const double end : {patch.begin, patch.end}) {
      ends.push_back(patch.coordinate == Coordinate::parameter ? end : curve.parameter_at(end));
    }
  }
  return ends;
}

}  // namespace penumbra
