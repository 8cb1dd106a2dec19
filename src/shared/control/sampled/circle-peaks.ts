import { findZero } from '../../numeric/brent'
import type { PeakKey } from '../loop-sample'
import { CircleSample } from './circle-sample'
import type { CircleSweep } from './circle-sweep'

/** In radians of L's phase. */
const PHASE_STEP = 0.4
/** A little over one turn. */
const STEPS_AT_AN_END = 18
const HALVINGS = 4
/** A step of the grid is searched only if it could raise the peak by this share. */
const GAIN_WORTH_FINDING = 1e-9

type Depth = Pick<CircleSample, 'angle' | 'depth' | 'depthSlope'>

/** The peaks of a sampled loop's sensitivities, as the least depth |1 + L|/|W|. The work does not grow with the lag. */
export class CirclePeaks {
  private key: PeakKey = 'ms'
  /** Squared. */
  private least = 0.5
  private readonly probe = new CircleSample()
  private readonly bounds: number[] = []
  private readonly depthSlopeAt = (angle: number): number => this.at(angle).depthSlope

  constructor(private readonly sweep: CircleSweep) {}

  /** At least `floor`. */
  of(key: PeakKey, floor: number): number {
    const { bounds } = this
    const { grid } = this.sweep
    this.key = key
    this.least = 1 / (floor * floor)
    bounds.length = 0
    for (const point of grid) if (point.weigh(key).depth < this.least) this.least = point.depth
    // Whatever its phase, L comes no closer to -1 than its gain allows.
    for (let i = 1; i < grid.length; i++) {
      const bound = Math.min(Math.abs(grid[i - 1].envelope), Math.abs(grid[i].envelope))
      bounds.push(this.envelopeDips(grid[i - 1], grid[i]) ? 0.8 * bound : bound)
    }
    for (;;) {
      let next = 0
      for (let i = 1; i < bounds.length; i++) if (bounds[i] < bounds[next]) next = i
      if (!(bounds[next] * bounds[next] < this.least * (1 - GAIN_WORTH_FINDING))) return 1 / Math.sqrt(this.least)
      bounds[next] = Infinity
      this.searchBetween(grid[next], grid[next + 1])
    }
  }

  /** Only the noise gain's envelope can turn while the loop's gain does not. */
  private envelopeDips(a: CircleSample, b: CircleSample): boolean {
    return this.key === 'noiseGain' && a.envelope * a.envelopeSlope < 0 && b.envelope * b.envelopeSlope > 0
  }

  private searchBetween(a: CircleSample, b: CircleSample): void {
    const rate = Math.max(Math.abs(a.phaseSlope), Math.abs(b.phaseSlope))
    const steps = Math.max(1, Math.ceil((rate * (b.angle - a.angle)) / PHASE_STEP))
    if (steps <= 2 * STEPS_AT_AN_END) return this.walk(a, b, steps, HALVINGS)
    // Dead time turns the phase many times here; the least depth lies in the turn where the envelope is least.
    const reach = (STEPS_AT_AN_END * (b.angle - a.angle)) / steps
    const starts = [a.angle, b.angle - reach]
    if (this.envelopeDips(a, b)) {
      const dip = findZero((angle) => this.at(angle).envelopeSlope, a.angle, b.angle, a.envelopeSlope, b.envelopeSlope)
      starts.push(Math.max(a.angle, dip - reach / 2))
    }
    for (const start of starts) this.walk(this.depthAt(start), this.depthAt(start + reach), STEPS_AT_AN_END, HALVINGS)
  }

  private walk(start: Depth, end: Depth, steps: number, halvings: number): void {
    let before = start
    for (let k = 1; k <= steps; k++) {
      const next = k === steps ? end : this.depthAt(start.angle + ((end.angle - start.angle) * k) / steps)
      if (before.depthSlope < 0 && next.depthSlope > 0)
        findZero(this.depthSlopeAt, before.angle, next.angle, before.depthSlope, next.depthSlope)
      else if (halvings > 0 && mayTurnTwice(before, next)) this.walk(before, next, 2, halvings - 1)
      before = next
    }
  }

  private depthAt(angle: number): Depth {
    const { depth, depthSlope } = this.at(angle)
    return { angle, depth, depthSlope }
  }

  /** Every point that is looked at counts towards the least depth. */
  private at(angle: number): CircleSample {
    const point = this.probe.set(this.sweep.loop, angle).weigh(this.key)
    if (point.depth < this.least) this.least = point.depth
    return point
  }
}

/** Where L passes close to -1 twice, both ends of a step may slope one way, and the depth still change too little for that. */
function mayTurnTwice(a: Depth, b: Depth): boolean {
  const chord = (b.depth - a.depth) / (b.angle - a.angle)
  return a.depthSlope * b.depthSlope > 0 && chord / (a.depthSlope + b.depthSlope) < 0.4
}
