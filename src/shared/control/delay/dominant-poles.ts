import type { Polynomial } from '../../numeric/polynomial'
import { modulus, type Complex } from '../../numeric/roots'
import type { OpenLoop } from './open-loop'
import { RootCount } from './root-count'

/** How closely counting confirms a real part, relative to it. */
const TOLERANCE = 1e-8
/** Poles closer than this, relative to their size, are one pole found twice. */
const SAME_POLE = 1e-6
/** Beyond this many poles the list ends, unless the plant has more of its own. */
const LISTED = 12
const MAX_LINES = 200

interface ValueAndSlope extends Complex {
  slopeRe: number
  slopeIm: number
}

/** The rightmost roots of den + num · exp(-delay · s). Newton's method proposes them, and counting proves that none is missed. */
export class DominantPoles {
  /** Set by `findRightmost`. The imaginary part is NaN if only counting has placed the pole. */
  readonly rightmost: Complex = { re: 0.5, im: 0.5 }

  private readonly counter: RootCount
  private readonly root: Complex = { re: 0.5, im: 0.5 }
  private readonly num: ValueAndSlope = { re: 0.5, im: 0.5, slopeRe: 0.5, slopeIm: 0.5 }
  private readonly den: ValueAndSlope = { re: 0.5, im: 0.5, slopeRe: 0.5, slopeIm: 0.5 }
  private found: Complex[] | undefined

  constructor(private readonly open: OpenLoop) {
    this.counter = new RootCount(open)
  }

  /** `axis` has counted on the imaginary axis. */
  findRightmost(axis: RootCount, stable: boolean): void {
    const { counter, rightmost, open } = this
    const stride = Math.min(1, 1 / open.delay)
    rightmost.re = this.asymptote()
    rightmost.im = Number.NaN
    this.searchFrom(axis, 0)
    let low = stable ? -Infinity : 0
    let high = stable ? 0 : Infinity
    let guesses = 0
    for (let lines = 0; lines < MAX_LINES; lines++) {
      const fresh = rightmost.re >= low && rightmost.re > -Infinity && rightmost.re < high
      if (fresh) low = rightmost.re
      const gap = TOLERANCE * Math.abs(low) + Math.min(1e-13 * (rightmost.im || 1e-9 * stride), 1e-10 / open.delay)
      if (high - low <= 2 * gap && low > -Infinity) break
      let line = (low + high) / 2
      if (fresh && ++guesses % 4 !== 0) line = low + gap
      else if (high === Infinity) line = 2 * low + stride
      else if (low === -Infinity) line = 2 * high - stride
      if (counter.rightOf(line) > 0) low = line
      else high = line
      if (high - low > 2 * gap || low === -Infinity) this.searchFrom(counter, line)
    }
    if (!(Math.abs(rightmost.re - low) <= SAME_POLE * Math.abs(low))) rightmost.im = Number.NaN
    rightmost.re = low
  }

  /** The poles right of some line, rightmost first. Call `findRightmost` before. */
  list(): Complex[] {
    const { open, counter } = this
    const { re: edge, im: edgeFrequency } = this.rightmost
    const found: Complex[] = (this.found = edgeFrequency >= 0 ? [{ re: edge, im: edgeFrequency }] : [])
    for (const { re, im, count } of [open.poles, open.zeros]) {
      for (let i = 0; i < count; i++) if (im[i] >= 0) this.tryFrom(re[i], im[i], 0)
    }
    for (let k = 0; k <= LISTED; k++) this.tryFrom(edge, ((k + 0.5) * Math.PI) / open.delay, 3)
    counter.rightOf(edge)
    this.searchFrom(counter, edge)

    // Each pole joins the list once a count just left of it agrees. A count that does not agree gives new starting points.
    const wanted = Math.max(LISTED, open.poles.count + 2)
    let listed: Complex[] = []
    for (let lines = 0; lines < MAX_LINES && listed.length < wanted; lines++) {
      const all = withConjugates(found)
      const next = all.at(listed.length)
      if (!next) break
      const line = next.re - SAME_POLE * Math.abs(next.re) - 1e-12 * (modulus(next.re, next.im) || Math.min(1, 1 / open.delay))
      const known = all.filter(({ re }) => re > line)
      const count = counter.rightOf(line)
      if (count > known.length + 2 * wanted) {
        // A gain that falls late or never gives a long row of poles that are alike; the slowest stand for them all.
        const slowest = found.filter(({ im }) => im * open.delay < LISTED * Math.PI)
        listed = withConjugates([...new Set([...found.filter(({ re }) => re > next.re), ...slowest])])
        break
      }
      if (count === known.length) listed = known
      else if (count < known.length || !this.findMissing(line, listed.at(-1)?.re ?? edge)) break
    }
    this.found = undefined
    return listed
  }

