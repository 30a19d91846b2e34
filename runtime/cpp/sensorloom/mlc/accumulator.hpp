// One feature of one signal, over windows that do not overlap. Each kind holds only the state that it needs.
#pragma once

#include "sensorloom/hide_macros.hpp"

#include <cstddef>
#include <cstdint>
#include <tuple>
#include <utility>

#include "sensorloom/mlc/half.hpp"

namespace sensorloom::mlc {

enum class Kind : std::uint8_t {
  mean,
  var,
  energy,
  p2p,
  min,
  max,
  crossings,
  pos_crossings,
  neg_crossings,
  peaks,
  pos_peaks,
  neg_peaks,
};

namespace detail {

struct Mean {
  Half sum;
  void add(Half x, Half) { sum = sum + x; }
  Half finish(std::uint16_t length) { return std::exchange(sum, {}) * reciprocal(length); }
};

struct Energy {
  Half sum;
  void add(Half x, Half) { sum = sum + x * x; }
  Half finish(std::uint16_t) { return std::exchange(sum, {}); }
};

struct Variance {
  Mean mean;
  Mean squares;
  void add(Half x, Half) {
    mean.add(x, {});
    squares.add(x * x, {});
  }
  Half finish(std::uint16_t length) {
    const Half centre = mean.finish(length);
    const Half variance = squares.finish(length) - centre * centre;
    return variance > Half() ? variance : Half();
  }
};

struct Minimum {
  Half lowest = Half::largest();
  void add(Half x, Half) { lowest = x < lowest ? x : lowest; }
  Half finish(std::uint16_t) { return std::exchange(lowest, Half::largest()); }
};

struct Maximum {
  Half highest = -Half::largest();
  void add(Half x, Half) { highest = x > highest ? x : highest; }
  Half finish(std::uint16_t) { return std::exchange(highest, -Half::largest()); }
};

struct PeakToPeak {
  Minimum minimum;
  Maximum maximum;
  void add(Half x, Half) {
    minimum.add(x, {});
    maximum.add(x, {});
  }
  Half finish(std::uint16_t length) { return maximum.finish(length) - minimum.finish(length); }
};

/// Crossings of the two lines that lie a threshold above and below the last window's mean.
template <bool Up, bool Down>
struct Crossings {
  Mean mean;
  Half level, last;
  std::uint16_t count = 0;
  void add(Half x, Half threshold) {
    mean.add(x, {});
    cross(level + threshold, x);
    cross(level - threshold, x);
    last = x;
  }
  void cross(Half line, Half x) {
    // The product decides, so a step too small to show in it does not count as a crossing.
    if ((last - line) * (x - line) < Half() && (x > line ? Up : Down)) ++count;
  }
  Half finish(std::uint16_t length) {
    level = mean.finish(length);
    return Half::whole(std::exchange(count, std::uint16_t{0}));
  }
};

template <bool Up, bool Down>
struct Peaks {
  Half before_last, last;
  std::uint16_t count = 0;
  void add(Half x, Half threshold) {
    const Half rise = last - before_last;
    const Half fall = last - x;
    if (Up && rise > threshold && fall >= threshold) ++count;
    if (Down && -rise >= threshold && -fall > threshold) ++count;
    before_last = std::exchange(last, x);
  }
  Half finish(std::uint16_t) { return Half::whole(std::exchange(count, std::uint16_t{0})); }
};

/// In the order of `Kind`.
template <template <class...> class List>
using AllAccumulators =
    List<Mean, Variance, Energy, PeakToPeak, Minimum, Maximum, Crossings<true, true>, Crossings<true, false>,
         Crossings<false, true>, Peaks<true, true>, Peaks<true, false>, Peaks<false, true>>;

}  // namespace detail

/// Has `add(sample, threshold)`, where only the counts use the threshold, and `finish(window_length)`.
template <Kind K>
using Accumulator = std::tuple_element_t<static_cast<std::size_t>(K), detail::AllAccumulators<std::tuple>>;

}  // namespace sensorloom::mlc

#include "sensorloom/restore_macros.hpp"
