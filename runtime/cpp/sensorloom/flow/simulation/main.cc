// `sensorloom simulate` compiles this, with the application's path as a macro.
#include <sensorloom/flow/simulation/simulation.hpp>

#include SENSORLOOM_APPLICATION_FILE

int main() { return sensorloom::flow::host::Simulation<SENSORLOOM_APPLICATION>().run(); }
