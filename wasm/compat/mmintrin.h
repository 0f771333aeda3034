// Emscripten has no MMX header, yet Eigen 3.4 includes one whenever SSE is on. Eigen then takes
// Clang's GCC 4.2 disguise at its word and applies workarounds that do not compile here.
#pragma once

#undef EIGEN_COMP_GNUC
#define EIGEN_COMP_GNUC 63
