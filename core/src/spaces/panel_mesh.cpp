#include "spaces/panel_mesh.hpp"

#include <algorithm>

namespace penumbra {

std::vector<Complex> wall_wavenumbers(const Scene& scene, const Body& body) {
  std::vector<Complex> wavenumbers{scene.media()[body.outside].k};
  if (body.inside) wavenumbers.push_back(scene.media()[*body.inside].k);
  return wavenumbers;
}

double carried_wavenumber(const Scene& scene, const Body& body) {
  const Complex outer = scene.media()[body.outside].k;
  if (!body.inside) return std::abs(outer);
  const Complex inner = scene.media()[*body.inside].k;
  if (inner.imag() >= 2 * std::abs(outer)) return std::abs(outer);
  return std::max(std::abs(outer), std::abs(inner));
}

std::array<Patch, 2> cut_patch(const Patch& patch, double fraction) {
  // Measured from the end at 0, where the digits are.
  const double width = patch.end - patch.begin;
  const double cut =
      counts_back(patch) ? patch.end - (1 - fraction) * width : patch.begin + fraction * width;
  std::array<Patch, 2> parts{on_interval(patch, patch.begin, cut),
                             on_interval(patch, cut, patch.end)};
  Patch& plain = parts[counts_back(patch) ? 0 : 1];
  plain.power = 1;
  plain.lead = 0;
  return parts;
}

bool touches(const Patch& patch, bool at_end) {
  return at_end ? patch.end == 0 || patch.end == 1 : patch.begin == 0;
}

void append_regular(const Scene& scene, const Patch& patch, Space& mesh) {
  if (patch.end - patch.begin < narrowest_panel || Panel(scene, patch).is_regular()) {
    mesh.push_back(patch);
    return;
  }
  for (const Patch& half : cut_patch(patch, 0.5)) append_regular(scene, half, mesh);
}

}  // namespace penumbra
