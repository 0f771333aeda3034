#include <algorithm>
#include <limits>

#include "convert.hpp"
#include "penumbra/solvers/describe.hpp"

namespace penumbra::bindings {
namespace {

/// The rows of wasm/src/packed/patches.ts.
Space read_patches(const val& packed) {
  const std::vector<std::string> names = read_texts(packed["names"]);
  Space space;
  for (Tape row(packed["rows"]); !row.at_end();) {
    space.push_back({.name = names.at(row.whole()),
                     .coordinate = row.whole<Coordinate>(),
                     .begin = row.number(),
                     .end = row.number(),
                     .anchor = row.number(),
                     .growth = row.number(),
                     .phase = row.whole<Phase>(),
                     .basis = row.whole<Basis>(),
                     .degree = row.whole(),
                     .window = {row.pair<Ramp>(), row.pair<Ramp>()},
                     .obstacle = row.whole(),
                     .edge = row.whole(),
                     .trace = row.whole<Trace>(),
                     .power = row.whole(),
                     .lead = row.whole(),
                     .source = row.whole()});
  }
  return space;
}

class RowWriter {
 public:
  template <class... Cells>
  void add(const std::string& name, Cells... cells) {
    rows_.push_back(name.empty() ? 0 : static_cast<double>(names_.size()));
    if (!name.empty()) names_.push_back(name);
    (rows_.push_back(static_cast<double>(cells)), ...);
  }

  val packed() const {
    return object({{"rows", float64_array(rows_)}, {"names", val::array(names_)}});
  }

 private:
  std::vector<double> rows_;
  std::vector<std::string> names_{""};
};

val write_patches(const Space& space) {
  RowWriter rows;
  for (const Patch& p : space) {
    const Window& w = p.window;
    rows.add(p.name, p.coordinate, p.begin, p.end, p.anchor, p.growth, p.phase, p.basis, p.degree,
             w.rise.width, w.rise.steepness, w.fall.width, w.fall.steepness, p.obstacle, p.edge,
             p.trace, p.power, p.lead, p.source);
  }
  return rows.packed();
}

val write_intervals(const Solution& solution) {
  RowWriter rows;
  for (const SupportInterval& i : support_intervals(solution)) {
    rows.add(i.name, i.from, i.to, i.degree, i.phase, i.obstacle, i.trace);
  }
  return rows.packed();
}

Current read_current(const val& current) {
  const auto kind = current["kind"].as<std::string>();
  if (kind == "circle") return CircleCurrent{};
  if (kind == "nodal") return NodalCurrent{read_complex_array(current)};
  return Expansion{read_patches(current["patches"]), read_complex_array(current)};
}

val write_current(const Current& current) {
  if (const auto* nodal = std::get_if<NodalCurrent>(&current)) {
    val result = complex_array(nodal->values);
    result.set("kind", val("nodal"));
    return result;
  }
  if (const auto* expansion = std::get_if<Expansion>(&current)) {
    val result = complex_array(expansion->coefficients);
    result.set("kind", val("expansion"));
    result.set("patches", write_patches(expansion->space));
    return result;
  }
  return object({{"kind", val("circle")}});
}

}  // namespace

val write_far_field(std::span<const Complex> field) {
  val result = complex_array(field);
  result.set("scatteringWidth", float64_array(column(field, scattering_width)));
  return result;
}

val write_bounded(double value) { return val(std::min(value, std::numeric_limits<double>::max())); }

val write_errors(const RelativeErrors& errors) {
  return object(
      {{"global", write_bounded(errors.global)}, {"shadow", write_bounded(errors.shadow)}});
}

Solution read_solution(const val& given) {
  Solution solution;
  solution.problem = read_problem(given["problem"]);
  solution.method = method_names.read(given["method"]);
  solution.dofs = given["dofs"].as<int>();
  const val estimate = given["errorEstimate"];
  solution.error_estimate = {estimate["global"].as<double>(), estimate["shadow"].as<double>()};
  solution.converged = given["converged"].as<bool>();
  solution.current = read_current(given["current"]);
  return solution;
}

val write_solution(const Solution& solution) {
  val result = object({{"settings", write_settings(solution.problem)},
                       {"method", method_names.write(solution.method)},
                       {"dofs", val(solution.dofs)},
                       {"errorEstimate", write_errors(solution.error_estimate)},
                       {"converged", val(solution.converged)},
                       {"warnings", val::array(solution.warnings)}});
  if (solution.condition_number) {
    result.set("conditionNumber", write_bounded(*solution.condition_number));
  }
  result.set("intervals", write_intervals(solution));
  result.set("current", write_current(solution.current));
  return result;
}

}  // namespace penumbra::bindings
