// The honesty sweep: solves seeded random scenes and judges each result.

#include <algorithm>
#include <array>
#include <cstdio>
#include <ctime>
#include <stdexcept>

#include "judges.hpp"
#include "methods/creeping/convex.hpp"
#include "penumbra/solvers/solve.hpp"
#include "resonant_scene.hpp"

namespace penumbra::sweep {
namespace {

struct SizeClass {
  std::string name;
  RandomScene (*scene)(unsigned seed, double least_wavelengths, double most_wavelengths);
  double least_wavelengths;
  double most_wavelengths;
  unsigned scenes;
  /// The share of solves at the default tolerance that must converge by the class's own method.
  double least_converged = 0.98;

  bool is_convex() const { return scene == random_convex_scene; }
};

constexpr const char* usage = R"(Usage: npm run sweep -- [CLASS] [FIRST[-LAST]]
  quick      28 scenes of 0.01 to 10 wavelengths
  small      1300 scenes of 0.001 to 300 wavelengths (the default)
  large      50 scenes of 300 to 3000 wavelengths
  resonance  360 scenes on sharp peaks and their flanks
  metal      60 metals with corners
and, for the method creeping:
  convex     300 convex obstacles of 20 to 3000 wavelengths
  huge       100 convex obstacles of 1e4 to 1e6 wavelengths
Seeds count from 1. One seed alone also prints its problem file.
)";

/// Fields, and the identities among them, are held to this many tolerances.
constexpr double field_allowance = 10;
/// A solve must converge if its tolerance is above this many times Q.
constexpr double promised_rounding = 1e-11;
/// At a resonance, a reference that is any looser could lack the same mode.
constexpr double resonant_reference = 1e-10;

double processor_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

struct Tally {
  int scenes = 0;
  int failures = 0;
  /// Converged, and compared with a reference that is within a third of the tolerance.
  int judged = 0;
  /// Of those, the ones that `auto` left to another method than the class's own.
  int fell_back = 0;
  /// Converged, but with a worse reference, which leaves the judging to the identities.
  int weak_references = 0;
  int unconverged = 0;
  /// At the default tolerance.
  int tried = 0;
  int converged = 0;
  /// Among converged results, over the tolerance.
  double worst_error = 0;
  double worst_field_error = 0;
  /// Over its own bound.
  double worst_reading = 0;
  /// Over the error, where the reference is good enough to know that.
  double least_estimate = INFINITY;
};

/// Prints the findings, and returns what is wrong with the solution.
std::string verdict(const Solution& solution, const Findings& findings, bool fell_back,
                    Tally& tally) {
  const double tolerance = solution.problem.tolerance;
  const double error = findings.boundary.worst();
  const double estimate = solution.error_estimate.worst();
  std::printf(" estimate %.1e error %.1e/%.1e", estimate, findings.boundary.global,
              findings.boundary.shadow);
  std::string faults = error > tolerance ? " MISSED:boundary" : "";
  double field_error = 0;
  using Named = std::pair<const char*, std::optional<double>>;
  for (const auto& [name, value] :
       {Named{"far", findings.far_field}, Named{"near", findings.near_field},
        Named{"hidden", findings.hidden_source}, Named{"energy", findings.energy},
        Named{"reciprocity", findings.reciprocity}}) {
    if (!value) continue;
    std::printf(" %s %.0e", name, *value);
    field_error = std::max(field_error, *value);
    if (*value > field_allowance * tolerance) faults += std::string(" MISSED:") + name;
  }
  std::printf(" reading %.0e", findings.reading);
  if (findings.reading > 1) faults += " MISSED:reading";
  tally.worst_reading = std::max(tally.worst_reading, findings.reading);
  if (findings.reference_error > tolerance / 3) {
    std::printf(" (weak reference, %.0e)", findings.reference_error);
    ++tally.weak_references;
  } else {
    ++tally.judged;
    tally.fell_back += fell_back ? 1 : 0;
  }
  if (error > 3 * findings.reference_error) {
    tally.least_estimate = std::min(tally.least_estimate, estimate / error);
  }
  tally.worst_error = std::max(tally.worst_error, error / tolerance);
  tally.worst_field_error = std::max(tally.worst_field_error, field_error / tolerance);
  return faults;
}

/// What is wrong with a solve that says that it has missed its tolerance.
std::string excuse(const Solution& solution, double quality) {
  if (solution.warnings.empty()) return " NO WARNING";
  const std::string& warning = solution.warnings.back();
  std::printf(" estimate %.1e NOT CONVERGED: %s", solution.error_estimate.worst(), warning.c_str());
  if (quality == 0) return "";
  if (quality * promised_rounding < solution.problem.tolerance) return " GAVE UP";
  return warning.find("resonance") == std::string::npos ? " WRONG CAUSE" : "";
}

void try_scene(const SizeClass& size, unsigned seed, bool show, Tally& tally) {
  const RandomScene scene = size.scene(seed, size.least_wavelengths, size.most_wavelengths);
  Problem problem = scene.problem.value;
  // Below this, `auto` may find `panels` the quicker, which would leave nothing to judge.
  const bool forced =
      size.is_convex() && scene.wavelengths < 300 && !why_not_convex(Scene(problem));
  if (forced || size.name == "huge") problem.method = Method::creeping;
  if (show) std::printf("%s\n", scene.problem.json.c_str());
  std::printf("%s %-4u %-12s %8.3g wavelengths to %.0e:", size.name.c_str(), seed,
              scene.family.c_str(), scene.wavelengths, problem.tolerance);
  if (scene.quality > 0) std::printf(" Q %.0e", scene.quality);
  std::fflush(stdout);
  const bool counts = problem.tolerance == Problem{}.tolerance &&
                      scene.quality * promised_rounding < problem.tolerance &&
                      (!size.is_convex() || scene.wavelengths >= 300);
  ++tally.scenes;
  tally.tried += counts ? 1 : 0;
  std::string faults;
  try {
    const double start = processor_seconds();
    const Solution solution = solve(problem);
    std::printf(" %6d unknowns %6.2f s", solution.dofs, processor_seconds() - start);
    std::fflush(stdout);
    const bool fell_back = size.is_convex() && solution.method != Method::creeping;
    if (fell_back) std::printf(" NOT BY CREEPING");
    if (solution.converged) {
      tally.converged += counts && !fell_back ? 1 : 0;
      const bool with_reciprocity = size.name != "large" && !size.is_convex();
      const Findings findings =
          size.name == "huge"
              ? judge_at_any_wavenumber(solution, seed)
              : judge(solution, seed, with_reciprocity, scene.quality > 0 ? resonant_reference : 1);
      faults = verdict(solution, findings, fell_back, tally);
    } else {
      ++tally.unconverged;
      faults = excuse(solution, scene.quality);
    }
  } catch (const std::exception& error) {
    // A wall that guides a surface wave is rightly refused.
    const bool refused = size.name == "huge" && why_not_convex(Scene(problem));
    if (refused) std::printf(" REFUSED: %s", error.what());
    if (!refused) faults = std::string(" THREW: ") + error.what();
  }
  tally.failures += faults.empty() ? 0 : 1;
  std::printf("%s\n", faults.c_str());
}

/// Whether every judge notices boundary values that are out by a part in 10⁴.
bool judges_can_fail() {
  Solution spoilt = solve({.shape = polygon({{0, 0}, {2, 0}, {0.5, 1}}),
                           .k = 2,
                           .method = Method::panels,
                           .material = Impedance{2},
                           .sources = {PlaneSource{30}}});
  for (Complex& value : std::get<Expansion>(spoilt.current).coefficients) value *= 1 + 1e-4;
  const Findings found = judge(spoilt, 1, true);
  return std::abs(found.boundary.global - 1e-4) < 1e-6 &&
         std::abs(found.boundary.shadow - 1e-4) < 1e-6 &&
         std::min({found.far_field, found.near_field, found.hidden_source.value_or(0),
                   found.energy.value_or(0), found.reciprocity.value_or(0)}) > 2e-6;
}

int run(std::span<char*> arguments) {
  const std::array<SizeClass, 7> classes{{{"quick", random_scene, 0.01, 10, 28},
                                          {"small", random_scene, 1e-3, 300, 1300},
                                          {"large", random_scene, 300, 3000, 50},
                                          {"resonance", resonant_scene, 7, 35, 360},
                                          {"metal", random_metal_scene, 0.1, 20, 60, 0.9},
                                          {"convex", random_convex_scene, 20, 3000, 300, 0.9},
                                          {"huge", random_convex_scene, 1e4, 1e6, 100, 0.95}}};
  SizeClass size = classes[1];
  unsigned first = 1;
  unsigned last = 0;
  for (const char* argument : arguments) {
    const auto named = [&](const SizeClass& other) { return other.name == argument; };
    if (const auto* found = std::find_if(classes.begin(), classes.end(), named);
        found != classes.end()) {
      size = *found;
      continue;
    }
    char rest = 0;
    const int read = std::sscanf(argument, "%u-%u%c", &first, &last, &rest);
    if (read == 1 && std::to_string(first) == argument) last = first;
    if (read == 3 || first == 0 || last < first) {
      std::fputs(usage, stderr);
      return 2;
    }
  }
  if (last == 0) last = size.scenes;

  if (!judges_can_fail()) throw std::logic_error("A judge overlooks a spoilt solution.");
  Tally tally;
  for (unsigned seed = first; seed <= last; ++seed) try_scene(size, seed, first == last, tally);
  std::printf(
      "\n%d scenes in %.0f s of processor time; %d failed. At 1e-6, %d of %d converged.\n"
      "%d were judged, %d of them after a fall-back; %d had a weak reference; %d did not "
      "converge.\n"
      "Worst error over tolerance: %.2g on the boundary, %.2g in fields and identities.\n"
      "Least estimate over error: %.2g. Worst error of a reading over its bound: %.2g.\n"
      "To repeat a line and see its problem file: npm run sweep -- %s SEED\n",
      tally.scenes, processor_seconds(), tally.failures, tally.converged, tally.tried, tally.judged,
      tally.fell_back, tally.weak_references, tally.unconverged, tally.worst_error,
      tally.worst_field_error, tally.least_estimate, tally.worst_reading, size.name.c_str());
  return tally.failures == 0 && tally.converged >= size.least_converged * tally.tried ? 0 : 1;
}

}  // namespace
}  // namespace penumbra::sweep

int main(int count, char** arguments) {
  try {
    return penumbra::sweep::run(std::span(arguments, count).subspan(1));
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
