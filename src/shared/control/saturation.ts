import { InputError } from '../input-error'
import { rightValue } from '../numeric/legendre'
import { LocalPolynomial } from '../numeric/local-polynomial'
import { Polynomial } from '../numeric/polynomial'
import { OpenLoop } from './delay/open-loop'
import { pidLaw, trackingTime, type Pid } from './pid'
import type { Plant } from './plant'
import { LimitedLoop, type LimitedProblem } from './limited/limited-loop'
import { pieceCurve } from './limited/piece-curve'
import type { TimeCurve } from './time-curve'

export interface SaturationOptions {
  /** The actuator's range is ±limit. */
  limit: number
  stepSize: number
  /** In seconds. */
  horizon: number
}

/** The curves end before the horizon if the output runs away, or if the loop switches too often to follow. */
export interface SaturatedResponse {
  output: TimeCurve
  /** After the limit. */
  control: TimeCurve
  /** The output runs away, before the horizon or soon after it. */
  diverged: boolean
}

export interface SaturationResult {
  withAntiWindup: SaturatedResponse
  withoutAntiWindup: SaturatedResponse
}

/** An output this many times the step has run away. */
const RUNAWAY = 100
/** An unstable plant is followed for this many of its time constants beyond the horizon, to see whether it is lost. */
const AFTERMATH = 10
/** The second is used if the first runs out of work. */
const TOLERANCES = [3e-6, 3e-4]
/** The solutions allowed at each tolerance, times their cost, which is about the plant's order plus `SOLUTION_OVERHEAD`. */
const WORK_LIMIT = 120_000
const SOLUTION_OVERHEAD = 20

/**
 * The setpoint step with the control signal clipped. Anti-windup is back-calculation, as in the exported C: the integral
 * term also integrates (clipped - unclipped control signal)/`trackingTime`.
 */
export function simulateSaturation(plant: Plant, pid: Pid, options: SaturationOptions): SaturationResult {
  const { limit, stepSize, horizon } = options
  if (!(limit > 0)) throw InputError.at('limit', 'must be above 0')
  if (!(horizon > 0 && horizon < Infinity)) throw InputError.at('horizon', 'must be a finite time above 0')
  if (stepSize === 0 || !Number.isFinite(stepSize)) throw InputError.at('stepSize', 'must be a finite number other than 0')

  const open = new OpenLoop(plant)
  open.set(pidLaw(pid))
  const withoutAntiWindup = respond(open, new Polynomial(3), options)
  if (pid.Ti === Infinity) return { withAntiWindup: withoutAntiWindup, withoutAntiWindup }
  // 1/(Tt s (1 + Tf s)), over the controller's denominator Ti s (1 + Td s/N) (1 + Tf s).
  const gain = pid.Ti / trackingTime(pid)
  const tracking = new Polynomial(3).setCubic(gain, (gain * pid.Td * open.rate) / pid.N, 0, 0)
  const notch = pid.notchFrequency / open.rate
  if (notch > 0) tracking.multiplyBy(1, (2 * pid.notchWidth * pid.notchDepth) / notch, 1 / (notch * notch))
  return { withAntiWindup: respond(open, tracking, options), withoutAntiWindup }
}

function respond(open: OpenLoop, tracking: Polynomial, { limit, stepSize, horizon }: SaturationOptions): SaturatedResponse {
  const shown = horizon * open.rate
  const growth = Math.max(0, ...open.poles.re.subarray(0, open.poles.count))
  const followed = growth * shown > 0.1 ? shown + AFTERMATH / growth : shown
  const unit = open.delay || followed
  const problem = { open, unit, limit: limit / Math.abs(stepSize), tracking, tolerance: TOLERANCES[0] }
  let loop = run(problem, followed / unit)
  if (loop.output.end < shown / unit && !ranAway(loop)) loop = run({ ...problem, tolerance: TOLERANCES[1] }, followed / unit)

  const scaled = (curve: TimeCurve, bound: number): TimeCurve =>
    curve.map(([time, value]) => [
      Math.min(horizon, (time * unit) / open.rate),
      Math.max(-bound, Math.min(bound, stepSize * value)),
    ])
  const end = Math.min(shown / unit, runawayTime(loop))
  return {
    output: scaled(pieceCurve(loop.output, end), Infinity),
    control: scaled(pieceCurve(loop.control, end), limit),
    diverged: ranAway(loop),
  }
}

function run(problem: LimitedProblem, end: number): LimitedLoop {
  const loop = new LimitedLoop(problem)
  const solutions = WORK_LIMIT / (problem.open.plantDen.degree + SOLUTION_OVERHEAD)
  while (loop.output.end < end && loop.solutions < solutions && !ranAway(loop)) loop.tryStep()
  return loop
}

function ranAway({ output }: LimitedLoop): boolean {
  return output.count > 0 && !(Math.abs(rightValue(output.data, output.offset(output.count - 1))) <= RUNAWAY)
}

/** The last step can carry the output far past the point at which it counts as lost. */
function runawayTime(loop: LimitedLoop): number {
  if (!ranAway(loop)) return Infinity
  const { output } = loop
  const last = output.count - 1
  const polynomial = new LocalPolynomial().set(output.data, output.offset(last))
  const crossings = polynomial.findCrossings(Math.sign(polynomial.valueAt(1)) * RUNAWAY)
  return output.timeAt(last, crossings > 0 ? polynomial.points[0] : -1)
}
