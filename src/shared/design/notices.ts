import { FIGURES } from '../control/figures'
import { isNotchKey, PARAMETER_KEYS, PARAMETERS, toPid } from '../control/pid'
import { formatNumber, formatSeconds, formatShort } from '../format'
import { obstaclesToStability } from '../plants/advice/obstacles'
import { isEditedSinceFit } from '../plants/evidence'
import { integralAloneNotice } from '../plants/parallel-gains'
import { resolvePlant } from '../plants/plant-spec'
import { plantWarnings } from '../plants/plant-warnings'
import { actuatorNotices } from './actuator-notices'
import type { Corner } from './corners'
import { inputUnitOf, objectiveTerms, type Design } from './design'
import { penaltyNotices, presentGainsNotices } from './goal-notices'
import type { Judgement, Notice } from './judgement'
import { BRITTLE_MS, describeMiss, FRAGILE_MS } from './limits'
import { measuredWarnings } from './measured-margins'
import { measuredLoopOf } from './measured-shape'
import { deliverableRange } from './search-space'
import { shortfallNotices, smallStepNotices } from './step-notices'
import { targetNotices } from './target-notices'

/** A parameter this close to an end, as a share of its range, is on the edge. */
const EDGE_SHARE = 0.002
/** A cliff: this relative change of one parameter lengthens the settling time by at least `CLIFF_JUMP`. */
const CLIFF_NUDGE = 0.005
const CLIFF_JUMP = 0.1

/** The corners, the nominal one first, are left closed by some other controller. */
export function noticesFor(design: Design, judged: Judgement, corners: Corner[]): Notice[] {
  const [nominal] = corners
  if (judged.fault === 'refused') return targetNotices(design, judged, corners)
  if (!judged.worstCase.stable) {
    const causes = obstacles(design, judged)
    // A wider range is no remedy for those.
    return [
      instability(judged),
      ...(causes.length > 0 ? causes : edges(design, judged)),
      ...targetNotices(design, judged, corners),
      ...readings(design, judged),
    ]
  }
  const inputUnit = inputUnitOf(design)
  const misses = judged.limits
    .filter(({ met }) => !met)
    .map((check): Notice => ({ kind: 'limit', message: describeMiss(check, inputUnit) }))
  const ofTarget = targetNotices(design, judged, corners)
  return [
    // A step that fails is the cause of the limits that it misses.
    ...(judged.fault ? [...ofTarget, ...misses] : [...misses, ...ofTarget]),
    ...(judged.fault ? [] : unmetGoal(design, judged, nominal)),
    ...smallStepNotices(design, judged),
    ...readings(design, judged),
    ...measured(design, judged, nominal),
    ...doubtedFit(design),
    ...fragility(design, judged),
    ...beyondLog(design, judged),
    ...actuatorNotices(design, judged, nominal),
    ...penaltyNotices(design, judged),
    ...presentGainsNotices(design, judged, corners),
    ...edges(design, judged),
    ...cliff(design, judged, nominal),
    ...estimates(judged),
  ]
}

function instability({ figures }: Judgement): Notice {
  if (figures.stable)
    return { kind: 'unstable', message: 'The nominal loop is stable, but it becomes unstable within the stated tolerances.' }
  const pole = Number.isFinite(figures.maxPoleReal)
    ? `: a closed-loop pole has real part ${formatNumber(figures.maxPoleReal)} 1/s`
    : ''
  return { kind: 'unstable', message: `The loop is unstable${pole}.` }
}

function obstacles(design: Design, { controller, figures }: Judgement): Notice[] {
  if (figures.stable) return []
  return obstaclesToStability(resolvePlant(design.plant), controller).map((message) => ({ kind: 'unstable', message }))
}

/** How the design's own words were understood, where that could surprise. */
function readings(design: Design, { controller }: Judgement): Notice[] {
  const alone = design.target ? undefined : integralAloneNotice(controller)
  const misread = [design.plant, ...(design.alternatives ?? [])].flatMap(plantWarnings)
  return [
    ...[...new Set(misread)].map((message): Notice => ({ kind: 'plant', message })),
    ...(alone ? [{ kind: 'remark' as const, message: alone }] : []),
  ]
}

/** `nominal` must still be closed by the controller that is judged. */
function measured(design: Design, { figures }: Judgement, nominal: Corner): Notice[] {
  const loop = measuredLoopOf(design, nominal)
  return (loop ? measuredWarnings(loop, design.constraints, figures.crossovers) : []).map((message) => ({
    kind: 'measured',
    message,
  }))
}

/** An edited plant is the user's own answer to them. */
function doubtedFit({ evidence, plant }: Design): Notice[] {
  if (!evidence?.doubts || isEditedSinceFit(evidence, plant)) return []
  return evidence.doubts.map((doubt) => ({ kind: 'fit', message: `The model is in doubt. ${doubt}` }))
}

