// What generated drivers need from the compiler. Nothing here is meant to be used by a program.
#ifndef SENSORLOOM_COMPILER_H
#define SENSORLOOM_COMPILER_H

/// The version of generated parts that these headers support.
#define SENSORLOOM_PART_FORMAT 2

// In C++, the files of a program share one copy of each function.
#if defined(__cplusplus)
#define SENSORLOOM_FUNCTION inline
#elif defined(__GNUC__)
#define SENSORLOOM_FUNCTION __attribute__((unused)) static inline
#else
#define SENSORLOOM_FUNCTION static inline
#endif

// For a function that is shorter than a call of it, or that has one caller.
#if defined(__GNUC__) && defined(__OPTIMIZE__)
#define SENSORLOOM_INLINE __attribute__((always_inline)) SENSORLOOM_FUNCTION
#else
#define SENSORLOOM_INLINE SENSORLOOM_FUNCTION
#endif

// For a struct that is copied whole, so that the copy goes word by word.
#if defined(__GNUC__) && !defined(__AVR__)
#define SENSORLOOM_WORD_ALIGNED __attribute__((aligned(4)))
#else
#define SENSORLOOM_WORD_ALIGNED
#endif

// For arithmetic, which C++ applications also use while they are compiled.
#if defined(__cplusplus) && __cplusplus >= 201703L
#define SENSORLOOM_PURE constexpr
#else
#define SENSORLOOM_PURE SENSORLOOM_FUNCTION
#endif

#endif
