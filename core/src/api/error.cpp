#include "penumbra/error.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>

#include "geometry/key.hpp"
#include "geometry/plane.hpp"

namespace penumbra {

Error::Error(ErrorCode code, std::string key, const std::string& message, ErrorDetails details)
    : std::runtime_error(message), code_(code), key_(std::move(key)), details_(std::move(details)) {
  for (const auto& step : path()) {
    if (const auto* name = std::get_if<std::string>(&step))
      field_ += (field_.empty() ? "" : ".") + *name;
  }
}

std::vector<std::variant<std::string, std::size_t>> Error::path() const {
  std::vector<std::variant<std::string, std::size_t>> steps;
  for (std::size_t from = 0, to = 0; from < key_.size(); from = to + 1) {
    to = std::min(key_.find_first_of(".[]", from), key_.size());
    if (to < key_.size() && key_[to] == ']') {
      steps.emplace_back(std::strtoul(&key_[from], nullptr, 10));
    } else if (to > from) {
      steps.emplace_back(key_.substr(from, to - from));
    }
  }
  return steps;
}

Error Error::within(const std::string& key, Vec2 origin, Vec2 map) const {
  ErrorDetails details = details_;
  if (details.place) details.place = origin + mapped(map, *details.place);
  return {code_, (Key{key} / key_).text, (Key{key} / what()).text, details};
}

std::string to_text(double value, int digits) {
  if (std::isnan(value)) return "NaN";
  if (std::isinf(value)) return value > 0 ? "Infinity" : "-Infinity";
  std::array<char, 40> text{};
  std::snprintf(text.data(), text.size(), "%.*g", digits, value);
  return text.data();
}

}  // namespace penumbra
