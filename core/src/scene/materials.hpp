#pragma once

#include <string>
#include <vector>

#include "penumbra/solvers/scene.hpp"
#include "scene/input_checks.hpp"

namespace penumbra {

/// Throws unless the material can be solved and gives no energy. An impedance of 0 becomes soft.
/// A medium that gives energy only to some waves adds a warning.
Material checked_material(const Material& material, const Key& key,
                          std::vector<std::string>& warnings);

/// "soft", "hard", "an impedance" or "penetrable".
std::string material_name(const Material& material);

}  // namespace penumbra
