// Gives the application back the macros that hide_macros.hpp hid.

#pragma pop_macro("abs")
#pragma pop_macro("bit")
#pragma pop_macro("constrain")
#pragma pop_macro("degrees")
#pragma pop_macro("max")
#pragma pop_macro("min")
#pragma pop_macro("radians")
#pragma pop_macro("round")
#pragma pop_macro("sq")
#pragma pop_macro("word")
