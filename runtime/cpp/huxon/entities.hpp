// Sensors, channels and processing nodes come with the language.
#pragma once

#include <huxon/lang.hpp>
