// From reset to main, with no C library start-up and so no heap.
#include <cstdint>

#include "board.hpp"

using Function = void (*)();

// C++ does not let a program call main by that name.
int call_main() asm("main");

extern "C" {

extern std::uint32_t data_image[], data_start[], data_end[], bss_end[], stack_top[];
extern Function constructors_start[], constructors_end[];

void on_reset() {
  board::reg(0xE000ED88) = 0xF << 20;  // Turns on the floating-point unit.
  asm volatile("dsb; isb" ::: "memory");
  volatile std::uint32_t* word = data_start;
  for (const std::uint32_t* image = data_image; word != data_end; word = word + 1) *word = *image++;
  for (; word != bss_end; word = word + 1) *word = 0;
  board::start_clock();
  for (Function* constructor = constructors_start; constructor != constructors_end; ++constructor)
    (*constructor)();
  board::exit(call_main());
}

void on_fault() { board::exit(70); }

struct Vectors {
  std::uint32_t* stack;
  Function reset, non_maskable_interrupt, hard_fault;
};
[[gnu::section(".vectors"), gnu::used]] const Vectors vectors{stack_top, on_reset, on_fault, on_fault};
}
