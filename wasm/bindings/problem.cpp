#include "convert.hpp"

namespace penumbra::bindings {
namespace {

constexpr Names<Equation, 2> equation_names{{"cfie", "star"}};
constexpr Names<Quadrature, 2> quadrature_names{{"levin", "trapezoidal"}};

constexpr std::array<std::pair<const char*, std::optional<Sides> SpaceParameters::*>, 4> sides{
    {{"xi", &SpaceParameters::xi},
     {"xiPrime", &SpaceParameters::xi_prime},
     {"zeta", &SpaceParameters::zeta},
     {"zetaPrime", &SpaceParameters::zeta_prime}}};

FourierSeries read_series(const val& series) {
  return {read_numbers(series["cos"]), read_numbers(series["sin"])};
}

val write_series(const FourierSeries& series) {
  return object({{"cos", number_list(series.cos)}, {"sin", number_list(series.sin)}});
}

Shape read_shape(const val& shape) {
  const auto type = shape["type"].as<std::string>();
  if (type == "circle") {
    return shape["radius"].isUndefined() ? circle() : circle(shape["radius"].as<double>());
  }
  if (type == "ellipse") return ellipse(shape["a"].as<double>(), shape["b"].as<double>());
  if (type == "kite") return kite();
  return {read_series(shape["x"]), read_series(shape["y"])};
}

SpaceParameters read_parameters(const val& given) {
  SpaceParameters parameters;
  if (given.isUndefined()) return parameters;
  for (const auto& side : sides) {
    const std::vector<double> values = read_numbers(given[side.first]);
    if (!values.empty()) parameters.*side.second = Sides{values.front(), values.back()};
  }
  parameters.epsilon = read_numbers(given["epsilon"]);
  parameters.overlap = read_numbers(given["overlap"]);
  parameters.hat_shape = read_numbers(given["hatShape"]);
  return parameters;
}

void set_one_or_each(val& target, const char* key, const std::vector<double>& values) {
  if (!values.empty()) target.set(key, values.size() == 1 ? val(values[0]) : number_list(values));
}

val write_parameters(const SpaceParameters& parameters) {
  val result = val::object();
  for (const auto& side : sides) {
    if (const auto& pair = parameters.*side.second) result.set(side.first, number_list(*pair));
  }
  if (!parameters.epsilon.empty()) result.set("epsilon", number_list(parameters.epsilon));
  set_one_or_each(result, "overlap", parameters.overlap);
  set_one_or_each(result, "hatShape", parameters.hat_shape);
  return result;
}

}  // namespace

val write_curve(const Shape& shape) {
  return object(
      {{"type", val("fourier")}, {"x", write_series(shape.x)}, {"y", write_series(shape.y)}});
}

OutlineFit read_fit(const val& fit) {
  OutlineFit result;
  result.shape = read_shape(fit["curve"]);
  result.max_distance = fit["maxDistance"].as<double>();
  result.rms_distance = fit["rmsDistance"].as<double>();
  result.warnings = emscripten::vecFromJSArray<std::string>(fit["warnings"]);
  return result;
}

val write_fit(const OutlineFit& fit) {
  return object({{"curve", write_curve(fit.shape)},
                 {"maxDistance", val(fit.max_distance)},
                 {"rmsDistance", val(fit.rms_distance)},
                 {"warnings", val::array(fit.warnings)}});
}

Problem read_problem(const val& given) {
  Problem problem{.shape = read_shape(given["shape"]), .k = given["k"].as<double>()};
  const auto has = [&](const char* key) { return !given[key].isUndefined(); };
  if (has("incidenceDeg")) problem.incidence_deg = given["incidenceDeg"].as<double>();
  if (has("method")) problem.method = method_names.read(given["method"]);
  if (has("tolerance")) problem.tolerance = given["tolerance"].as<double>();
  if (has("intervals")) problem.intervals = given["intervals"].as<int>();
  if (has("levels")) problem.levels = given["levels"].as<int>();
  if (has("equation")) problem.equation = equation_names.read(given["equation"]);
  if (has("quadrature")) problem.quadrature = quadrature_names.read(given["quadrature"]);
  for (const double degree : read_numbers(given["degree"])) {
    problem.degrees.push_back(static_cast<int>(degree));
  }
  problem.parameters = read_parameters(given["parameters"]);
  return problem;
}

val write_problem(const Problem& problem) {
  val result = object({{"k", val(problem.k)},
                       {"incidenceDeg", val(problem.incidence_deg)},
                       {"method", method_names.write(problem.method)},
                       {"tolerance", val(problem.tolerance)},
                       {"intervals", val(problem.intervals)},
                       {"levels", val(problem.levels)},
                       {"parameters", write_parameters(problem.parameters)},
                       {"equation", equation_names.write(problem.equation)}});
  set_one_or_each(result, "degree", {problem.degrees.begin(), problem.degrees.end()});
  if (problem.quadrature) result.set("quadrature", quadrature_names.write(*problem.quadrature));
  return result;
}

}  // namespace penumbra::bindings
