// Huxon's older include root.
#pragma once

#include <huxon/simulation/data_loader.hpp>
