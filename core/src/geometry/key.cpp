#include "geometry/key.hpp"

#include "geometry/plane.hpp"

namespace penumbra {

void Key::refuse(const std::string& fault, ErrorCode code, const ErrorDetails& details) const {
  throw Error(code, text, text + " " + fault, details);
}

void Key::refuse_at(Vec2 place, const std::string& fault) const {
  refuse(fault, ErrorCode::invalid_input, {.place = place});
}

void Key::refuse_value(double value, const std::string& rest, std::optional<double> limit,
                       ErrorCode code) const {
  refuse("is " + to_text(value) + rest, code, {value, limit});
}

void Key::check_count(std::size_t count, const std::string& things, std::size_t limit,
                      const std::string& rest) const {
  if (count <= limit) return;
  refuse("has " + std::to_string(count) + " " + things + ", and the limit is " +
             std::to_string(limit) + rest,
         ErrorCode::too_large, {count, limit});
}

void check_positive(const std::string& key, double value, const std::string& noun) {
  if (std::isfinite(value) && value > 0) return;
  Key{key}.refuse_value(value, "; give a finite " + noun + " greater than 0.");
}

void check_point(const Key& key, Vec2 point) {
  if (is_usable(point)) return;
  key.refuse("is " + point_text(point) + "; give finite coordinates, below 1e100.");
}

}  // namespace penumbra
