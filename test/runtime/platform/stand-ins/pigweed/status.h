#pragma once

namespace pw {

struct Status {
  bool is_ok;
  bool ok() const { return is_ok; }
};

}  // namespace pw
