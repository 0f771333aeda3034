#pragma once

#include <optional>
#include <string>

#include "penumbra/error.hpp"

namespace penumbra {

/// A key of a problem file as a message spells it, such as "obstacles[3].shape".
struct Key {
  std::string text;

  static Key element(const std::string& list, std::size_t index) {
    return {list + "[" + std::to_string(index) + "]"};
  }
  Key operator/(const std::string& member) const {
    return {text.empty() ? member : text + "." + member};
  }
  /// The message is the key, a space and `fault`.
  [[noreturn]] void refuse(const std::string& fault, ErrorCode code = ErrorCode::invalid_input,
                           const ErrorDetails& details = {}) const;
  [[noreturn]] void refuse_at(Vec2 place, const std::string& fault) const;
  /// The message is the key, "is", the value and `rest`.
  [[noreturn]] void refuse_value(double value, const std::string& rest,
                                 std::optional<double> limit = {},
                                 ErrorCode code = ErrorCode::invalid_input) const;
  /// The message says that it has `count` of `things`, and ends with the limit and `rest`.
  void check_count(std::size_t count, const std::string& things, std::size_t limit,
                   const std::string& rest) const;
};

/// `noun` is what the remedy asks for.
void check_positive(const std::string& key, double value, const std::string& noun);
void check_point(const Key& key, Vec2 point);

}  // namespace penumbra
