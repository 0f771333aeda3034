#pragma once

#include <stdexcept>
#include <string>
#include <utility>

namespace penumbra {

enum class ErrorCode { invalid_input, unsupported, too_large, internal };

/// The only exception that the library throws on purpose. Its message names the field, the value
/// and the remedy. Fields are spelled as in a problem file: "k", "shape.a", "parameters.xi".
class Error : public std::runtime_error {
 public:
  Error(ErrorCode code, std::string field, const std::string& message)
      : std::runtime_error(message), code_(code), field_(std::move(field)) {}

  ErrorCode code() const { return code_; }
  const std::string& field() const { return field_; }

 private:
  ErrorCode code_;
  std::string field_;
};

/// A number as messages show it, with at most `digits` significant digits.
std::string to_text(double value, int digits = 6);

}  // namespace penumbra
