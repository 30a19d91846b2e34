// One driver of one part, in C or in C++, behind an interface that the bench can call.
#ifndef PARITY_SUBJECT_H
#define PARITY_SUBJECT_H

#include <sensorloom/bus.h>

#ifdef __cplusplus
extern "C" {
#endif

/// `call` makes the call of that name, prints what it gives, and returns its status. A configuration comes as
/// one code or number for each setting. A name that starts with "begin_" is resumed until it is done.
typedef struct subject {
  void (*attach)(const sensorloom_bus* bus, uint8_t address);
  int (*call)(const char* name, const double* numbers);
} subject;

void show_floats(const float* values, size_t count);
void show_count(bool is_valid, double value);
void show_number(int value);
/// The wait between two steps of a call that does not block.
void pause_for(uint32_t microseconds);

#ifdef __cplusplus
}
#endif

#endif
