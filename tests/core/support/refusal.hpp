#pragma once

#include <functional>
#include <stdexcept>

#include "penumbra/error.hpp"

namespace penumbra::testing {

/// The `Error` that the work throws. The test fails if it throws none.
inline Error refusal(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    return error;
  }
  throw std::logic_error("expected a refusal");
}

}  // namespace penumbra::testing
