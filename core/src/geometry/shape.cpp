#include "penumbra/geometry/shape.hpp"

#include <cmath>
#include <string>

#include "penumbra/error.hpp"

namespace penumbra {
namespace {

void check_length(const std::string& field, double value) {
  if (std::isfinite(value) && value > 0) return;
  throw Error(ErrorCode::invalid_input, field,
              field + " is " + to_text(value) + "; give a finite length greater than 0.");
}

}  // namespace

Shape circle(double radius) {
  check_length("shape.radius", radius);
  return ellipse(radius, radius);
}

Shape ellipse(double a, double b) {
  check_length("shape.a", a);
  check_length("shape.b", b);
  return {{{0, a}, {}}, {{}, {0, b}}};
}

Shape kite() { return {{{-0.65, 1, 0.65}, {}}, {{}, {0, 1.5}}}; }

}  // namespace penumbra