function fragility({ constraints }: Design, { figures: { ms } }: Judgement): Notice[] {
  // A margin guards one point of the Nyquist curve, and the curve may pass close to -1 elsewhere.
  const isAllowed = constraints.ms !== undefined || constraints.mt !== undefined
  if (!(ms > (isAllowed ? BRITTLE_MS : FRAGILE_MS)) || ms > (constraints.ms ?? Infinity)) return []
  const advice = constraints.ms === undefined ? ' A limit on Ms, such as 1.6, guards against that.' : ''
  const message = `Ms is ${formatNumber(ms, 3)}, so a small error in the model could make the loop unstable.${advice}`
  return [{ kind: 'fragile', message }]
}

/** A measured response has its own check. The band of a time log ends at half its sampling rate. */
function beyondLog({ evidence }: Design, { figures: { crossovers } }: Judgement): Notice[] {
  const [end, highest] = [evidence?.band?.[1], crossovers.at(-1)?.frequency ?? 0]
  if (!end || evidence?.response || highest <= end / 2) return []
  const message = `The loop crosses over at ${formatNumber(highest, 3)} rad/s, with under four of the log's samples to a period. The log is too coarse to show what the plant does there.`
  return [{ kind: 'bandwidth', message }]
}

function unmetGoal(design: Design, judged: Judgement, nominal: Corner): Notice[] {
  const unbounded = unboundedObjective(design, judged)
  return unbounded.length > 0 ? unbounded : shortfallNotices(design, judged, nominal)
}

function unboundedObjective(design: Design, { controller, worstCase }: Judgement): Notice[] {
  return objectiveTerms(design)
    .filter(({ key }) => !Number.isFinite(worstCase[key]))
    .map(({ key }) => {
      const steadyError = `a steady error remains${controller.Ti === undefined ? ' without integral action' : ''}`
      const cause = Number.isNaN(worstCase[key]) ? 'the output returns to zero' : steadyError
      return { kind: 'objective', message: `${FIGURES[key].label} cannot be minimised here: ${cause}.` }
    })
}

function edges({ ranges = {}, digits }: Design, { controller }: Judgement): Notice[] {
  return PARAMETER_KEYS.flatMap((key): Notice[] => {
    const value = controller[key]
    if (!ranges[key] || value === undefined) return []
    const [low, high] = deliverableRange(ranges[key], digits)
    const share = PARAMETERS[key].scale === 'log' ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low)
    const end = Math.abs(share) <= EDGE_SHARE ? 'lower' : Math.abs(share - 1) <= EDGE_SHARE ? 'upper' : undefined
    const isWeight = PARAMETERS[key].scale === 'linear'
    // A weight of 0 or 1 is an end in itself, and a notch's range is what keeps it on its resonance.
    if (!end || isNotchKey(key) || (isWeight && (end === 'lower' ? low <= 0 : high >= 1))) return []
    return [
      {
        kind: 'edge',
        message: `${key} = ${formatShort(value)} is on the ${end} edge of its range; a wider range may give a better design.`,
      },
    ]
  })
}

/** It matters only where the settling time is asked for. */
function cliff(design: Design, { controller, figures, limits }: Judgement, nominal: Corner): Notice[] {
  if (![...objectiveTerms(design), ...limits].some(({ key }) => key === 'settlingTime')) return []
  const pid = toPid(controller)
  let longest = figures.settlingTime * (1 + CLIFF_JUMP)
  let cause: string | undefined
  for (const key of ['K', 'Ti', 'Td', 'Tf'] as const) {
    for (const direction of controller[key] ? [-1, 1] : []) {
      const stable = nominal.close({ ...controller, [key]: pid[key] * (1 + direction * CLIFF_NUDGE) })
      const settlingTime = stable ? nominal.loop.figure('settlingTime') : Infinity
      if (!(settlingTime > longest)) continue
      longest = settlingTime
      cause = `${key} is ${100 * CLIFF_NUDGE} % ${direction < 0 ? 'smaller' : 'larger'}`
    }
  }
  if (!cause) return []
  const effect =
    longest === Infinity
      ? 'the loop is unstable'
      : `the settling time jumps from ${formatSeconds(figures.settlingTime)} to ${formatSeconds(longest)}`
  return [{ kind: 'cliff', message: `The design sits on a cliff: if ${cause}, ${effect}.` }]
}

function estimates({ worstCase: { estimated } }: Judgement): Notice[] {
  if (!estimated) return []
  const labels = estimated.map((key) => FIGURES[key].label).join(', ')
  return [
    {
      kind: 'estimate',
      message: `This loop rings too long or is too ill-conditioned to follow exactly. These are bounds or estimates: ${labels}.`,
    },
  ]
}
