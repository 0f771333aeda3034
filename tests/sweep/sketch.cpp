#include "sketch.hpp"

#include <algorithm>

namespace penumbra::sweep {

void Sketch::add(const Written<Shape>& shape, const Material& material, Vec2 at, double rotate_deg,
                 double scale) {
  problem.obstacles.push_back({shape.value, material, at, rotate_deg, scale});
  obstacles_ += std::string(obstacles_.empty() ? "" : ",") + R"({"shape":)" + shape.json +
                R"(,"material":)" + json(material) + R"(,"at":)" + json(at) + R"(,"rotateDeg":)" +
                json(rotate_deg) + R"(,"scale":)" + json(scale) + "}";
}

double Sketch::densest() const {
  double index = 1;
  for (const Obstacle& obstacle : problem.obstacles) {
    const Material material = obstacle.material.value_or(Soft{});
    if (const auto* medium = std::get_if<Penetrable>(&material))
      index = std::max(index, std::abs(medium->index));
  }
  return index;
}

Written<Problem> Sketch::written() const {
  std::string text = R"({"obstacles":[)" + obstacles_ + R"(],"sources":)" + json(problem.sources);
  if (const auto& ground = problem.ground) {
    text +=
        R"(,"ground":{"material":)" + json(ground->material) + R"(,"y":)" + json(ground->y) + "}";
  }
  if (problem.method == Method::panels) text += R"(,"method":"panels")";
  if (problem.method == Method::nystrom) text += R"(,"method":"nystrom")";
  return {problem,
          text + R"(,"k":)" + json(problem.k) + R"(,"tolerance":)" + json(problem.tolerance) + "}"};
}

}  // namespace penumbra::sweep
