#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "geometry/outline.hpp"
#include "penumbra/solvers/problem.hpp"
#include "scene/illumination.hpp"
#include "scene/input_checks.hpp"
#include "scene/simple_scene.hpp"

namespace penumbra {

struct Medium {
  /// Normalised.
  Complex k;
  Complex density = 1;
  /// The identity, and then the reflection if the ground bounds it, as it always does medium 0.
  std::vector<Image> images{{}};
};

/// A material as the equation reads it.
struct Wall {
  /// Hard, impedance or penetrable.
  bool field_unknown = false;
  /// Soft or penetrable.
  bool current_unknown = true;
  /// Where only u is unknown, η = admittance · u. It is −ik/Z with the outer medium's k.
  Complex admittance{};
};

struct Body {
  Outline outline;
  Wall wall{};
  /// Media. There is one inside only if the body is penetrable and reached.
  std::size_t outside = 0;
  std::optional<std::size_t> inside{};
  /// False inside an opaque body.
  bool reached = true;
  /// For each edge: whether it lies along the ground, and so is no boundary.
  std::vector<bool> buried{};
  /// The innermost body that holds this one.
  std::optional<std::size_t> parent{};
  /// For messages: "obstacles[3]" or "the obstacle", and where the user gave its material.
  std::string name{};
  Key material{};
};

/// A user's incident field is `amplitude` times the illumination.
struct Lighting {
  Complex amplitude;
  Illumination illumination;
  /// In the user's order, as if each had the amplitude 1.
  std::vector<Emitter> given;
};

/// Any problem, checked, in a frame where the outlines' lengths add up to 2π about the origin. For
/// one Fourier obstacle that is the frame of its `Curve`. Copies share their geometry.
class Scene {
 public:
  /// Throws for all bad input that concerns obstacles, materials, sources, the ground or k.
  explicit Scene(const Problem& problem);

  const Frame& frame() const { return shared_->frame; }
  /// Of medium 0.
  double k() const { return shared_->media.front().k.real(); }
  double user_k() const { return shared_->user_k; }
  /// A user's field is this times the normalised one. It is the strongest source's amplitude, and
  /// for a plane wave also its phase at the centre, so that a lone one is e^{ikα·x}.
  Complex amplitude() const { return lighting_.amplitude; }
  /// One for each of the user's obstacles, in order.
  const std::vector<Body>& bodies() const { return shared_->bodies; }
  /// Medium 0 is the outermost.
  const std::vector<Medium>& media() const { return shared_->media; }
  const std::optional<Mirror>& ground() const { return shared_->ground; }
  const Illumination& illumination() const { return lighting_.illumination; }
  const std::vector<Emitter>& sources() const { return illumination().sources(); }
  int source_count() const { return static_cast<int>(sources().size()); }
  const std::vector<Emitter>& given_sources() const { return lighting_.given; }
  /// Points that are nearer than this touch.
  double touch() const { return shared_->touch; }
  /// About obstacles that are left out, and doubtful media.
  const std::vector<std::string>& warnings() const { return shared_->warnings; }

  /// The same geometry, lit by one unit plane wave. Throws for a wave from under the ground.
  Scene lit_from(double incidence_deg) const;
  /// The same, lit by these alone, at their k.
  Scene lit_by(const std::vector<Emitter>& sources) const;

  /// "shape" or "obstacles", as the user gave them.
  const Key& shapes_key() const { return shared_->shapes_key; }
  /// Throws `too_large` for the user's k or frequency, and names the largest that works.
  [[noreturn]] void refuse_wavenumber(const std::string& reason, double largest_k,
                                      const std::string& alternative = "") const;

  /// Null unless this is one soft Fourier obstacle, however placed, in one plane wave, with no
  /// ground.
  const SimpleScene* simple() const { return simple_.get(); }
  /// Why `simple` is null, for messages: "its material is hard", "it has 3 obstacles", …
  std::string why_not_simple() const;

  /// Along the outline to the body's nearest corner or end. Infinite if it has none.
  double corner_distance(std::size_t body, const Place& place) const {
    return bodies()[body].outline.corner_distance(place);
  }

 private:
  /// All that does not depend on the sources.
  struct Setting {
    Frame frame;
    double user_k = 0;
    std::optional<double> frequency;
    Key shapes_key;
    double touch = 0;
    std::vector<Body> bodies;
    std::vector<Medium> media;
    std::optional<Mirror> ground;
    std::vector<std::string> warnings;
    /// Null unless a plane wave would make the scene simple, and then the reason is empty.
    std::shared_ptr<const Curve> simple_curve;
    std::string why_not_simple;
  };

  static Setting setting_of(const Problem& problem);
  void light(Lighting lighting);

  std::shared_ptr<const Setting> shared_;
  Lighting lighting_;
  std::shared_ptr<const SimpleScene> simple_;
};

}  // namespace penumbra
