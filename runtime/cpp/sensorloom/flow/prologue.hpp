// Each header that an application may include first starts with this file and ends with epilogue.hpp. Neither
// has an include guard, because the pairs nest.

#if __cplusplus <= 201703L
// A missing file stops the compiler at once, whereas #error would be followed by hundreds of other errors.
#include "Sensorloom applications need C++20. Compile with -std=c++20 or -std=gnu++20"
#endif

#include <sensorloom/hide_macros.hpp>
