// Huxon's older include root.
#pragma once

#include <huxon/types.hpp>
