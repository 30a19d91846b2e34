// runtime/typescript has the same, in sensor/simulated-fifo.ts.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace sensorloom::detail {

/// A simulated part's FIFO. When it is full, a new word pushes out the oldest.
template <class Part, bool = Part::has_fifo>
class SimulatedFifo {
  using Tables = typename Part::Simulation;

 public:
  using Word = std::array<std::uint8_t, Tables::fifo_word_length>;

  /// Whether words have been lost since one was last taken.
  bool has_overrun = false;

  std::size_t level() const { return level_; }

  void push(const Word& word) {
    if (level_ == words_.size()) {
      take();
      has_overrun = true;
    }
    words_[(first_ + level_++) % words_.size()] = word;
  }

  /// The FIFO must not be empty.
  const Word& take() {
    const Word& oldest = words_[first_];
    first_ = (first_ + 1) % words_.size();
    --level_;
    has_overrun = false;
    return oldest;
  }

  void clear() {
    level_ = 0;
    has_overrun = false;
    credit_ = {};
  }

  /// Whether a sample adds a word with this tag, which comes at `share` of the samples' rate.
  bool is_due(std::size_t tag_index, float share) {
    credit_[tag_index] += share;
    // Rates in datasheets are rounded, so a share may be a little short.
    const bool is_earned = credit_[tag_index] >= 0.984375f;
    if (is_earned) credit_[tag_index] = 0;
    return is_earned;
  }

 private:
  std::array<Word, Part::Fifo::depth> words_{};
  std::size_t first_ = 0, level_ = 0;
  /// For each tag, the share of a word that samples have earned.
  std::array<float, Tables::tags.size()> credit_{};
};

template <class Part>
class SimulatedFifo<Part, false> {};

}  // namespace sensorloom::detail
