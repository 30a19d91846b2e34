// The core's bank of registers, running whatever program has been written to it.
#pragma once

#include "sensorloom/hide_macros.hpp"

#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <utility>
#include <variant>

#include "sensorloom/mlc/accumulator.hpp"
#include "sensorloom/mlc/signals.hpp"

namespace sensorloom::mlc {

/// What differs between cores. The defaults are those of the LSM6DSOX.
struct CoreLayout {
  bool wide_nodes = false;
  /// The first tree's result register, and the register of the core's rate.
  std::uint8_t results = 0x70, rate = 0x60;
  /// The addresses of the header, and of the pointers to the list, the table and the nodes.
  std::uint16_t header = 0x1EA, pointers = 0x1FA;
  /// For each sensor, whether a program numbers its axes Z, Y, X.
  bool reversed[2] = {};
};

class SimulatedCore {
 public:
  explicit SimulatedCore(const CoreLayout& layout) : layout_(layout) {}
  /// `results` is the first tree's result register.
  SimulatedCore(bool wide_nodes, std::uint8_t results) : layout_{wide_nodes, results} {}

  std::uint8_t read(std::uint8_t at) const { return registers_[at]; }

  void write(std::uint8_t at, std::uint8_t value) {
    registers_[at] = value;
    if (at == enable_at || at == data_at || at == layout_.rate) started_ = false;
    if (at != data_at || !(registers_[access_at] & 0x40)) return;
    const std::uint8_t page = registers_[page_at];
    (page & 0x08 ? nodes_ : pages_)[(page >> 4) * 256 + registers_[address_at]++] = value;
  }

  /// Forgets the program and its results.
  void reset() {
    for (std::uint8_t& byte : registers_) byte = 0;
    for (std::size_t at = 0; at < memory_size; ++at) pages_[at] = nodes_[at] = 0;
    started_ = false;
  }

  /// The position of the core's rate among the part's.
  std::size_t rate_code() const { return registers_[layout_.rate] >> 4 & 7; }

  /// Gives the core one sample.
  /// @param axes The accelerometer's X, Y and Z, then the gyroscope's, in the core's units.
  /// @param stride The core uses one sample in this many. It must be at least 1.
  /// @return False if the core is on and its program is broken.
  bool take(const std::array<float, 6>& axes, unsigned stride) {
    if (!(registers_[enable_at] & 0x10)) return true;
    if (!started_ && !start()) return false;
    if (samples_++ % stride != 0) return true;

    Half signals[max_signals];
    std::size_t count = 0;
    for (std::size_t sensor = 0; sensor < sensors_; ++sensor) {
      const Half x = Half::truncate(axes[3 * sensor]), y = Half::truncate(axes[3 * sensor + 1]),
                 z = Half::truncate(axes[3 * sensor + 2]);
      const bool reversed = layout_.reversed[sensor];
      for (Half signal : {reversed ? z : x, y, reversed ? x : z, norm(x, y, z), squared_norm(x, y, z)})
        signals[count++] = signal;
    }
    for (std::size_t at = 0; at < filter_count_; ++at)
      signals[count++] = filters_[at].filter.next(signals[filters_[at].signal]);
    for (std::size_t at = 0; at < feature_count_; ++at) {
      FeatureStep& step = features_[at];
      const Half x = step.abs ? signals[step.signal].abs() : signals[step.signal];
      std::visit([&](auto& accumulator) { accumulator.add(x, step.threshold); }, step.accumulator);
    }
    return ++filled_ < header(window_offset) || end_window();
  }

 private:
  // Registers of the core's bank.
  static constexpr std::uint8_t page_at = 0x02, enable_at = 0x05, address_at = 0x08, data_at = 0x09,
                                events_at = 0x15, access_at = 0x17;
  // Offsets within the header, and from the first pointer.
  static constexpr std::size_t sensors_offset = 4, last_tree_offset = 5, window_offset = 8, list_offset = 0,
                               table_offset = 2, nodes_offset = 4;
  static constexpr std::size_t memory_size = 4096, max_signals = 31, max_features = 32, max_trees = 8,
                               max_nodes = 512, group_count = 8;

