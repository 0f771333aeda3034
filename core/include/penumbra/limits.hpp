#pragma once

#include <cstddef>

/// What the library accepts. Each limit is checked before any large allocation.
namespace penumbra::limits {

/// Range of k × perimeter / 2π, the number of wavelengths round the obstacle.
inline constexpr double min_wavelengths = 1e-3;
inline constexpr double max_wavelengths = 1e7;

inline constexpr int max_nystrom_unknowns = 7000;
inline constexpr int max_galerkin_unknowns = 2000;
inline constexpr int max_panel_unknowns = 600'000;
inline constexpr std::size_t max_obstacles = 5000;
inline constexpr std::size_t max_corners = 50'000;
inline constexpr std::size_t max_sources = 1000;
inline constexpr int max_degree = 40;
inline constexpr int max_harmonic = 512;
inline constexpr std::size_t max_outline_points = 100'000;
inline constexpr std::size_t max_evaluation_points = 4'194'304;

}  // namespace penumbra::limits
