export function checkSpectrumLength(length: number): void {
  if (length < 2 || (length & (length - 1)) !== 0)
    throw new RangeError(`a spectrum needs a buffer whose size is a power of two, such as 64, not ${length}`);
}

/**
 * Amplitude spectra of windows of one length. Even and odd samples are packed as the two parts of complex
 * numbers, so the transform has half that length. runtime/cpp has the same steps, in signal/spectrum.hpp.
 */
export class Spectrum {
  /** Of the angles 2π × index / length. */
  readonly #cosines: Float64Array;
  readonly #sines: Float64Array;
  readonly #real: Float64Array;
  readonly #imaginary: Float64Array;

  constructor(readonly length: number) {
    checkSpectrumLength(length);
    const angles = Float64Array.from({ length }, (_, index) => (2 * Math.PI * index) / length);
    this.#cosines = angles.map(Math.cos);
    this.#sines = angles.map(Math.sin);
    this.#real = new Float64Array(length / 2);
    this.#imaginary = new Float64Array(length / 2);
  }

  /** Under a periodic Hann window. A sine of amplitude 1 on a bin reads 1, as does a constant 1 in the first bin. */
  amplitudes(values: ArrayLike<number>): number[] {
    this.#load(values);
    this.#transform();
    const [real, imaginary, half] = [this.#real, this.#imaginary, this.length / 2];
    const amplitudes: number[] = [];
    for (let bin = 0; bin <= half; bin++) {
      const at = bin % half;
      const mirror = (half - bin) % half;
      const oddReal = imaginary[at]! + imaginary[mirror]!;
      const oddImaginary = real[mirror]! - real[at]!;
      const cosine = this.#cosines[bin]!;
      const sine = this.#sines[bin]!;
      const x = real[at]! + real[mirror]! + cosine * oddReal + sine * oddImaginary;
      const y = imaginary[at]! - imaginary[mirror]! + cosine * oddImaginary - sine * oddReal;
      // The first and last bins have no twin among the negative frequencies.
      amplitudes.push(Math.sqrt(x * x + y * y) / (at === 0 ? this.length : half));
    }
    return amplitudes;
  }

  /** Applies the window, and stores each pair of samples at its index with the bits reversed. */
  #load(values: ArrayLike<number>): void {
    const cosines = this.#cosines;
    for (let index = 0, reversed = 0; index < this.length; index += 2) {
      this.#real[reversed] = (values[index]! * (1 - cosines[index]!)) / 2;
      this.#imaginary[reversed] = (values[index + 1]! * (1 - cosines[index + 1]!)) / 2;
      let bit = this.length >> 2;
      for (; reversed & bit; bit >>= 1) reversed ^= bit;
      reversed |= bit;
    }
  }

  #transform(): void {
    const [real, imaginary, half] = [this.#real, this.#imaginary, this.length / 2];
    for (let span = 1; span < half; span *= 2) {
      for (let offset = 0; offset < span; offset++) {
        const cosine = this.#cosines[(offset * half) / span]!;
        const sine = this.#sines[(offset * half) / span]!;
        for (let low = offset; low < half; low += 2 * span) {
          const high = low + span;
          const x = cosine * real[high]! + sine * imaginary[high]!;
          const y = cosine * imaginary[high]! - sine * real[high]!;
          real[high] = real[low]! - x;
          imaginary[high] = imaginary[low]! - y;
          real[low]! += x;
          imaginary[low]! += y;
        }
      }
    }
  }
}
