// The dashed lines of a feature's thresholds, each with a label above the plot.
import { html, type Markup, short } from "../html.js";

/** A label needs this much of the axis when it lies flat, and when it stands upright. */
const [flatRoom, uprightRoom] = [74, 12.5];
const leaderHeight = 10;

interface PlotArea {
  readonly x: (value: number) => number;
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
}

/** Moves rising positions apart until each has `room`, and keeps them within the area. */
function spread(positions: readonly number[], room: number, { left, right }: PlotArea): number[] {
  const pushed = (sign: 1 | -1, from: readonly number[], edge: number): number[] => {
    const ordered = sign > 0 ? from : from.toReversed();
    let next = sign * edge;
    const moved = ordered.map((at) => sign * ((next = Math.max(sign * at, next) + room) - room));
    return sign > 0 ? moved : moved.reverse();
  };
  // Pushing both ways and taking the middle centres a cluster of labels over its lines.
  const [up, down] = [pushed(1, positions, -Infinity), pushed(-1, positions, Infinity)];
  const centred = up.map((at, index) => (at + down[index]!) / 2);
  return pushed(-1, pushed(1, centred, left), right - room / 4);
}

/** The marks stand on y = 0, and reach `height` above it. */
export function thresholdMarks(
  thresholds: readonly number[],
  area: PlotArea,
): { marks: Markup[]; height: number } {
  const sorted = thresholds.toSorted((a, b) => a - b);
  const isFlat = (sorted.length - 1) * flatRoom < area.right - area.left - flatRoom / 4;
  const places = spread(sorted.map(area.x), isFlat ? flatRoom : uprightRoom, area);
  const marks = sorted.map((threshold, index) => {
    const [at, place] = [area.x(threshold), places[index]!];
    const pose = isFlat
      ? `translate(${place.toFixed(1)} -13)`
      : `translate(${(place + 4).toFixed(1)} -13) rotate(-90)`;
    return html`<path class="threshold" d="M${at} 0V${area.bottom}"><title>${String(threshold)}</title></path>
      <path class="leader" d="M${at} 0L${place} ${-leaderHeight}" />
      <text class="mark" transform="${pose}" text-anchor="${isFlat ? "middle" : "start"}"
        >${short(threshold)}</text
      >`;
  });
  const longest = Math.max(0, ...sorted.map((threshold) => short(threshold).length));
  return { marks, height: sorted.length === 0 ? 4 : isFlat ? 28 : 18 + longest * 7 };
}
