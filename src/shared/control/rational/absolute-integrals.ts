import type { Enclosure } from './enclosure'
import { Transient } from './transient'

/** A misplaced zero changes the integrals only to second order, so this can be loose. */
const ZERO_TOLERANCE = 1e-8
const TAIL_TOLERANCE = 1e-12
const ESTIMATE_SAMPLES = 20_000
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2

/** ∫|f| dt and ∫t|f| dt over t ≥ 0, from the antiderivatives of f at its zeros. At the work limit, an estimate. */
export class AbsoluteIntegrals {
  plain = 0.5
  timeWeighted = 0.5

  private readonly once = new Transient()
  private readonly twice = new Transient()
  /** The antiderivatives of f and t·f where the open lobe began. */
  private plainAtStart = 0.5
  private weightedAtStart = 0.5
  private positive = true
  private reached = 0.5

  constructor(private readonly enclosure: Enclosure) {}

  integrate(transient: Transient): this {
    const { enclosure } = this
    this.once.setIntegral(transient)
    this.twice.setIntegral(this.once)
    this.plain = this.timeWeighted = this.reached = 0
    this.plainAtStart = this.once.valueAt(0)
    this.weightedAtStart = -this.twice.valueAt(0)
    enclosure.begin(transient)

    for (let time = 0; time < Infinity; time = this.reached) {
      const lastMode = this.soleLiveMode(time)
      if (lastMode === 'none') break
      if (lastMode !== 'several' && transient.modes[lastMode].terms === 1) {
        if (transient.modes[lastMode].frequency === 0) break
        return this.addRinging(transient, lastMode, time)
      }
      const end = time === 0 ? 2 * transient.shortestTime : 2 * time
      if (enclosure.exhausted) {
        this.estimate(transient, time, end)
      } else {
        enclosure.sample(0, time)
        enclosure.sample(1, end)
        this.walk(0, 1, 2)
      }
    }
    this.closeLobe(this.reached)
    this.plain += Math.abs(this.plainAtStart)
    this.timeWeighted += Math.abs(this.weightedAtStart)
    return this
  }

  private soleLiveMode(time: number): number | 'none' | 'several' {
    const negligible = TAIL_TOLERANCE * (this.plain + Math.abs(this.plainAtStart))
    let live: number | 'none' = 'none'
    for (let i = 0; i < this.once.count; i++) {
      if (!(this.once.amplitudeAt(i, time) > negligible)) continue
      if (live !== 'none') return 'several'
      live = i
    }
    return live
  }

  private closeLobe(time: number): void {
    const plain = this.once.valueAt(time)
    const weighted = time * plain - this.twice.valueAt(time)
    this.plain += Math.abs(plain - this.plainAtStart)
    this.timeWeighted += Math.abs(weighted - this.weightedAtStart)
    this.plainAtStart = plain
    this.weightedAtStart = weighted
  }

  private walk(from: number, to: number, free: number): void {
    const { enclosure } = this
    if (enclosure.exhausted) return
    enclosure.enclose(from, to)
    const { cubic, slack } = enclosure
    const settled = cubic.min > slack || cubic.max < -slack || slack <= ZERO_TOLERANCE * enclosure.envelopes[from]
    if (!settled && enclosure.bisect(from, to, free)) {
      this.walk(from, free, free + 1)
      this.walk(free, to, free + 1)
      return
    }
    for (let knot = 0; knot < cubic.knotCount; knot++) {
      if (cubic.values[knot] > 0 === this.positive) continue
      this.positive = !this.positive
      this.closeLobe(enclosure.timeAt(from, to, knot === 0 ? 0 : cubic.crossing(knot - 1, 0)))
    }
    this.reached = enclosure.times[to]
  }

  /** One damped sinusoid is left: its lobes form a geometric series, however many they are. */
  private addRinging(transient: Transient, index: number, time: number): this {
    const { decay, frequency, re, im } = transient.modes[index]
    const phase = Math.atan2(im[0], re[0]) - Math.PI / 2
    const nextZero = (Math.ceil((frequency * time + phase) / Math.PI) * Math.PI - phase) / frequency
    this.closeLobe(time)
    this.closeLobe(nextZero)
    const halfPeriod = Math.PI / frequency
    // With q the ratio of one lobe to the last: Σ q^k and Σ k q^k from k = 1.
    const sum = 1 / Math.expm1(decay * halfPeriod)
    const indexedSum = sum * (1 + sum)
    this.plain += Math.abs(this.plainAtStart) * (1 + 2 * sum)
    this.timeWeighted += Math.abs(this.weightedAtStart * (1 + 2 * sum) + 2 * halfPeriod * this.plainAtStart * indexedSum)
    return this
  }

  /** Too many lobes to visit: stratified sampling, jittered so that it cannot lock onto a period. */
  private estimate(transient: Transient, from: number, to: number): void {
    this.closeLobe(from)
    let { plain, timeWeighted } = this
    const width = (to - from) / ESTIMATE_SAMPLES
    for (let i = 0; i < ESTIMATE_SAMPLES; i++) {
      const time = from + width * (i + ((i * i * GOLDEN_RATIO) % 1))
      const area = width * Math.abs(transient.valueAt(time))
      plain += area
      timeWeighted += time * area
    }
    this.closeLobe(to)
    this.plain = plain
    this.timeWeighted = timeWeighted
    this.reached = to
  }
}
