/** A digest of when a label changed and to what. Two series with one digest would draw the same band. */
export class Changes {
  digest = 0;
  #label: string | undefined;

  add(timeUs: number, label: string): void {
    if (label === this.#label) return;
    this.#label = label;
    this.#mix(timeUs);
    this.#mix(timeUs / 2 ** 32);
    for (let at = 0; at < label.length; at++) this.#mix(label.charCodeAt(at));
  }

  #mix(word: number): void {
    const product = Math.imul(this.digest ^ word, 0x9e3779b1);
    this.digest = (product ^ (product >>> 15)) + 1;
  }
}
