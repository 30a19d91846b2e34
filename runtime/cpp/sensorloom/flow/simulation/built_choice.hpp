// Lists the steps of every configurator that an application builds, in a simulation only.
#pragma once

#include <sensorloom/flow/node.hpp>

namespace sensorloom::flow::host {

/// Nothing else tells of a configurator that was built and never registered.
struct BuiltChoice {
  static inline BuiltChoice* latest = nullptr;

  template <class Traits, class In>
  BuiltChoice(Traits, std::size_t position, In)
      : part(Traits::description),
        setting(position),
        input(In::origin),
        earlier(std::exchange(latest, this)) {}

  const char* part;
  std::size_t setting;
  detail::Origin input;
  BuiltChoice* earlier;
  bool is_registered = false;
};

template <class Traits, std::size_t position, class In>
inline BuiltChoice built_choice{Traits{}, position, In{}};

}  // namespace sensorloom::flow::host
