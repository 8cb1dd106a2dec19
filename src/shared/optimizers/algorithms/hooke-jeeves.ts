import { realNumber } from '../declare'
import { defineOptimizer, type Candidate, type Steps } from '../optimizer'
import { LOCAL_SETTINGS, multistart } from '../parts/multistart'
import { evaluated } from '../population'

export const hookeJeeves = defineOptimizer({
  name: 'hooke-jeeves',
  title: 'Hooke–Jeeves',
  summary: 'Probes along each axis, repeats a move that worked, and shrinks its step when none does',
  settings: { ...LOCAL_SETTINGS, shrink: realNumber('Shrink', 'Multiplies the step when no probe is better', 0.01, 0.99, 0.5) },

  search: (context, { step: firstStep, tolerance, restart, shrink }) =>
    multistart(context, restart, function* (base) {
      let step = firstStep
      do {
        let explored = yield* explore(base, step)
        if (!(explored.cost < base.cost)) step *= shrink
        while (explored.cost < base.cost) {
          const previous = base.point
          base = explored
          // A move that is only rounding error would be repeated for ever.
          if (base.point.every((x, i) => Math.abs(x - previous[i]) < step / 2)) break
          context.endGeneration([base.point], [base.cost], step)
          explored = yield* explore(yield* evaluated(base.point.map((x, i) => 2 * x - previous[i])), step)
        }
        context.endGeneration([base.point], [base.cost], step)
      } while (step >= tolerance)
    }),
})

/** Along each axis in turn, a step up or else down is kept if it is better. */
function* explore(start: Candidate, step: number): Steps<Candidate> {
  let best = start
  for (let i = 0; i < start.point.length; i++) {
    for (const move of [step, -step]) {
      const trial = yield* evaluated(best.point.with(i, best.point[i] + move))
      if (!(trial.cost < best.cost)) continue
      best = trial
      break
    }
  }
  return best
}