  using AnyAccumulator = detail::AllAccumulators<std::variant>;

  struct FilterStep {
    Filter filter;
    std::size_t signal = 0;
  };

  struct FeatureStep {
    AnyAccumulator accumulator;
    std::size_t signal = 0;
    bool abs = false;
    Half threshold;
  };

  struct Branch {
    bool is_result;
    unsigned link;
  };

  static unsigned word_at(const std::uint8_t (&memory)[memory_size], std::size_t at) {
    return memory[at % memory_size] + 256u * memory[(at + 1) % memory_size];
  }
  static Half half(unsigned bits) { return Half::from_bits(static_cast<std::uint16_t>(bits)); }
  unsigned page_byte(std::size_t at) const { return pages_[at % memory_size]; }
  std::uint8_t header(std::size_t offset) const { return pages_[(layout_.header + offset) % memory_size]; }
  unsigned pointer(std::size_t offset) const { return word_at(pages_, layout_.pointers + offset); }
  unsigned next_word() { return word_at(pages_, std::exchange(cursor_, cursor_ + 2)); }

  bool start() {
    sensors_ = header(sensors_offset) + 1u;
    cursor_ = pointer(list_offset);
    filter_count_ = feature_count_ = filled_ = samples_ = 0;
    for (auto& counts : counts_)
      for (std::uint8_t& count : counts) count = 0;
    started_ = sensors_ <= 2 && header(last_tree_offset) < max_trees && header(window_offset) > 0 &&
               read_filters() && read_features();
    return started_;
  }

  bool read_filters() {
    for (unsigned code; (code = next_word()) != 0x3F;) {
      const unsigned source = code & 3, type = code >> 2 & 3, sensor = code >> 4;
      const std::size_t channels = source == 0 ? 3 : 1;
      if (source == 2 || sensor >= sensors_ || 5 * sensors_ + filter_count_ + channels > max_signals)
        return false;
      cursor_ += 2 * channels * (type % 2 + 1);
      Half c[5];
      for (unsigned at = 0; at < (type == 0 ? 0u : type == 3 ? 5u : 3u); ++at) c[at] = half(next_word());
      const Filter choices[] = {Filter::high_pass(), Filter::band_pass(c[0], c[1], c[2]),
                                Filter::iir1(c[0], c[1], c[2]), Filter::iir2(c[0], c[1], c[2], c[3], c[4])};
      const std::size_t first = 5 * sensor + (source == 0 ? 0 : source == 1 ? 3 : 4);
      for (std::size_t channel = 0; channel < channels; ++channel)
        filters_[filter_count_++] = {choices[type], first + channel};
    }
    return true;
  }

  bool read_features() {
    struct Encoding {
      unsigned code;
      std::size_t words;
      AnyAccumulator accumulator;
    };
    const Encoding encodings[] = {
        {0x00, 1, Accumulator<Kind::mean>()},          {0x01, 2, Accumulator<Kind::var>()},
        {0x02, 1, Accumulator<Kind::energy>()},        {0x03, 2, Accumulator<Kind::p2p>()},
        {0x04, 5, Accumulator<Kind::crossings>()},     {0x06, 5, Accumulator<Kind::pos_crossings>()},
        {0x08, 5, Accumulator<Kind::neg_crossings>()}, {0x0A, 5, Accumulator<Kind::peaks>()},
        {0x0C, 5, Accumulator<Kind::pos_peaks>()},     {0x0E, 5, Accumulator<Kind::neg_peaks>()},
        {0x10, 2, Accumulator<Kind::min>()},           {0x11, 2, Accumulator<Kind::max>()},
    };
    for (unsigned code; (code = next_word()) != 0x1F;) {
      const Encoding* found = nullptr;
      for (const Encoding& encoding : encodings) found = encoding.code == (code & 0x3FF) ? &encoding : found;
      const std::size_t signal = code >> 10 & 31;
      if (!found || signal == 0 || signal > 5 * sensors_ + filter_count_ || feature_count_ == max_features)
        return false;
      // A count's threshold is its first word, and the other kinds ignore theirs.
      features_[feature_count_++] = {found->accumulator, signal - 1, code >= 0x8000,
                                     half(word_at(pages_, cursor_))};
      cursor_ += 2 * found->words;
    }
    return true;
  }

