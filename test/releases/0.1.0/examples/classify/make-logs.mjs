// Writes SYNTHETIC logs of an accelerometer on a fan into out/. Nothing here was measured.
import { mkdirSync, writeFileSync } from "node:fs";
import { URL } from "node:url";

const rate = 104;
const folder = new URL("out/", import.meta.url);

/** The tilt in radians, the hum in g, and the knocks in each second. */
const states = {
  off: { tilt: 0, hum: 0, knocks: 0 },
  running: { tilt: 0, hum: 0.15, knocks: 0 },
  rattling: { tilt: 0, hum: 0.15, knocks: 5 },
  tipped: { tilt: 1.3, hum: 0.15, knocks: 0 },
};

// A seeded generator gives the same logs on every run.
let seed = 1;
const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
const noise = () => (random() + random() - 1) * 0.02;

function samples(state, seconds) {
  const { tilt, hum, knocks } = states[state];
  const lean = tilt + (random() - 0.5) * 0.3;
  const hertz = 17 + 6 * random();
  let knock = 0;
  return Array.from({ length: seconds * rate }, (_, index) => {
    const phase = (2 * Math.PI * hertz * index) / rate;
    const strength = hum * (1 + 0.25 * Math.sin(phase / 200));
    knock = random() < knocks / rate ? 0.4 + 0.5 * random() : knock * -0.6;
    return [
      Math.sin(lean) + strength * Math.sin(phase) + knock,
      strength * Math.cos(phase) + knock / 3,
      Math.cos(lean) + (strength * Math.sin(2 * phase)) / 4,
    ].map((value) => (value + noise()).toFixed(3));
  });
}

function write(name, rows) {
  const lines = rows.map((row, index) => `${((1000 * index) / rate).toFixed(3)},${row.join()}\n`);
  const header = "# Synthetic data from make-logs.mjs\ntimestamp [ms],accX [g],accY [g],accZ [g]\n";
  writeFileSync(new URL(name, folder), header + lines.join(""));
}

mkdirSync(folder, { recursive: true });
for (const state of Object.keys(states)) {
  for (const take of [1, 2, 3]) write(`${state}_${take}.csv`, samples(state, 20));
}
// One more log that goes through every state, for the application.
const story = [
  ["off", 5],
  ["running", 12],
  ["rattling", 8],
  ["running", 6],
  ["rattling", 4],
  ["tipped", 5],
];
write(
  "story.csv",
  story.flatMap(([state, seconds]) => samples(state, seconds)),
);
