#include "operators/levin_assembly.hpp"

#include "operators/patch_quadrature.hpp"

namespace penumbra {

Matrix combined_field_rows(const SimpleScene& scene, const Space& space, std::span<const double> t,
                           double tolerance, const Progress& progress) {
  std::vector<BoundaryPoint> targets;
  for (const double parameter : t) targets.push_back({parameter, scene.curve().at(parameter)});

  Matrix rows(t.size(), dimension(space));
  std::size_t first = 0;
  for (const Patch& patch : space) {
    report(progress, "assembling",
           static_cast<double>(first) / static_cast<double>(rows.columns()));
    PatchQuadrature quadrature(scene, patch, tolerance);
    std::vector<Complex> entries(patch.size());
    for (std::size_t i = 0; i < targets.size(); ++i) {
      quadrature.combined_field(targets[i], entries);
      for (std::size_t j = 0; j < entries.size(); ++j) rows(i, first + j) = entries[j];
    }
    first += patch.size();
  }
  return rows;
}

}  // namespace penumbra
