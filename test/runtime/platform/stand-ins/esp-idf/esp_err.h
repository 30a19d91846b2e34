#pragma once
#include "../wires.h"

typedef int esp_err_t;
/// Most errors are positive.
enum { ESP_OK, ESP_ERR_INVALID_ARG = 0x102, ESP_ERR_TIMEOUT = 0x107, ESP_ERR_INVALID_RESPONSE = 0x108 };
#define ESP_ERROR_CHECK(call) wires_require((call) == ESP_OK, #call)
