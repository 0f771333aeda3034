#pragma once

#include <random>
#include <vector>

#include "penumbra/math/numbers.hpp"

namespace penumbra::testing {

/// Seeded values with both parts in (−1, 1).
inline std::vector<Complex> noise(std::size_t count, unsigned seed) {
  std::mt19937 generator(seed);
  std::uniform_real_distribution<double> uniform(-1, 1);
  std::vector<Complex> values(count);
  for (Complex& value : values) value = {uniform(generator), uniform(generator)};
  return values;
}

}  // namespace penumbra::testing
