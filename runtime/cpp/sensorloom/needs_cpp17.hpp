#pragma once

#if __cplusplus < 201703L && !(defined(_MSVC_LANG) && _MSVC_LANG >= 201703L)
// A missing file stops the compiler at once, whereas #error would be followed by hundreds of other errors.
#include "The C++ drivers of Sensorloom need C++17. Compile with -std=c++17, or include the C header of the part"
#endif
