#include "support/reference.hpp"

#include <algorithm>
#include <filesystem>
#include <limits>
#include <stdexcept>

#define BOOST_BIND_GLOBAL_PLACEHOLDERS
#include <boost/property_tree/json_parser.hpp>

namespace penumbra::testing {
namespace {

using Json = boost::property_tree::ptree;

std::filesystem::path folder() { return std::filesystem::path(PENUMBRA_TEST_DATA) / "reference"; }

std::vector<double> numbers(const Json& json, const std::string& path) {
  std::vector<double> values;
  for (const auto& item : json.get_child(path)) values.push_back(std::stod(item.second.data()));
  return values;
}

template <class Pair>
std::vector<Pair> pairs(const Json& json, const std::string& first, const std::string& second) {
  const std::vector<double> a = numbers(json, first);
  const std::vector<double> b = numbers(json, second);
  std::vector<Pair> values(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) values[i] = Pair{a[i], b.at(i)};
  return values;
}

Shape read_shape(const Json& json) {
  const auto type = json.get<std::string>("type");
  if (type == "circle") return circle(json.get<double>("radius"));
  if (type == "ellipse") return ellipse(json.get<double>("a"), json.get<double>("b"));
  if (type == "kite") return kite();
  if (type == "polygon" || type == "polyline") {
    std::vector<Vec2> points;
    for (const auto& point : json.get_child("points")) {
      const std::vector<double> at = numbers(point.second, "");
      points.push_back({at.at(0), at.at(1)});
    }
    return type == "polygon" ? polygon(points) : polyline(points);
  }
  throw std::runtime_error("a reference file has the unknown shape " + type);
}

Material read_material(const Json& json) {
  if (json.data() == "hard") return Hard{};
  if (json.count("index") > 0) return Penetrable{json.get<double>("index")};
  return Impedance{{json.get<double>("impedance.re"), json.get<double>("impedance.im")}};
}

}  // namespace

Reference load_reference(const std::string& name) {
  Json json;
  boost::property_tree::read_json((folder() / (name + ".json")).string(), json);
  Reference reference;
  reference.problem.shape = read_shape(json.get_child("problem.shape"));
  reference.problem.k = json.get<double>("problem.k");
  reference.problem.incidence_deg = json.get("problem.incidenceDeg", 0.0);
  if (const auto material = json.get_child_optional("problem.material")) {
    reference.problem.material = read_material(*material);
  }
  if (const auto sources = json.get_child_optional("problem.sources")) {
    for (const auto& source : *sources) {
      const std::vector<double> at = numbers(source.second, "at");
      reference.problem.sources.emplace_back(PointSource{{at.at(0), at.at(1)}});
    }
  }
  if (const auto wall =
          json.get_child_optional(json.count("current") > 0 ? "current" : "surface")) {
    if (wall->get("of", "") == "surfaceField") reference.trace = Trace::field;
    reference.t = numbers(*wall, "t");
    reference.weight = numbers(*wall, "weight");
    for (const double flag : numbers(*wall, "shadow")) reference.shadow.push_back(flag != 0);
    reference.current = pairs<Complex>(*wall, "re", "im");
  }
  reference.angles_deg = numbers(json, "farField.anglesDeg");
  reference.far_field = pairs<Complex>(json, "farField.re", "farField.im");
  reference.points = pairs<Vec2>(json, "nearField.x", "nearField.y");
  reference.near_field = pairs<Complex>(json, "nearField.re", "nearField.im");
  return reference;
}

std::vector<Complex> disc_modes() {
  Json json;
  boost::property_tree::read_json((folder() / "../scenes/modes-disc.json").string(), json);
  std::vector<Complex> poles;
  for (const auto& mode : json.get_child("found"))
    poles.emplace_back(mode.second.get<double>("k.re"), mode.second.get<double>("k.im"));
  return poles;
}

std::vector<std::string> reference_names(const std::string& prefix) {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(folder())) {
    const std::string name = entry.path().stem().string();
    if (entry.path().extension() == ".json" && name.starts_with(prefix)) names.push_back(name);
  }
  if (names.empty()) throw std::runtime_error("no reference file begins with " + prefix);
  std::sort(names.begin(), names.end());
  return names;
}

RelativeErrors errors_against(const Reference& reference, std::span<const Complex> current) {
  if (current.size() != reference.t.size()) throw std::runtime_error("one value for each t");
  RelativeErrors error;
  RelativeErrors size;
  for (std::size_t i = 0; i < current.size(); ++i) {
    const double difference = reference.weight[i] * std::norm(current[i] - reference.current[i]);
    const double value = reference.weight[i] * std::norm(reference.current[i]);
    error.global += difference;
    size.global += value;
    error.shadow += reference.shadow[i] ? difference : 0;
    size.shadow += reference.shadow[i] ? value : 0;
  }
  return {std::sqrt(error.global / size.global), std::sqrt(error.shadow / size.shadow)};
}

RelativeErrors errors_against(const Reference& reference, const Current& current) {
  const SimpleScene scene = reference.scene();
  const Frame& frame = scene.curve().frame();
  std::vector<double> t = reference.t;
  for (double& value : t) value = frame.parameter(value);
  std::vector<Complex> values = evaluate(scene, current, t);
  const Complex at_centre =
      frame.wave_at_centre(reference.problem.k, reference.problem.incidence_deg);
  for (Complex& value : values) value *= at_centre / frame.scale;
  return errors_against(reference, values);
}

double max_difference(std::span<const Complex> a, std::span<const Complex> b) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  if (a.size() != b.size()) return infinity;
  double largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const double difference = std::abs(a[i] - b[i]);
    if (std::isnan(difference)) return infinity;
    largest = std::max(largest, difference);
  }
  return largest;
}

double max_modulus(std::span<const Complex> values) {
  return max_difference(values, std::vector<Complex>(values.size()));
}

}  // namespace penumbra::testing
