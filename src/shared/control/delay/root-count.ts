import { Polynomial } from '../../numeric/polynomial'
import { Margins } from '../rational/margins'
import { CrossoverSearch } from './crossover-search'
import type { OpenLoop, RootList } from './open-loop'

const TURN = 2 * Math.PI
/** Rounding cannot tell a loop this close to -1 from one that passes through it. */
const ON_THE_LINE = 1e-12
/** Up to this plant order, and with one resonance at most, the polynomial in ω² finds every crossover. */
const PLAIN_ORDER = 10

/**
 * Counts the closed-loop poles right of a vertical line, by the argument principle.
 *
 * Where |L| < 1 the characteristic function is den · (1 + L), and where |L| > 1 it is num · exp(-delay · s) · (1 + 1/L).
 * Neither bracket can wind round 0, so the phases at the gain crossovers decide the count, and the delay does not move
 * those. Open-loop poles on the line lie where |L| > 1, and need no detour.
 */
export class RootCount {
  /** The gain crossovers on the last line, rising. */
  crossoverCount = 0
  readonly frequencies: Float64Array
  /** The phase of -L at each, in [-π, π]. */
  readonly margins: Float64Array
  /** Whether a pole lies on the last line, to within rounding. */
  touches = false

  private readonly num: Polynomial
  private readonly den: Polynomial
  private readonly delayFree: Margins
  private readonly search: CrossoverSearch | undefined

  constructor(private readonly open: OpenLoop) {
    this.num = new Polynomial(open.maxOrder)
    this.den = new Polynomial(open.maxOrder)
    this.delayFree = new Margins(this.num, this.den)
    this.frequencies = this.delayFree.frequencies
    this.margins = new Float64Array(this.frequencies.length)
    const plain = open.plantDen.degree <= PLAIN_ORDER && resonances(open.poles) <= 1 && resonances(open.zeros) <= 1
    this.search = plain ? undefined : new CrossoverSearch(open, this.frequencies)
  }

  /** The number of poles with a real part above `shift`, cancelled ones included. It can be Infinity. */
  rightOf(shift: number): number {
    const { open, num, den, frequencies } = this
    setShifted(num, open.num, shift, Math.exp(-shift * open.delay))
    setShifted(den, open.den, shift, 1)
    this.touches = Math.abs(den.at(0) + num.at(0)) <= 4 * Number.EPSILON * Math.abs(den.at(0))
    this.crossoverCount = this.search?.find(shift) ?? this.delayFree.findCrossovers()

    const gainPhase = open.num.leading > 0 === open.den.leading > 0 ? 0 : Math.PI
    // The gain ends below 1, so the last crossover leads down, the one before it up, and so on.
    let direction = 1
    let turns = 0
    for (let i = this.crossoverCount - 1; i >= 0; i--, direction = -direction) {
      const omega = frequencies[i]
      const phase = gainPhase + open.zeros.phase(shift, omega) - open.poles.phase(shift, omega) - omega * open.delay
      const wholeTurns = Math.round(phase / TURN)
      const angle = phase - TURN * wholeTurns
      this.margins[i] = angle > 0 ? angle - Math.PI : angle + Math.PI
      if (Math.abs(this.margins[i]) <= ON_THE_LINE) this.touches = true
      turns += direction * wholeTurns
    }
    if (Math.abs(num.at(den.degree)) >= Math.abs(den.leading)) return Infinity
    const startPhase = direction > 0 ? open.poles.phase(shift, 0) : gainPhase + open.zeros.phase(shift, 0)
    return Math.round(startPhase / Math.PI) - 2 * turns
  }
}

function resonances({ re, im, plantCount }: RootList): number {
  return im.subarray(0, plantCount).filter((frequency, i) => frequency > 2 * Math.abs(re[i])).length
}

/** factor · source(s + shift) */
function setShifted(target: Polynomial, source: Polynomial, shift: number, factor: number): void {
  const c = target.coefficients
  const { degree } = source
  for (let k = 0; k <= degree; k++) c[k] = factor * source.coefficients[k]
  for (let done = 0; done < degree && shift !== 0; done++) {
    for (let k = degree - 1; k >= done; k--) c[k] += shift * c[k + 1]
  }
  target.trim(degree)
}
