export { type Decision, type FeatureValues, Tree, type TreeDefinition, type TreeNode } from "./tree/tree.js";
export type { Bus, I2cBus, SpiBus } from "./sensor/bus.js";
export type { Frame } from "./sensor/decode.js";
export type { Driver, ProgramStep } from "./sensor/driver.js";
export { DriverError, type DriverErrorCode } from "./sensor/errors.js";
export type { ConfigBuilder, PartTypes, Sample, WholeNumber } from "./sensor/part-types.js";
export { Part } from "./sensor/part.js";
export { SimulatedDevice } from "./sensor/simulated-device.js";
export { SimulatedImu } from "./mlc/simulated-imu.js";
