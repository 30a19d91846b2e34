// Each header that an application may include first starts with this file and ends with epilogue.hpp. Neither
// has an include guard, because the pairs nest.

#if __cplusplus <= 201703L
// A missing file stops the compiler at once, whereas #error would be followed by hundreds of other errors.
#include "Sensorloom applications need C++20. Compile with -std=c++20 or -std=gnu++20"
#endif

// Arduino defines these names as macros, which would break our headers and the standard library's.
#pragma push_macro("abs")
#undef abs
#pragma push_macro("bit")
#undef bit
#pragma push_macro("constrain")
#undef constrain
#pragma push_macro("degrees")
#undef degrees
#pragma push_macro("max")
#undef max
#pragma push_macro("min")
#undef min
#pragma push_macro("radians")
#undef radians
#pragma push_macro("round")
#undef round
#pragma push_macro("sq")
#undef sq
#pragma push_macro("word")
#undef word
