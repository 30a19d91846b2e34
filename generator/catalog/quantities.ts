// What parts measure, in the words by which people look for them.
import type { PartSensor } from "./catalog.js";

/** Everyday words that the channels' own names lack, by channel. */
const otherNames: Readonly<Record<string, string>> = {
  acceleration: "accelerometer",
  ambient_temperature: "thermometer",
  humidity: "hygrometer",
  illuminance: "light",
  magnetic_field: "magnetometer compass",
  pressure: "barometer",
  rotational_velocity: "gyroscope rotation angular rate",
};

const wordsIn = (text: string): string[] => text.toLowerCase().match(/[\p{L}\d]+/gu) ?? [];

/** A source with no column, such as the die temperature of a motion sensor, is not what the part is bought for. */
const mainSources = ({ device }: PartSensor): PartSensor["device"]["sources"] =>
  device.sources.filter(({ column }) => column);

/** The names of the channels that a part measures. */
export function quantitiesOf(sensor: PartSensor): string[] {
  const ids = new Set(mainSources(sensor).map(({ channel }) => channel));
  return sensor.channels.filter(({ channel }) => ids.has(channel.id)).map(({ channel }) => channel.name);
}

/** Whether each word of `quantity` begins a word for one of the part's sources. */
export function measures(sensor: PartSensor, quantity: string): boolean {
  const known = mainSources(sensor).flatMap(({ id, channel }) => [id, channel, otherNames[channel] ?? ""]);
  const words = wordsIn([...known, ...quantitiesOf(sensor)].join(" "));
  const wanted = wordsIn(quantity);
  return wanted.length > 0 && wanted.every((start) => words.some((word) => word.startsWith(start)));
}
