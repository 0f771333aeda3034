#pragma once

#include <optional>
#include <string>

#include "geometry/curve.hpp"
#include "penumbra/error.hpp"

namespace penumbra {

/// A key of a problem file as a message spells it, such as "obstacles[3].shape". An error's field
/// is the same without the index.
struct Key {
  std::string text;

  static Key element(const std::string& list, std::size_t index) {
    return {list + "[" + std::to_string(index) + "]"};
  }
  Key operator/(const std::string& member) const {
    return {text.empty() ? member : text + "." + member};
  }
  std::string field() const;
  /// The message is the key, a space and `fault`.
  [[noreturn]] void refuse(const std::string& fault, ErrorCode code = ErrorCode::invalid_input,
                           const ErrorDetails& details = {}) const;
};

/// "2", or "2 − 0.5i".
std::string complex_text(Complex z);

/// `noun` is what the remedy asks for.
void check_positive(const std::string& key, double value, const std::string& noun);
void check_angle(const Key& key, double degrees);
void check_point(const Key& key, Vec2 point);
void check_finite(const Key& key, Complex value);

/// k in the frame. Past the limits it throws: for "frequency" if there is a `speed`, else for "k".
double wavelengths_round(const Frame& frame, double k, std::optional<double> speed = std::nullopt);

}  // namespace penumbra
