import { addScaled, difference, dot, norm } from '../../numeric/vectors'
import type { Candidate, Steps } from '../optimizer'
import { evaluated } from '../population'
import { centralGradient, forwardGradient, withinBox } from './gradient'

/** The first suits a smooth cost; the others reach across the plateaus of one with rounded arguments. */
const PROBES = [1e-8, 1e-3, 3e-2]
const CENTRAL_PROBE = 1e-6
const MEMORY = 30
const FIRST_MOVE = 0.1
const LINE_TRIALS = 8
const LEAST_GAIN = 1e-10

interface Curvature {
  move: Float64Array
  change: Float64Array
  product: number
}

/**
 * Projected limited-memory BFGS, on forward differences and, once their error stalls it, on central ones.
 * It goes on while `proceed`, asked after each step, agrees.
 */
export function* quasiNewton(start: Candidate, proceed: (best: Candidate) => boolean): Steps<Candidate> {
  let best = start
  let central = false
  let memory: Curvature[] = []
  let previous: { point: Float64Array; gradient: Float64Array } | undefined
  for (let level = 0; level < PROBES.length && best.cost < Infinity;) {
    const { point, cost } = best
    const gradient = yield* central
      ? centralGradient(best, Math.max(CENTRAL_PROBE, PROBES[level]))
      : forwardGradient(best, PROBES[level])
    const downhill = withinBox(gradient, point)
    if (norm(downhill) === 0) {
      level++
      continue
    }
    if (previous) {
      const move = difference(point, previous.point)
      const change = difference(gradient, previous.gradient)
      const product = dot(move, change)
      if (product > 1e-12 * norm(move) * norm(change)) memory = [...memory.slice(1 - MEMORY), { move, change, product }]
    }
    previous = { point, gradient }

    const newton = newtonStep(downhill, memory).map((component, i) => (downhill[i] === gradient[i] ? component : 0))
    best = yield* searchLine(best, downhill, newton)
    const stalls = (): boolean => cost - best.cost <= LEAST_GAIN * Math.abs(cost)
    if (stalls() && memory.length > 0 && !central) {
      central = true
      previous = undefined
      continue
    }
    if (stalls() && memory.length > 0) {
      memory = []
      best = yield* searchLine(best, downhill, newtonStep(downhill, memory))
    }
    if (!proceed(best) || stalls()) break
  }
  return best
}

/** Nocedal's two-loop recursion. */
function newtonStep(gradient: Float64Array, memory: readonly Curvature[]): Float64Array {
  const step = gradient.map((slope) => -slope)
  const weights = memory.map(() => 0)
  for (let k = memory.length - 1; k >= 0; k--) {
    weights[k] = dot(memory[k].move, step) / memory[k].product
    addScaled(step, -weights[k], memory[k].change)
  }
  const last = memory.at(-1)
  const scale = last ? last.product / dot(last.change, last.change) : FIRST_MOVE / norm(gradient)
  for (let i = 0; i < step.length; i++) step[i] *= scale
  memory.forEach(({ move, change, product }, k) => addScaled(step, weights[k] - dot(change, step) / product, move))
  return step
}

/** A trial is cheap beside a gradient, so the line is searched until a parabola through it promises little more. */
function* searchLine(from: Candidate, gradient: Float64Array, direction: Float64Array): Steps<Candidate> {
  const slope = dot(gradient, direction)
  let best = from
  if (!(slope < 0 && slope > -Infinity)) return best
  for (let trials = 0, length = Math.min(1, 1 / norm(direction)); trials < LINE_TRIALS; trials++) {
    const trial = yield* evaluated(from.point.map((coordinate, i) => coordinate + length * direction[i]))
    const excess = trial.cost - from.cost - slope * length
    const factor = excess > 0 ? Math.min(10, Math.max(0.1, (-slope * length) / (2 * excess))) : 4
    if (trial.cost < best.cost) {
      best = trial
      if (Math.abs(factor - 1) < 0.2) break
    } else if (best !== from) break
    length *= factor
  }
  return best
}
