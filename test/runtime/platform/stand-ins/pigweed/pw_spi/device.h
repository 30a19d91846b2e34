#pragma once
#include <cstddef>

#include "../../wires.h"
#include "../status.h"

namespace pw {

template <class Byte>
struct Span {
  Span(Byte* bytes = nullptr, size_t length = 0) : data(bytes), size(length) {}
  Byte* data;
  size_t size;
};
using ByteSpan = Span<std::byte>;
using ConstByteSpan = Span<const std::byte>;

namespace spi {

enum class ChipSelectBehavior { kPerWriteRead, kPerTransaction };

struct Device {
  struct Transaction {
    ~Transaction() { wires_select(false); }
    Status Write(ConstByteSpan out) { return WriteRead(out, {}); }
    Status Read(ByteSpan in) { return WriteRead({}, in); }

    /// It is full duplex: the first byte of `in` arrives while the first of `out` is sent.
    Status WriteRead(ConstByteSpan out, ByteSpan in) {
      if (wires.is_stuck) return {false};
      wires_select(true);
      for (size_t i = 0; i < out.size || i < in.size; i++) {
        const std::byte received{wires_spi(i < out.size ? static_cast<uint8_t>(out.data[i]) : 0)};
        if (i < in.size) in.data[i] = received;
      }
      wires_select(behavior == ChipSelectBehavior::kPerTransaction);
      return {true};
    }

    ChipSelectBehavior behavior;
  };

  Transaction StartTransaction(ChipSelectBehavior behavior) { return {behavior}; }
};

}  // namespace spi
}  // namespace pw
