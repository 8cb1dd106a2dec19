import type { Candidate, SearchContext, Steps } from '../optimizer'
import { evaluated } from '../population'

const SMALLEST_STEP = 1e-12

/** A 1+1 search whose step follows Rechenberg's rule: it settles where one trial in five succeeds. */
export function* climbHill(
  { dimension, random }: SearchContext,
  start: Candidate,
  firstStep: number,
  onTrial: (best: Candidate, step: number) => void,
): Steps<Candidate> {
  const growth = Math.exp(1 / Math.sqrt(dimension + 1))
  let best = start
  for (let step = firstStep; step > SMALLEST_STEP;) {
    const trial = yield* evaluated(best.point.map((coordinate) => coordinate + step * random.normal()))
    step = trial.cost < best.cost ? Math.min(0.5, step * growth) : step / growth ** 0.25
    if (trial.cost <= best.cost) best = trial
    onTrial(best, step)
  }
  return best
}
