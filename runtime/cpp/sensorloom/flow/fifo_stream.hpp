// Makes evenly timed rows of a FIFO's words. runtime/typescript has the same rules, in flow/fifo-stream.ts.
#pragma once

#include <cstddef>
#include <cstdint>
#include <sensorloom/description.hpp>

namespace sensorloom::flow::detail {

/// Periods are in sixteenths of a microsecond, which keeps 64-bit floats out of the firmware.
inline constexpr std::uint32_t sixteenths_per_us = 16;

/// `used` says which of the part's sources the application reads.
template <class Part, const auto& used>
class FifoStream {
  using Sample = typename Part::Sample;
  /// One bit for each source.
  using Sources = std::uint32_t;

 public:
  static constexpr std::size_t max_sources = 32;

  FifoStream() = default;

  FifoStream(const typename Part::Configuration& config, float rate, std::uint32_t period_sixteenths,
             std::uint64_t now_us)
      : last_sixteenths_(now_us * sixteenths_per_us),
        period_sixteenths_(period_sixteenths),
        spacing_(period_sixteenths) {
    const auto rates = Part::Fifo::word_rates(Part::Fifo::streaming(config));
    float word_rate = 0;
    for (std::size_t tag = 0; tag < rates.size(); ++tag) {
      word_rate += rates[tag];
      if (rates[tag] > 0) batched_ |= Part::Fifo::word_sources[tag] & used_bits;
      if (rates[tag] >= rate && rate > 0) fastest_ |= Part::Fifo::word_sources[tag] & used_bits;
    }
    awaited_ = batched_;
    const float span_us = is_possible() ? Part::Fifo::depth * 1e6f / word_rate : 0;
    span_us_ = static_cast<std::uint32_t>(span_us < 1e9f ? span_us : 1e9f);
    for (const auto& source : Part::sources) held_.*source.value = sensorloom::detail::nan;
  }

  /// Whether the FIFO can take every sample of the fastest source in use.
  bool is_possible() const { return fastest_ != 0; }

  /// Whether some source in use is not in the FIFO, and has to be read from its registers.
  bool has_unbatched() const { return batched_ != used_bits; }

  /// The time between two drains: a period, but no less than 2 ms if the FIFO has room for that.
  std::uint32_t interval_us() const {
    const std::uint32_t least_us = span_us_ / 4 < 2000 ? span_us_ / 4 : 2000;
    return period_sixteenths_ / sixteenths_per_us > least_us ? period_sixteenths_ / sixteenths_per_us
                                                             : least_us;
  }

  void hold(const Sample& sample) {
    for (std::size_t i = 0; i < Part::sources.size(); ++i) {
      if (!(batched_ >> i & 1)) held_.*Part::sources[i].value = sample.*Part::sources[i].value;
    }
  }

  /// Words were lost, so those that are left are as old as a full FIFO is long.
  void skip_to(std::uint64_t now_us) {
    if (now_us * sixteenths_per_us > last_sixteenths_ + std::uint64_t{span_us_} * sixteenths_per_us)
      last_sixteenths_ = (now_us - span_us_) * sixteenths_per_us;
  }

  /// Whether the word completes a row.
  bool take(const Sample& word) {
    for (std::size_t i = 0; i < Part::sources.size(); ++i) {
      const float value = word.*Part::sources[i].value;
      if (value != value) continue;
      held_.*Part::sources[i].value = value;
      awaited_ &= ~(Sources{1} << i);
    }
    if (awaited_ != 0) return false;
    awaited_ = fastest_;
    last_sixteenths_ += spacing_;
    return true;
  }

  const Sample& row() const { return held_; }
  std::uint64_t row_us() const { return last_sixteenths_ / sixteenths_per_us; }

  /// The chip's clock is not the host's. The spacing leans by up to a sixteenth to keep the two together.
  void follow(std::uint64_t now_us) {
    const std::int64_t period = period_sixteenths_;
    const auto lag = static_cast<std::int64_t>(now_us * sixteenths_per_us - last_sixteenths_);
    const std::int64_t error = lag - within(lag, -period, 2 * period);
    spacing_ = static_cast<std::uint32_t>(period + within(error / 512, -(period / 16), period / 16));
  }

 private:
  static constexpr Sources used_bits = [] {
    Sources bits = 0;
    for (std::size_t i = 0; i < Part::sources.size() && i < max_sources; ++i) bits |= Sources{used[i]} << i;
    return bits;
  }();

  static constexpr std::int64_t within(std::int64_t value, std::int64_t lowest, std::int64_t highest) {
    return value < lowest ? lowest : value > highest ? highest : value;
  }

  std::uint64_t last_sixteenths_ = 0;
  std::uint32_t period_sixteenths_ = 0, spacing_ = 0;
  /// The time that a full FIFO covers.
  std::uint32_t span_us_ = 0;
  /// Of the sources in use: those in the FIFO, those at the full rate, and those that the next row waits for.
  Sources batched_ = 0, fastest_ = 0, awaited_ = 0;
  Sample held_{};
};

}  // namespace sensorloom::flow::detail
