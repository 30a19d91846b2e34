// `sensorloom simulate` links this with an application. Nothing else needs it.
#include <signal.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <exception>
#include <initializer_list>
#include <sensorloom/flow/simulation/host.hpp>

namespace sensorloom::flow::host {
namespace {

// Standard output is left to the application's own printing.
constexpr int to_host_fd = 3;
constexpr int from_host_fd = 4;

// Plain data, because an application may call load_csv before main.
char* message = nullptr;
std::size_t length = sizeof(std::uint32_t);
std::size_t capacity = 0;

void append(const void* bytes, std::size_t count) {
  if (length + count > capacity) {
    capacity = 2 * (length + count) + 4096;
    message = static_cast<char*>(std::realloc(message, capacity));
    if (!message) _exit(EXIT_FAILURE);
  }
  std::memcpy(message + length, bytes, count);
  length += count;
}

[[noreturn]] void fail(const char* reason) {
  put(Event::failed);
  put(activity.node), put(activity.sensor), put(activity.row);
  put_text(reason);
  send();
  _exit(EXIT_FAILURE);
}

void on_exception() {
  try {
    if (std::current_exception()) throw;
  } catch (const std::exception& error) {
    fail(error.what());
  } catch (...) {
  }
  fail("it threw an exception");
}

[[gnu::constructor(101)]] void watch_for_failures() {
  std::setvbuf(stdout, nullptr, _IOLBF, BUFSIZ);
  std::set_terminate(on_exception);
  // A stack of its own lets the handler report an overflow too.
  static char spare[1 << 16];
  stack_t stack{};
  stack.ss_sp = spare, stack.ss_size = sizeof spare;
  sigaltstack(&stack, nullptr);
  struct sigaction action {};
  action.sa_handler = [](int number) {
    // The compiler's check of array indices stops the program with one of these.
    const bool is_trap = number == SIGILL || number == SIGTRAP;
    fail(is_trap ? "an index is outside its array, or the code reached a trap" : strsignal(number));
  };
  action.sa_flags = static_cast<int>(SA_ONSTACK | SA_RESETHAND);
  for (const int number : {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT})
    sigaction(number, &action, nullptr);
}

}  // namespace

volatile Activity activity;

void put(Event event) { put(static_cast<double>(event)); }
void put(double number) { append(&number, sizeof number); }
void put_long(std::int64_t number) { append(&number, sizeof number); }

void put_text(const char* text) {
  put(static_cast<double>(std::strlen(text)));
  append(text, std::strlen(text));
}

void send() {
  const auto size = static_cast<std::uint32_t>(length - sizeof(std::uint32_t));
  std::memcpy(message, &size, sizeof size);
  for (std::size_t sent = 0; sent < length;) {
    const ssize_t count = write(to_host_fd, message + sent, length - sent);
    if (count <= 0) _exit(EXIT_FAILURE);
    sent += static_cast<std::size_t>(count);
  }
  length = sizeof size;
}

double take() {
  static char bytes[1 << 16];
  static std::size_t start = 0, end = 0;
  double number;
  while (end - start < sizeof number) {
    std::memmove(bytes, bytes + start, end - start);
    end -= start, start = 0;
    const ssize_t count = read(from_host_fd, bytes + end, sizeof bytes - end);
    if (count <= 0) _exit(EXIT_FAILURE);
    end += static_cast<std::size_t>(count);
  }
  std::memcpy(&number, bytes + start, sizeof number);
  start += sizeof number;
  return number;
}

void request_csv(const char* path, const char* separator, const char* types) {
  put(Event::csv);
  put_text(path), put_text(separator), put_text(types);
  send();
}

}  // namespace sensorloom::flow::host

#if defined(_GLIBCXX_RELEASE) && _GLIBCXX_RELEASE >= 12 && defined(_GLIBCXX_ASSERTIONS)
// Takes the place of libstdc++'s handler, which would print a page of template names and abort.
void std::__glibcxx_assert_fail(const char*, int, const char*, const char* condition) noexcept {
  char reason[256];
  std::snprintf(reason, sizeof reason, "it broke a rule of the standard library: %s", condition);
  const bool is_index = condition && std::strstr(condition, "< this->size()");
  sensorloom::flow::host::fail(is_index ? "an index is past the end of its buffer or array" : reason);
}
#endif
