#pragma once
#include "../../wires.h"

struct device;
#define DEVICE_DT_GET(node) ((const struct device*)&wires)
static inline bool device_is_ready(const struct device* device) { return device != NULL; }
