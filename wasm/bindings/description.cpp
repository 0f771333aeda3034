#include "operation.hpp"
#include "penumbra/solvers/describe.hpp"
#include "penumbra/solvers/response.hpp"

namespace penumbra::bindings {
namespace {

val write_shadow_boundary(const ShadowBoundary& boundary) {
  return object({{"t", val(boundary.t)},
                 {"x", val(boundary.position.x)},
                 {"y", val(boundary.position.y)},
                 {"fockLength", val(boundary.fock_length)}});
}

val write_bounds(Vec2 lower, Vec2 upper) {
  return object({{"xMin", val(lower.x)},
                 {"xMax", val(upper.x)},
                 {"yMin", val(lower.y)},
                 {"yMax", val(upper.y)}});
}

val write_corner(const CornerPoint& corner) {
  return object({{"t", val(corner.t)},
                 {"x", val(corner.position.x)},
                 {"y", val(corner.position.y)},
                 {"angleDeg", val(corner.angle_deg)}});
}

val write_obstacle(const ObstacleDescription& facts) {
  val result = object({{"closed", val(facts.closed)},
                       {"reached", val(facts.reached)},
                       {"perimeter", val(facts.perimeter)},
                       {"bounds", write_bounds(facts.lower, facts.upper)},
                       {"anticlockwise", val(facts.anticlockwise)},
                       {"convex", val(facts.convex)},
                       {"corners", list(facts.corners, write_corner)},
                       {"outline", object({{"x", float64_array(column(facts.outline, &Vec2::x))},
                                           {"y", float64_array(column(facts.outline, &Vec2::y))},
                                           {"t", float64_array(facts.outline_t)}})}});
  if (facts.parent) result.set("parent", static_cast<int>(*facts.parent));
  return result;
}

val run_describe(const val& input, const Progress& /*progress*/) {
  const Problem problem = problem_of(input);
  const ProblemDescription facts = describe(problem);
  val result = object({{"k", val(facts.k)},
                       {"perimeter", val(facts.perimeter)},
                       {"wavelengths", val(facts.wavelengths)},
                       {"bounds", write_bounds(facts.lower, facts.upper)},
                       {"obstacles", list(facts.obstacles, write_obstacle)},
                       {"anticlockwise", val(facts.anticlockwise)},
                       {"convex", val(facts.convex)},
                       {"shadowBoundaries", list(facts.shadow_boundaries, write_shadow_boundary)},
                       {"simple", val(facts.simple)},
                       {"warnings", val::array(facts.warnings)}});
  if (problem.obstacles.empty() && problem.shape.vertices.empty()) {
    result.set("curve", write_curve(problem.shape));
  }
  return result;
}

val run_locate(const val& input, const Progress& /*progress*/) {
  const std::vector<int> found = locate(problem_of(input), points_of(input));
  return val(emscripten::typed_memory_view(found.size(), found.data())).call<val>("slice");
}

val run_incident_field(const val& input, const Progress& /*progress*/) {
  return complex_array(incident_field(problem_of(input), points_of(input)));
}

val run_boundary(const val& input, const Progress& /*progress*/) {
  using Sample = BoundarySample;
  const auto samples = sample_boundary(problem_of(input), parameters_of(input), obstacle_of(input));
  const auto each = [&](auto pick) { return float64_array(column(samples, pick)); };
  return object({{"x", each([](const Sample& s) { return s.position.x; })},
                 {"y", each([](const Sample& s) { return s.position.y; })},
                 {"normalX", each([](const Sample& s) { return s.normal.x; })},
                 {"normalY", each([](const Sample& s) { return s.normal.y; })},
                 {"arcLength", each(&Sample::arc_length)},
                 {"speed", each(&Sample::speed)},
                 {"curvature", each(&Sample::curvature)},
                 {"shadow", val::global("Uint8Array").new_(each(&Sample::shadow))}});
}

val run_physical_optics(const val& input, const Progress& /*progress*/) {
  return complex_array(physical_optics(problem_of(input), parameters_of(input), obstacle_of(input),
                                       trace_of(input)));
}

}  // namespace

EMSCRIPTEN_BINDINGS(description) {
  expose<run_describe>("describe");
  expose<run_locate>("locate");
  expose<run_incident_field>("incidentField");
  expose<run_boundary>("boundary");
  expose<run_physical_optics>("physicalOptics");
}

}  // namespace penumbra::bindings
