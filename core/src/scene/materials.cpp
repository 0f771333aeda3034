#include "scene/materials.hpp"

#include <algorithm>
#include <array>

namespace penumbra {
namespace {

/// A value that is not real is left to the message.
[[noreturn]] void refuse_complex(const Key& key, Complex value, const std::string& rest,
                                 std::optional<double> limit = {}) {
  if (value.imag() == 0) key.refuse_value(value.real(), rest, limit);
  key.refuse("is " + complex_text(value) + rest);
}

void check_contrast(const Key& key, Complex value) {
  check_finite(key, value);
  if (std::abs(value) < 1e-12 || std::abs(value) > 1e12) {
    refuse_complex(key, value,
                   "; give a ratio to the outermost medium between 1e-12 and 1e12 in size.",
                   std::copysign(std::clamp(std::abs(value), 1e-12, 1e12), value.real()));
  }
  if (value.imag() < 0) {
    refuse_complex(key, value,
                   ", a medium that gives energy; with the time factor e^(−iωt), a loss has a "
                   "positive imaginary part, so give " +
                       complex_text(std::conj(value)) + ".");
  }
}

void check_medium(const Penetrable& medium, const Key& key, std::vector<std::string>& warnings) {
  check_contrast(key / "index", medium.index);
  check_contrast(key / "density", medium.density);
  if (medium.index.real() < 0) {
    refuse_complex(key / "index", medium.index, "; give a real part of at least 0.", 1e-12);
  }
  // Only a medium in which waves decay, such as a metal with H along the axis, has such a density.
  if (medium.density.real() < 0 && medium.density.imag() == 0 && medium.index.imag() == 0) {
    refuse_complex(key / "density", medium.density,
                   "; with a real index, give a density greater than 0.");
  }
  const Complex compressibility = medium.index * medium.index / medium.density;
  if (compressibility.imag() < -1e-3 * std::abs(compressibility)) {
    warnings.push_back(key.text + " has index² / density = " + complex_text(compressibility) +
                       ", whose negative imaginary part gives energy where the field is strong. "
                       "A passive medium has more loss in its index, or less in its density.");
  }
}

}  // namespace

Material checked_material(const Material& material, const Key& key,
                          std::vector<std::string>& warnings) {
  if (const auto* medium = std::get_if<Penetrable>(&material)) check_medium(*medium, key, warnings);
  const auto* wall = std::get_if<Impedance>(&material);
  if (wall == nullptr) return material;
  check_finite(key / "impedance", wall->z);
  if (wall->z.real() < 0) {
    refuse_complex(key / "impedance", wall->z,
                   ", a wall that gives energy; give a real part of at least 0.", 0);
  }
  return std::abs(wall->z) < 1e-30 ? Material{Soft{}} : material;
}

std::string material_name(const Material& material) {
  return std::array{"soft", "hard", "an impedance", "penetrable"}[material.index()];
}

}  // namespace penumbra
