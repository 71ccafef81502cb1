// `density_at`, the gradient and value of the approximate density, from a grid or from the atoms.

#ifdef GRIDDED
#include "hybrid/density_grid.glsl"
#else
#include "hybrid/density_summed.glsl"
#endif
