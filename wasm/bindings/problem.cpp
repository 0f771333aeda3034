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

double read_or(const val& value, double fallback) {
  return value.isUndefined() ? fallback : value.as<double>();
}

Source read_source(const val& source) {
  const val given = source["amplitude"];
  const Complex amplitude = given.isUndefined() || given.isNumber()
                                ? Complex(read_or(given, 1))
                                : Complex(given["re"].as<double>(), given["im"].as<double>());
  const std::vector<double> at = read_numbers(source["at"]);
  const auto type = source["type"].as<std::string>();
  if (type == "plane") return PlaneSource{read_or(source["incidenceDeg"], 0), amplitude};
  if (type == "point") return PointSource{{at[0], at[1]}, amplitude};
  return DipoleSource{{at[0], at[1]}, read_or(source["directionDeg"], 0), amplitude};
}

Ground read_ground(const val& ground) {
  const bool soft = ground["material"].as<std::string>() == "soft";
  return {soft ? Material(Soft{}) : Material(Hard{}), read_or(ground["y"], 0)};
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

Problem read_problem(const val& given) {
  Problem problem{.k = read_or(given["k"], 0), .incidence_deg = read_or(given["incidenceDeg"], 0)};
  read_geometry(given["geometry"], problem);
  const auto has = [&](const char* key) { return !given[key].isUndefined(); };
  if (has("frequency")) problem.frequency = given["frequency"].as<double>();
  if (has("speed")) problem.speed = given["speed"].as<double>();
  if (has("sources")) problem.sources = read_list(given["sources"], read_source);
  if (has("ground")) problem.ground = read_ground(given["ground"]);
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

val write_settings(const Problem& problem) {
  val result = object({{"method", method_names.write(problem.method)},
                       {"tolerance", val(problem.tolerance)},
                       {"intervals", val(problem.intervals)},
                       {"levels", val(problem.levels)},
                       {"parameters", write_parameters(problem.parameters)},
                       {"equation", equation_names.write(problem.equation)}});
  set_one_or_each(result, "degree", {problem.degrees.begin(), problem.degrees.end()});
  if (problem.quadrature) result.set("quadrature", quadrature_names.write(*problem.quadrature));
  return result;
}

void add_fit_warnings(const val& given, const Problem& problem,
                      std::vector<std::string>& warnings) {
  for (const val& note : emscripten::vecFromJSArray<val>(given["fitNotes"])) {
    std::vector<std::string> own = read_texts(note["warnings"]);
    OutlineFit fit;
    fit.max_distance = note["maxDistance"].as<double>();
    if (const auto warning = fit_distance_warning(fit, wavenumber(problem), problem.tolerance)) {
      own.push_back(*warning);
    }
    for (const std::string& text : own) warnings.push_back(note["label"].as<std::string>() + text);
  }
}

}  // namespace penumbra::bindings
