// When to check a chip, and how soon to try it again. runtime/cpp has the same rules, in flow/watchdog.hpp.

const checkEveryUs = 1_000_000;
const firstRetryUs = 100_000;
const longestRetryUs = 3_200_000;

export class Watchdog {
  #checkUs = 0;
  #heardUs = 0;
  #retryUs = firstRetryUs;
  #isReported = false;

  /** The chip has just taken new settings. That proves nothing about the others, so the next check stays due. */
  started(nowUs: number): void {
    this.#heardUs = nowUs;
  }

  /** The chip gave a row, which ends any outage. */
  heard(nowUs: number): void {
    this.#heardUs = nowUs;
    this.#retryUs = firstRetryUs;
    this.#isReported = false;
  }

  checked(nowUs: number): void {
    this.#checkUs = nowUs + checkEveryUs;
  }

  needsCheck(nowUs: number): boolean {
    return nowUs >= this.#checkUs;
  }

  /** Whether the chip has been quiet for far longer than its slowest source takes. */
  isSilent(nowUs: number, slowestPeriodUs: number): boolean {
    return nowUs - this.#heardUs > checkEveryUs + 2 * slowestPeriodUs + Math.floor(slowestPeriodUs / 2);
  }

  /** Notes a failure, and says whether it is the first of its outage. The chip is checked before its next row. */
  failed(): boolean {
    const isFirst = !this.#isReported;
    this.#isReported = true;
    this.#checkUs = 0;
    return isFirst;
  }

  /** How long to leave the chip alone before starting it again. It doubles until the chip gives a row. */
  backOff(): number {
    const waitUs = this.#retryUs;
    this.#retryUs = Math.min(2 * waitUs, longestRetryUs);
    return waitUs;
  }
}
