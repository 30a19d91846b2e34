// `sensorloom simulate` compiles this, with the application's path as a macro.

// Huxon's simulator brings these in, so applications use them without including them.
#include <cstdio>
#include <huxon/lang.hpp>
#include <iostream>

#include <sensorloom/flow/simulation/simulation.hpp>

#include SENSORLOOM_APPLICATION_FILE

int main() { return sensorloom::flow::host::Simulation<SENSORLOOM_APPLICATION>().run(); }
