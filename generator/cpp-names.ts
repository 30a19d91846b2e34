const keywords = `alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t char32_t
  class co_await co_return co_yield compl concept const const_cast consteval constexpr constinit continue decltype
  default delete do double dynamic_cast else enum explicit export extern false float for friend goto if inline int
  long mutable namespace new noexcept not not_eq nullptr operator or or_eq private protected public register
  reinterpret_cast requires return short signed sizeof static static_assert static_cast struct switch template this
  thread_local throw true try typedef typeid typename typeof union unsigned using virtual void volatile wchar_t while
  xor xor_eq`;
const macros = `BIG_ENDIAN BUFSIZ DOMAIN EDOM EOF ERANGE FALSE HIGH HUGE HUGE_VAL INFINITY INPUT LITTLE_ENDIAN LOW MAX MIN NAN
  NULL OUTPUT OVERFLOW TRUE UNDERFLOW assert errno i386 linux offsetof std stderr stdin stdout unix`;
const reserved = new Set(`${keywords} ${macros}`.split(/\s+/));

/** Whether a name is a C++ keyword, or a macro that common headers define. */
export function isReservedInCpp(name: string): boolean {
  return reserved.has(name);
}

/** The nearest valid identifier: `LuxMeter-2` → `LuxMeter_2`, `9250` → `_9250`, `if` → `if_`. */
export function cppIdentifier(text: string): string {
  const name = text.replace(/\W+/g, "_").replace(/^(?=\d|$)/, "_");
  return reserved.has(name) ? `${name}_` : name;
}
