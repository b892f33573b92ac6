const number = new Float64Array(1);
const words = new Int32Array(number.buffer);

/** A 64-bit hash of a sequence of values, in two lanes of MurmurHash3's rounds. It tells inputs apart, and is no defence against forgery. */
export class Fingerprint {
  private readonly lanes = Int32Array.of(0x243f6a88, 0x13198a2e);

  get text(): string {
    return this.lanes.join();
  }

  addWhole(word: number): void {
    const { lanes } = this;
    const first = Math.imul(lanes[0] ^ word, 0xcc9e2d51);
    const second = Math.imul(lanes[1] + word, 0x1b873593);
    lanes[0] = Math.imul(first ^ (first >>> 15), 0x85ebca6b) + second;
    lanes[1] = Math.imul(second ^ (second >>> 13), 0xc2b2ae35) ^ (lanes[0] >>> 11);
  }

  addNumber(value: number): void {
    number[0] = value;
    this.addWhole(words[0]);
    this.addWhole(words[1]);
  }

  addText(text: string): void {
    this.addWhole(text.length);
    for (let i = 0; i < text.length; i++) this.addWhole(text.charCodeAt(i));
  }
}
