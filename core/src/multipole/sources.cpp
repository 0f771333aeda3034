#include "multipole/sources.hpp"

namespace penumbra::multipole {

Strengths::Strengths(std::span<const Vec2> directions, std::span<const Complex> charges,
                     std::span<const Complex> dipoles, std::span<const std::uint32_t> order,
                     Complex factor)
    : charges_(charges.size()), x_(dipoles.size()), y_(dipoles.size()) {
  const auto index = [&](std::size_t i) { return order.empty() ? i : order[i]; };
  for (std::size_t i = 0; i < charges.size(); ++i) charges_[i] = factor * charges[index(i)];
  for (std::size_t i = 0; i < dipoles.size(); ++i) {
    const Complex dipole = factor * dipoles[index(i)];
    x_[i] = directions[index(i)].x * dipole;
    y_[i] = directions[index(i)].y * dipole;
  }
}

}  // namespace penumbra::multipole
