// The time of a live run. runtime/typescript has the same rules, in flow/clock.ts.
#pragma once

#include <cstdint>

namespace sensorloom::flow::detail {

/// Follows the host's clock, counting on where it wraps and standing still where it jumps back.
class SteadyClock {
 public:
  /// A run looks at the clock this often at least, so that it sees every wrap.
  static constexpr std::uint32_t longest_sleep_us = 1'800'000'000;

  std::uint64_t now_us(auto& host) {
    constexpr std::uint64_t wrap_us = std::uint64_t{1} << 32;
    const std::uint64_t host_us = host.now_us();
    if (host_us < last_us_) {
      const std::uint64_t back_us = last_us_ - host_us;
      offset_us_ += last_us_ < wrap_us && back_us > wrap_us / 2 ? wrap_us : back_us;
    }
    last_us_ = host_us;
    return host_us + offset_us_;
  }

  /// When the host should call again, by its own clock, for something that is due at that time.
  std::uint64_t wake_us(std::uint64_t due_us) const {
    if (due_us == ~std::uint64_t{0}) return due_us;
    const std::uint64_t host_us = due_us > offset_us_ ? due_us - offset_us_ : 0;
    return host_us < last_us_ + longest_sleep_us ? host_us : last_us_ + longest_sleep_us;
  }

 private:
  std::uint64_t last_us_ = 0, offset_us_ = 0;
};

/// The host as a poller sees it: with the steady clock.
template <class Host>
struct SteadyHost {
  Host& host;
  SteadyClock clock;

  std::uint64_t now_us() { return clock.now_us(host); }
};

}  // namespace sensorloom::flow::detail
