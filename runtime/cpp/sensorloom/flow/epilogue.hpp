// Ends what prologue.hpp began.

#include <sensorloom/restore_macros.hpp>
