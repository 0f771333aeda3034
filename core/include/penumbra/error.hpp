#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "penumbra/math/numbers.hpp"

namespace penumbra {

enum class ErrorCode { invalid_input, unsupported, too_large, internal };

/// What a program may need to know of a fault, in the user's units.
struct ErrorDetails {
  /// What the field holds, or a count such as the length of its list.
  std::optional<double> value{};
  /// The nearest value that is within the limit which this one has passed.
  std::optional<double> limit{};
  /// Where in the scene it is.
  std::optional<Vec2> place{};
  /// The key of a second input that has a part in it, or empty. Where the field holds no number,
  /// the value and the limit are this one's.
  std::string related{};
};

/// The only exception that the library throws on purpose. Its message names the field, the value
/// and the remedy.
class Error : public std::runtime_error {
 public:
  /// The key is spelled as in a problem file: "k", "shape.a", "obstacles[3].material".
  Error(ErrorCode code, std::string key, const std::string& message, ErrorDetails details = {});

  ErrorCode code() const { return code_; }
  const std::string& key() const { return key_; }
  /// The key without its indices.
  const std::string& field() const { return field_; }
  /// The key's names and indices in turn.
  std::vector<std::variant<std::string, std::size_t>> path() const;
  const ErrorDetails& details() const { return details_; }
  /// The same fault in a part that stands under `key`, and whose point z is at origin + map·z.
  Error within(const std::string& key, Vec2 origin = {}, Vec2 map = {1, 0}) const;

 private:
  ErrorCode code_;
  std::string key_;
  std::string field_;
  ErrorDetails details_;
};

/// A number as messages show it, with at most `digits` significant digits.
std::string to_text(double value, int digits = 6);

}  // namespace penumbra
