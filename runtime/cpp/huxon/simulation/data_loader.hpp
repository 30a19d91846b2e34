// Simulation data from CSV files. `sensorloom simulate` reads them, with the reader that it uses for every
// log.
#pragma once

#include <sensorloom/flow/prologue.hpp>

#include <huxon/types.hpp>
#include <sensorloom/flow/simulation/host.hpp>
#include <string>
#include <vector>

namespace hux::simulation {

/// Reads the first columns of a file, one for each type, and skips one header row. A relative path is looked
/// for beside the application, and then in the working folder.
template <class... Columns>
tuple<std::vector<Columns>...> load_csv(const std::string& path, const std::string& separator = ",") {
  static_assert((std::is_arithmetic_v<Columns> && ...), "the columns of load_csv must be numbers");
  namespace host = sensorloom::flow::host;
  const char types[] = {(std::is_integral_v<Columns> ? 'i' : 'f')..., '\0'};
  tuple<std::vector<Columns>...> table;
  host::request_csv(path.c_str(), separator.c_str(), types);
  while (host::take() != 0) {
    hux::apply(
        [](std::vector<Columns>&... column) { (column.push_back(static_cast<Columns>(host::take())), ...); },
        table);
  }
  return table;
}

}  // namespace hux::simulation

namespace sensorloom::flow::detail {

/// Whether an expression is one call of `load_csv`. Nothing else can touch those rows, so they can be
/// streamed.
constexpr bool is_only_load_csv(std::string_view code) {
  const std::string_view callee = code.substr(0, code.find_first_of("<( "));
  if (callee != "load_csv" && !callee.ends_with("::load_csv")) return false;
  int depth = 0;
  for (std::size_t at = 0; at < code.size(); ++at) {
    if (code[at] == '(') ++depth;
    if (code[at] == ')' && --depth == 0) return at + 1 == code.size();
  }
  return false;
}

}  // namespace sensorloom::flow::detail

#include <sensorloom/flow/epilogue.hpp>