  /** Closes in on a pole between the two lines that is not yet known, and tells whether it was found. */
  private findMissing(left: number, right: number): boolean {
    const { counter, found = [] } = this
    const before = found.length
    let missing = 0
    for (let halving = 0, line = left; halving < 30 && found.length === before; halving++, line = (left + right) / 2) {
      const unknown = counter.rightOf(line) - withConjugates(found).filter(({ re }) => re > line).length
      if (unknown > 0) [left, missing] = [line, unknown]
      else right = line
      this.searchFrom(counter, line)
    }
    if (found.length > before) return true
    // Newton's method keeps returning to a known pole on this line, so that one is multiple.
    const multiple = found.find(({ re }) => Math.abs(re - left) <= 1e-4 * Math.abs(left))
    if (multiple && missing > 0) found.push({ ...multiple })
    return found.length > before
  }

  /** The line on which the fast poles of a neutral loop gather; -Infinity for any other loop. */
  private asymptote(): number {
    return Math.log(this.open.gainAtInfinity) / this.open.delay
  }

  /** Poles near a line lie near its gain crossovers, and those right of it between them, or on the real axis. */
  private searchFrom({ frequencies, crossoverCount }: RootCount, line: number): void {
    this.tryFrom(line, 0, 0)
    for (let i = crossoverCount - 1; i >= 0; i--) {
      this.tryFrom(line, frequencies[i], 2)
      if (i > 0 && (crossoverCount - i) % 2 === 1) this.tryFrom(line, Math.sqrt(frequencies[i] * frequencies[i - 1]), 2)
    }
  }

  private tryFrom(re: number, im: number, logSteps: number): void {
    const { root, rightmost, found } = this
    if (!this.converge(re, im, logSteps)) return
    const size = modulus(root.re, root.im)
    root.im = Math.abs(root.im) <= SAME_POLE * size ? 0 : Math.abs(root.im)
    if (found) {
      if (found.every((pole) => modulus(pole.re - root.re, pole.im - root.im) > SAME_POLE * size)) found.push({ ...root })
    } else if (root.re > rightmost.re) {
      rightmost.re = root.re
      rightmost.im = root.im
    }
  }

  /** Newton's method. The first `logSteps` solve log(-L) = 0, which is nearly linear where the delay dominates. */
  private converge(x: number, y: number, logSteps: number): boolean {
    const { open, num, den, root } = this
    const { delay } = open
    for (let iteration = 0; iteration < 40; iteration++) {
      evaluate(open.num, x, y, num)
      evaluate(open.den, x, y, den)
      // From here on, num stands for num · exp(-delay · s).
      const size = Math.exp(-delay * x)
      const cos = size * Math.cos(delay * y)
      const sin = size * Math.sin(delay * y)
      const numRe = num.re * cos + num.im * sin
      const numIm = num.im * cos - num.re * sin
      const numSlopeRe = num.slopeRe * cos + num.slopeIm * sin - delay * numRe
      const numSlopeIm = num.slopeIm * cos - num.slopeRe * sin - delay * numIm
      let re = den.re + numRe
      let im = den.im + numIm
      let slopeRe = den.slopeRe + numSlopeRe
      let slopeIm = den.slopeIm + numSlopeIm
      if (iteration < logSteps) {
        const numSquared = numRe * numRe + numIm * numIm
        const denSquared = den.re * den.re + den.im * den.im
        re = Math.log(numSquared / denSquared) / 2
        im = Math.atan2(numRe * den.im - numIm * den.re, -numRe * den.re - numIm * den.im)
        slopeRe =
          (numSlopeRe * numRe + numSlopeIm * numIm) / numSquared - (den.slopeRe * den.re + den.slopeIm * den.im) / denSquared
        slopeIm =
          (numSlopeIm * numRe - numSlopeRe * numIm) / numSquared - (den.slopeIm * den.re - den.slopeRe * den.im) / denSquared
      }
      const slopeSquared = slopeRe * slopeRe + slopeIm * slopeIm
      const exact = re === 0 && im === 0
      const dx = exact ? 0 : (re * slopeRe + im * slopeIm) / slopeSquared
      const dy = exact ? 0 : (im * slopeRe - re * slopeIm) / slopeSquared
      root.re = x -= dx
      root.im = y -= dy
      if (!Number.isFinite(x + y + slopeSquared)) return false
      const step = Math.abs(dx) + Math.abs(dy)
      if (iteration >= logSteps && step <= 1e-9 * Math.min(Math.abs(x) + Math.abs(y), 1 / delay) + 1e-15 * Math.abs(y))
        return true
    }
    return false
  }
}

function withConjugates(upper: Complex[]): Complex[] {
  return upper.toSorted((a, b) => b.re - a.re).flatMap((pole) => (pole.im === 0 ? [pole] : [pole, { re: pole.re, im: -pole.im }]))
}

function evaluate({ coefficients, degree }: Polynomial, x: number, y: number, out: ValueAndSlope): void {
  let re = 0
  let im = 0
  let slopeRe = 0
  let slopeIm = 0
  for (let k = degree; k >= 0; k--) {
    let next = slopeRe * x - slopeIm * y + re
    slopeIm = slopeRe * y + slopeIm * x + im
    slopeRe = next
    next = re * x - im * y + coefficients[k]
    im = re * y + im * x
    re = next
  }
  out.re = re
  out.im = im
  out.slopeRe = slopeRe
  out.slopeIm = slopeIm
}
