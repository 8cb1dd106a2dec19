import { formatShort } from '../format'
import { actuatorOf } from './actuator'
import { cornersOf, type Corner } from './corners'
import type { Design } from './design'
import type { Judgement, Notice } from './judgement'
import { steadyInput } from './reach'

/** The share of the step that the output must reach for the loop to count as following it. */
const LEAST_FOLLOWED = 0.5
/** As a share of the stated step. */
const SMALL_STEP = 0.01
/** In percentage points beyond the limit. */
const NOTABLE_OVERSHOOT = 5

/** The step's figures count from the output's own final value, so they look best where it hardly moves. `nominal` is closed by the controller. */
export function shortfallNotices({ stepSize }: Design, { controller }: Judgement, nominal: Corner): Notice[] {
  const share = nominal.loop.response('output', Infinity) / stepSize
  if (!(share < LEAST_FOLLOWED)) return []
  const outcome = share === 0 ? 'returns to where it was' : `ends at ${formatShort(100 * share, 2)} % of the step`
  const cure = share !== 0 && controller.Ti === undefined ? ' Integral action would close the gap.' : ''
  return [{ kind: 'shortfall', message: `The output ${outcome}, and does not follow the setpoint.${cure}` }]
}

/** Anti-windup can keep the overshoot of a step that saturates far below that of one that does not. */
export function smallStepNotices(design: Design, { controller, figures, feasible }: Judgement): Notice[] {
  const { overshootPercent: limit } = design.constraints
  const actuator = actuatorOf(design)
  if (!feasible || limit === undefined || actuator?.source !== 'target' || controller.Ti === undefined) return []
  const rooms = [actuator.below, actuator.above].filter((room) => room > 0)
  if (figures.uMax < (1 - 1e-6) * Math.min(...rooms)) return []
  const { input = 0, output = 0 } = design.operatingPoint ?? {}
  const [corner] = cornersOf(
    {
      ...design,
      operatingPoint: { input: input + steadyInput(design), output: output + design.stepSize },
      stepSize: SMALL_STEP * design.stepSize,
      objective: 'overshootPercent',
      constraints: {},
      gainTolerance: 0,
      uncertainty: undefined,
      alternatives: [],
    },
    'search',
  )
  const overshoot = corner.close(controller) && !corner.loop.stepFault?.() ? corner.loop.figure('overshootPercent') : 0
  if (!(overshoot > limit + NOTABLE_OVERSHOOT)) return []
  const message = `The overshoot is that of this step, which drives the output to its limit. A small step from the new setpoint overshoots by about ${formatShort(overshoot, 2)} % of its size.`
  return [{ kind: 'remark', message }]
}
