#pragma once

#include <array>
#include <vector>

#include "spaces/corner_grading.hpp"
#include "spaces/panel.hpp"

/// A mesh is a list of `edge` patches without a phase that covers every wall once, in the order of
/// obstacles, edges and parameters. Each of a wall's unknowns is a polynomial on each patch.
namespace penumbra {

/// In the edge's parameter. Below it, rounding hides what a cut would show.
inline constexpr double narrowest_panel = 1e-11;

/// The wavenumbers on the two sides of a wall, or on its one.
std::vector<Complex> wall_wavenumbers(const Scene& scene, const Body& body);

/// The largest that the wall's boundary values carry away from corners. A medium that damps its
/// wave within a skin does not count.
double carried_wavenumber(const Scene& scene, const Body& body);

/// Cuts at a fraction of the coordinate's interval. Only the part at the corner stays graded.
std::array<Patch, 2> cut_patch(const Patch& patch, double fraction);

/// Whether the patch reaches the start of its edge, or the end.
bool touches(const Patch& patch, bool at_end);

/// Appends the patch, halved until every part is a regular `Panel`.
void append_regular(const Scene& scene, const Patch& patch, Space& mesh);

}  // namespace penumbra