  /// The links of a narrow node count from `root`, the first node of its own tree.
  Branch decide(unsigned root, unsigned index, const Half (&values)[max_features]) const {
    if (layout_.wide_nodes) {
      const std::uint32_t field =
          word_at(nodes_, 8 * index + 2) + (std::uint32_t{word_at(nodes_, 8 * index + 4)} << 16);
      const bool low = values[field >> 18 & 31] <= half(word_at(nodes_, 8 * index));
      return {(field >> (low ? 25 : 24) & 1) != 0, static_cast<unsigned>(field >> (low ? 9 : 0) & 511)};
    }
    const std::size_t at = pointer(nodes_offset) + 4 * index;
    const unsigned link = page_byte(at + 2), flags = page_byte(at + 3);
    if (values[flags & 31] <= half(word_at(pages_, at)))
      return flags & 0x40 ? Branch{true, link & 15} : Branch{false, index + 1};
    return flags & 0x20 ? Branch{true, link >> 4} : Branch{false, flags & 0x40 ? index + 1 : root + link};
  }

  /// Counts the windows that favour each group of results. A result is settled once its count exceeds its end
  /// counter.
  bool is_settled(std::size_t tree, unsigned result) {
    const std::size_t counters = pointer(table_offset) + 5 + 2 * (header(last_tree_offset) + 1u) + 8 * tree;
    bool settled = true;
    for (unsigned group = 0; group < group_count; ++group) {
      const unsigned end = page_byte(counters + group / 2) >> (4 * (group % 2)) & 15;
      std::uint8_t& count = counts_[tree][group];
      if (group != result / 4) {
        if (count > 0) --count;
        continue;
      }
      if (count <= end) ++count;
      settled = count > end;
    }
    return settled;
  }

  bool end_window() {
    filled_ = 0;
    Half values[max_features];
    for (std::size_t at = 0; at < feature_count_; ++at) {
      values[at] = std::visit([&](auto& accumulator) { return accumulator.finish(header(window_offset)); },
                              features_[at].accumulator);
    }
    unsigned changed = 0, root = 0;
    for (std::size_t tree = 0; tree <= header(last_tree_offset); ++tree) {
      // A wide root is stored as half its index, and a narrow one as its distance from the previous root.
      const unsigned stored = page_byte(pointer(table_offset) + 1 + tree);
      root = layout_.wide_nodes ? 2 * stored : root + stored;
      Branch branch{false, root};
      for (std::size_t steps = 0; !branch.is_result; ++steps) {
        if (steps == max_nodes) return false;
        branch = decide(root, branch.link, values);
      }
      std::uint8_t& result = registers_[(layout_.results + tree) % 256];
      if (!is_settled(tree, branch.link) || result == branch.link) continue;
      result = static_cast<std::uint8_t>(branch.link);
      changed |= 1u << tree;
    }
    registers_[events_at] = static_cast<std::uint8_t>(changed);
    return true;
  }

  CoreLayout layout_;
  std::uint8_t registers_[256] = {};
  std::uint8_t pages_[memory_size] = {};
  std::uint8_t nodes_[memory_size] = {};

  bool started_ = false;
  std::size_t cursor_ = 0, sensors_ = 0, filter_count_ = 0, feature_count_ = 0, filled_ = 0, samples_ = 0;
  FilterStep filters_[max_signals];
  FeatureStep features_[max_features];
  std::uint8_t counts_[max_trees][group_count] = {};
};

}  // namespace sensorloom::mlc

#include "sensorloom/restore_macros.hpp"
