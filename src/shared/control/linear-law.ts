import { Polynomial } from '../numeric/polynomial'

/** Room for a PID with both of its filters and a notch. */
export const MAX_LAW_DEGREE = 5

/** A continuous controller as a loop sees it: u = (setpoint · r - feedback · y) / denominator, with polynomials in s. */
export class LinearLaw {
  readonly feedback = new Polynomial(MAX_LAW_DEGREE)
  readonly setpoint = new Polynomial(MAX_LAW_DEGREE)
  readonly denominator = new Polynomial(MAX_LAW_DEGREE)
  /** The denominator's roots, which whoever writes the law knows exactly. A complex pair has its upper root first. */
  readonly poleRe = new Float64Array(MAX_LAW_DEGREE)
  readonly poleIm = new Float64Array(MAX_LAW_DEGREE)
  poleCount = 0

  addPole(re: number, im: number): void {
    this.poleRe[this.poleCount] = re
    this.poleIm[this.poleCount++] = im
  }

  /** Takes the polynomials of `law` in the variable s / `rate`. With a power of two, no digit changes. */
  setScaled(law: LinearLaw, rate: number): void {
    this.feedback.setStretched(law.feedback, rate)
    this.setpoint.setStretched(law.setpoint, rate)
    this.denominator.setStretched(law.denominator, rate)
  }
}
