/** The smallest scale at which a diagram is first shown; one that needs less scrolls instead. */
const smallestLegible = 0.6;

/** Makes each diagram's zoom buttons work. */
export function enableDiagrams(): void {
  for (const figure of document.querySelectorAll(".diagram")) {
    const viewport = figure.querySelector(".viewport")!;
    const svg = figure.querySelector("svg")!;
    const { width, height } = svg.viewBox.baseVal;
    let scale = 1;
    const zoomTo = (wanted: number): void => {
      const [x, y] = [viewport.clientWidth / 2, viewport.clientHeight / 2];
      const [left, top] = [(viewport.scrollLeft + x) / scale, (viewport.scrollTop + y) / scale];
      scale = Math.min(wanted, 3);
      svg.style.width = `${width * scale}px`;
      viewport.scrollTo(left * scale - x, top * scale - y);
    };
    const fitsWidth = (): number => Math.min(1, (viewport.clientWidth - 1) / width);
    const tallest = (): number => parseFloat(getComputedStyle(viewport).maxHeight) - 1;

    for (const button of figure.querySelectorAll("button")) {
      const { zoom } = button.dataset;
      button.onclick = () =>
        zoomTo(zoom === "fit" ? Math.min(fitsWidth(), tallest() / height) : scale * Number(zoom));
    }
    // A diagram in a folded section has no width until it is opened.
    const shown = new ResizeObserver(() => {
      if (viewport.clientWidth === 0) return;
      shown.disconnect();
      svg.style.width = `${width * (scale = Math.max(fitsWidth(), smallestLegible))}px`;
    });
    shown.observe(viewport);
  }
}
