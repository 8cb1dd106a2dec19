import { PARAMETER_KEYS, type Controller } from '../control/pid'
import { InputError, type Issue } from '../input-error'
import { completeOptimizerSpec } from '../optimizers/spec'
import type { Ranges } from '../plants/presets'
import { deploymentOf, givenController, rangeSchema, type Design, type DesignOptimizer } from './design'
import { formIssues, rangesOf } from './ranges'
import { reachIssues } from './reach'
import { deliverableRange } from './search-space'
import { searchedKeys } from './searched-keys'

/** A design with its ranges and every optimizer setting written out. */
export interface TunableDesign extends Design {
  ranges: Ranges
  optimizer: DesignOptimizer & { seed: number; budget: number }
}

/** Throws an `InputError` if the design is valid, but cannot be tuned. */
export function tunableDesign(design: Design): TunableDesign {
  const ranges = rangesOf(design)
  const issues = [
    ...formIssues(design),
    ...rangeIssues(design, ranges),
    ...preliminaryIssues(design, ranges),
    ...signIssues(design, ranges),
    ...reachIssues(design),
  ]
  if (issues.length > 0) throw new InputError(issues)
  const dimension = searchedKeys(ranges).length
  return { ...design, ranges, optimizer: completeOptimizerSpec(design.optimizer, dimension) }
}

export function preliminaryControllers(design: Design): Partial<Controller>[] {
  const { preliminary = [] } = design.optimizer
  return preliminary === 'baseline' ? [givenController(design)] : preliminary
}

function rangeIssues(design: Design, ranges: Ranges): Issue[] {
  const { digits } = design
  if (!PARAMETER_KEYS.some((key) => ranges[key])) return [{ path: 'ranges', message: 'give a range for at least one parameter' }]
  const issues: Issue[] = []
  if (!ranges.K && givenController(design).K === undefined)
    issues.push({ path: 'ranges.K', message: 'K needs a range, or a value under "controller"' })
  for (const key of PARAMETER_KEYS) {
    const [low, high] = deliverableRange(ranges[key] ?? [0, 0], digits)
    if (ranges[key] && !rangeSchema(key).safeParse(ranges[key]).success)
      issues.push({
        path: `ranges.${key}`,
        message: `this plant needs a ${key} outside 1e-18 … 1e18; give the plant in other units`,
      })
    else if (low > high)
      issues.push({ path: `ranges.${key}`, message: `no number with ${digits} significant digits lies in this range` })
  }
  return issues
}

function signIssues(design: Design, ranges: Ranges): Issue[] {
  const deployment = deploymentOf(design)
  if (!deployment?.target.onlyPositive) return []
  const { outputScale, measurementScale } = deployment.wiring
  if ((ranges.K?.[0] ?? givenController(design).K ?? 1) * outputScale * measurementScale > 0) return []
  const remedy = 'If your program or wiring inverts the output, give a negative target.outputScale'
  return [{ path: 'target.name', message: `${deployment.target.onlyPositive}, and this loop needs negative gains. ${remedy}` }]
}

function preliminaryIssues(design: Design, ranges: Ranges): Issue[] {
  const lacksGain = ranges.K && preliminaryControllers(design).some(({ K }) => K === undefined)
  return lacksGain ? [{ path: 'optimizer.preliminary', message: 'each preliminary solution needs a value of K' }] : []
}
