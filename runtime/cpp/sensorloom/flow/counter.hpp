// A number that grows with each use. Every compiler has __COUNTER__, but Clang's -Wpedantic warns of it
// unless it is spelled in a system header, so it has this file to itself.
#pragma once

#if defined(__clang__) && __INCLUDE_LEVEL__ > 0
#pragma clang system_header
#endif

#define SENSORLOOM_COUNTER __COUNTER__
