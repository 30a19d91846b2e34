#include <cstdio>

#include "light/sensors.h"

int main() {
  using namespace pw::sensor;
  std::printf("%s in %s\n", channels::NameOf(channels::kIlluminance::kMeasurementName),
              units::SymbolOf(units::kLux::kUnitType));
}
