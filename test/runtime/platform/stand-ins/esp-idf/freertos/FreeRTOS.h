#pragma once
#include "../../wires.h"

typedef uint32_t TickType_t;
#define configTICK_RATE_HZ 100
#define portMAX_DELAY 0xFFFFFFFFu
