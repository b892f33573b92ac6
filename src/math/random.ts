/** MurmurHash3's 32-bit finaliser: a one-to-one mix in which every input bit moves every output bit. */
function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** FNV-1a, as an unsigned 32-bit number. Stored curve tables depend on its values. */
export function hashText(text: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash >>> 0;
}

/** A reproducible stream of standard normals: Blackman and Vigna's xoshiro128**, through Marsaglia's polar method. */
export class NormalStream {
  private readonly state = new Int32Array(4);

  /** Different `keys` (32-bit integers, such as a seed and a block number) give independent streams. */
  constructor(...keys: readonly number[]) {
    for (let i = 0; i < 4; i++) {
      this.state[i] = keys.reduce((word, key) => mix(word ^ key) + 0x9e3779b9, mix(i + 1));
    }
  }

  fill(target: Float64Array): Float64Array {
    for (let i = 0; i < target.length;) {
      const u = this.uniform();
      const v = this.uniform();
      const radius = u * u + v * v;
      if (radius >= 1) continue;
      const scale = Math.sqrt((-2 * Math.log(radius)) / radius);
      target[i++] = u * scale;
      if (i < target.length) target[i++] = v * scale;
    }
    return target;
  }

  /** Uniform on (-1, 1), and never 0. */
  private uniform(): number {
    return (this.word() + 0.5) / 2 ** 31;
  }

  /** The next 32 random bits, as a signed integer. */
  protected word(): number {
    const s = this.state;
    const scaled = Math.imul(s[1], 5);
    const word = Math.imul((scaled << 7) | (scaled >>> 25), 9);
    const shifted = s[1] << 9;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = (s[3] << 11) | (s[3] >>> 21);
    return word;
  }
}

/** Two 32-bit keys, which differ for any different `parts`. */
export function streamKeys(...parts: readonly number[]): [number, number] {
  let first = mix(1);
  let second = mix(2);
  for (const part of parts) {
    first = (mix(first ^ part) + 0x9e3779b9) | 0;
    second = (mix(second ^ part) + 0x9e3779b9) | 0;
  }
  return [mix(first), mix(second)];
}
