const SLOT_BITS = 15

/**
 * The costs of recent points, in memory that two threads share. Neither ever waits: a slot that is being written reads
 * as empty. Each slot is a version, which is odd during a write, then the bits of the point and of its cost.
 */
export class SharedCosts {
  private readonly words: Int32Array
  private readonly entry: Float64Array
  private readonly bits: Int32Array

  static memoryFor(dimension: number): SharedArrayBuffer {
    return new SharedArrayBuffer((4 * (2 * dimension + 3)) << SLOT_BITS)
  }

  constructor(
    memory: SharedArrayBuffer,
    private readonly dimension: number,
  ) {
    this.words = new Int32Array(memory)
    this.entry = new Float64Array(dimension + 1)
    this.bits = new Int32Array(this.entry.buffer)
  }

  get(x: Float64Array): number | undefined {
    const { words, bits, dimension } = this
    const slot = this.slotOf(x)
    const version = Atomics.load(words, slot)
    if (version === 0 || version & 1) return undefined
    for (let i = 0; i < bits.length; i++) {
      const word = Atomics.load(words, slot + 1 + i)
      if (i >= 2 * dimension) bits[i] = word
      else if (word !== bits[i]) return undefined
    }
    return Atomics.load(words, slot) === version ? this.entry[dimension] : undefined
  }

  /** Returns the cost. */
  set(x: Float64Array, cost: number): number {
    const { words, bits } = this
    const slot = this.slotOf(x)
    const version = Atomics.load(words, slot) & ~1
    if (Atomics.compareExchange(words, slot, version, version + 1) !== version) return cost
    this.entry[this.dimension] = cost
    for (let i = 0; i < bits.length; i++) Atomics.store(words, slot + 1 + i, bits[i])
    Atomics.store(words, slot, version + 2)
    return cost
  }

  /** Leaves the point's bits in `bits`. */
  private slotOf(x: Float64Array): number {
    this.entry.set(x)
    let hash = 0
    for (let i = 0; i < 2 * this.dimension; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ this.bits[i], 0x9e3779b1)
    return (hash >>> (32 - SLOT_BITS)) * (this.bits.length + 1)
  }
}
