export type { LogChoices } from "./log/choices.js";
export { LogError, type LogProblem } from "./log/log-error.js";
export { type ColumnType, type LogOptions, readLog, readLogByPosition } from "./log/read-log.js";
export type { LogBatch } from "./log/rows.js";
export { openI2c } from "./linux/i2c.js";
export { openSpi } from "./linux/spi.js";
export { logFile } from "./log/recording.js";
