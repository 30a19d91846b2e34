// When to check a chip, and how soon to try it again. runtime/typescript has the same rules, in
// flow/watchdog.ts.
#pragma once

#include <cstdint>

namespace sensorloom::flow::detail {

class Watchdog {
 public:
  /// The chip has just taken new settings. That proves nothing about the others, so the next check stays due.
  void started(std::uint64_t now_us) { heard_us_ = now_us; }

  /// The chip gave a row, which ends any outage.
  void heard(std::uint64_t now_us) {
    heard_us_ = now_us;
    retry_us_ = first_retry_us;
    is_reported_ = false;
  }

  void checked(std::uint64_t now_us) { check_us_ = now_us + check_every_us; }

  bool needs_check(std::uint64_t now_us) const { return now_us >= check_us_; }

  /// Whether the chip has been quiet for far longer than its slowest source takes.
  bool is_silent(std::uint64_t now_us, std::uint32_t slowest_period_us) const {
    return now_us - heard_us_ > check_every_us + 2 * slowest_period_us + slowest_period_us / 2;
  }

  /// Notes a failure, and says whether it is the first of its outage. The chip is checked before its next
  /// row.
  bool failed() {
    const bool is_first = !is_reported_;
    is_reported_ = true;
    check_us_ = 0;
    return is_first;
  }

  /// How long to leave the chip alone before starting it again. It doubles until the chip gives a row.
  std::uint32_t back_off() {
    const std::uint32_t wait_us = retry_us_;
    if (retry_us_ < longest_retry_us) retry_us_ *= 2;
    return wait_us;
  }

 private:
  static constexpr std::uint32_t check_every_us = 1'000'000;
  static constexpr std::uint32_t first_retry_us = 100'000;
  static constexpr std::uint32_t longest_retry_us = 3'200'000;

  std::uint64_t check_us_ = 0, heard_us_ = 0;
  std::uint32_t retry_us_ = first_retry_us;
  bool is_reported_ = false;
};

}  // namespace sensorloom::flow::detail
