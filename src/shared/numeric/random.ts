/** xoshiro128**, seeded through a 32-bit mixer: one seed gives one sequence on every machine. */
export class Random {
  private readonly state = new Int32Array(4)

  /** `seed` is a whole number from 0 to 2^32 - 1. */
  constructor(seed: number) {
    for (let i = 0; i < 4; i++) {
      let z = (seed + Math.imul(i + 1, 0x9e3779b9)) | 0
      z = Math.imul(z ^ (z >>> 16), 0x21f0aaad)
      z = Math.imul(z ^ (z >>> 15), 0x735a2d97)
      this.state[i] = z ^ (z >>> 15)
    }
  }

  /** Uniform on (0, 1). */
  uniform(): number {
    const { state } = this
    const scrambled = Math.imul(state[1], 5)
    const result = Math.imul((scrambled << 7) | (scrambled >>> 25), 9)
    const shifted = state[1] << 9
    state[2] ^= state[0]
    state[3] ^= state[1]
    state[1] ^= state[2]
    state[0] ^= state[3]
    state[2] ^= shifted
    state[3] = (state[3] << 11) | (state[3] >>> 21)
    return ((result >>> 0) + 0.5) / 2 ** 32
  }

  /** Uniform on 0 … count - 1. */
  integer(count: number): number {
    return Math.floor(this.uniform() * count)
  }

  /** Standard normal, by Box and Muller's transform. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform())
  }
}
