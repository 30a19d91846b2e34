const capacity = 2000;

interface Cluster {
  readonly time: number;
  /** That of the first event. */
  readonly text: string;
  count: number;
}

/** Events in bounded memory. When that is full, those that lie close together share one mark. */
export class Marks {
  clusters: Cluster[] = [];
  #resolution = -1;

  add(time: number, text: string): void {
    this.#append({ time, text, count: 1 });
    while (this.clusters.length > capacity) {
      const all = this.clusters;
      this.#resolution = Math.max(2 * this.#resolution, Math.abs(time - all[0]!.time) / capacity, 1);
      this.clusters = [];
      for (const cluster of all) this.#append(cluster);
    }
  }

  #append(cluster: Cluster): void {
    const last = this.clusters.at(-1);
    if (last && Math.abs(cluster.time - last.time) <= this.#resolution) last.count += cluster.count;
    else this.clusters.push(cluster);
  }
}
