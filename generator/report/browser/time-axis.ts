import uPlot from "uplot";
import type { Mark } from "../simulate/timeline.js";

/** A colour of the style sheet, as it is now in light or dark. */
export const styled = (variable: string): string =>
  getComputedStyle(document.body).getPropertyValue(variable);
const font = "12px system-ui, sans-serif";
/** The room left of every plot, so that all share one time axis. */
const gutter = 104;
const shortestView = 1e-4;

const axisStyle: uPlot.Axis = {
  font,
  stroke: () => styled("--muted"),
  grid: { stroke: () => styled("--line"), width: 1 },
  ticks: { show: false },
};

/** Makes plots that zoom, pan and point together, and that all show the marks. */
export class TimeAxis {
  readonly #plots: uPlot[] = [];
  #start = 0;
  #end: number;

  constructor(
    private readonly duration: number,
    private readonly marks: readonly Mark[],
    private readonly tell: { view: (text: string) => void; cursor: (text: string) => void },
  ) {
    this.#end = duration;
    matchMedia("(prefers-color-scheme: dark)").onchange = () => this.#plots.forEach((plot) => plot.redraw());
  }

  /** `options` describes all but the time axis, which only the ruler labels. */
  plot(
    parent: HTMLElement,
    data: uPlot.AlignedData,
    options: Omit<uPlot.Options, "width">,
    ruler = false,
  ): void {
    const plot = new uPlot(
      {
        ...options,
        width: parent.clientWidth,
        padding: [ruler ? 0 : 6, 24, ruler ? 0 : 6, 0],
        scales: { ...options.scales, x: { time: false, range: () => [this.#start, this.#end] } },
        axes: [
          {
            ...axisStyle,
            space: 90,
            size: ruler ? 22 : 0,
            values: (_, times) => times.map((time) => (ruler ? `${time} s` : "")),
          },
          { ...axisStyle, size: gutter, ...options.axes?.[0] },
        ],
        cursor: {
          ...options.cursor,
          y: false,
          sync: { key: "time", filters: { pub: (type) => type === "mousemove" || type === "mouseleave" } },
          drag: { x: true, y: false, setScale: false },
        },
        plugins: [
          {
            hooks: {
              draw: ruler ? [] : (self) => this.#drawMarks(self),
              setSelect: (self) => this.#select(self),
            },
          },
        ],
      },
      data,
      parent,
    );
    const timeAt = (event: MouseEvent): number => plot.posToVal(event.offsetX, "x");
    plot.over.ondblclick = () => this.zoom(Infinity);
    plot.over.onmousemove = (event) => this.tell.cursor(`pointer at ${this.#format(timeAt(event))}`);
    plot.over.onmouseleave = () => this.tell.cursor("");
    plot.over.onwheel = (event) => {
      // A pinch on a touch pad arrives as the wheel with Ctrl.
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.zoom(Math.exp(Math.max(-50, Math.min(event.deltaY, 50)) / 100), timeAt(event));
    };
    new ResizeObserver(() => plot.setSize({ width: parent.clientWidth, height: options.height })).observe(
      parent,
    );
    this.#plots.push(plot);
  }

  /** Stretches the view by `factor`, keeping the time `around` in place. */
  zoom(factor: number, around = (this.#start + this.#end) / 2): void {
    const before = this.#end - this.#start;
    const length = Math.min(Math.max(before * factor, shortestView), this.duration);
    this.#show(around - ((around - this.#start) * length) / before, length);
  }

  /** Moves the view by a share of its length. */
  pan(share: number): void {
    const length = this.#end - this.#start;
    this.#show(this.#start + share * length, length);
  }

  #show(start: number, length: number): void {
    this.#start = Math.max(0, Math.min(start, this.duration - length));
    this.#end = this.#start + length;
    for (const plot of this.#plots) plot.setScale("x", { min: this.#start, max: this.#end });
    this.tell.view(`${this.#format(this.#start)} to ${this.#format(this.#end)}`);
  }

  #format(time: number): string {
    return `${time.toFixed(Math.max(0, 3 - Math.floor(Math.log10(this.#end - this.#start))))} s`;
  }

  #select(plot: uPlot): void {
    const { left, width } = plot.select;
    const [start, end] = [plot.posToVal(left, "x"), plot.posToVal(left + width, "x")];
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    if (width > 4) this.#show(start, Math.max(end - start, shortestView));
  }

  #drawMarks(plot: uPlot): void {
    const { ctx, bbox } = plot;
    const visible = this.marks.filter(({ time }) => time >= this.#start && time <= this.#end);
    ctx.save();
    ctx.strokeStyle = styled("--text");
    // A crowd of marks must not hide the signals behind it.
    ctx.globalAlpha = Math.max(0.06, Math.min(0.6, 20 / visible.length));
    ctx.lineWidth = devicePixelRatio;
    ctx.setLineDash([4 * devicePixelRatio, 3 * devicePixelRatio]);
    ctx.beginPath();
    for (const { time } of visible) {
      const x = Math.round(plot.valToPos(time, "x", true)) + 0.5;
      ctx.moveTo(x, bbox.top);
      ctx.lineTo(x, bbox.top + bbox.height);
    }
    ctx.stroke();
    ctx.restore();
  }
}
