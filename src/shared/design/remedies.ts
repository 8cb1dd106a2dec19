import { formWith } from '../control/controller-form'
import { FIGURES, type FigureKey } from '../control/figures'
import { PARAMETER_KEYS, PARAMETERS, toPid, type ParameterKey } from '../control/pid'
import { roundToDigits, roundTowards } from '../numeric/rounding'
import { adviceFor } from '../plants/advice/advice'
import { needsGain, traitsOf } from '../plants/advice/plant-traits'
import { resolvePlant } from '../plants/plant-spec'
import type { Range, Ranges } from '../plants/presets'
import { measurementScaleFor } from '../targets/describe'
import { targetNamed } from '../targets/registry'
import { actuatorOf, noiseGainFor, QUIET_SHARE, roomOf } from './actuator'
import { nominalCorner } from './corners'
import { baselineOf, deploymentOf, inputUnitOf, rangeSchema, type Design } from './design'
import type { Judgement, Notice } from './judgement'
import { BRITTLE_MS, formatLimit, withLimit } from './limits'
import { addedOptions, withSoundOptions } from './offering/target-options'
import { rangesOf } from './ranges'
import { otherUnitMessage } from './target-notices'

/** A changed design that should end a doubt once it is tuned. */
export interface Remedy {
  label: string
  design: Design
}

type Remedier = (design: Design, judged: Judgement, message: string) => Remedy | undefined

const WIDENING = 4

const REMEDIES: Partial<Record<Notice['kind'], Remedier>> = {
  limit: easedLimit,
  edge: widerRange,
  kick: withoutKick,
  worse: fromPresentGains,
  step: (design, { fault }) => soundOptions(design) ?? (fault === 'lost' ? smallerStep(design) : undefined),
  trap: (design, _judged, message) => (message === otherUnitMessage(design) ? inItsOwnUnit(design) : soundOptions(design)),
  fragile: (design) => {
    const remedy = robustnessRemedy(design)
    return design.constraints.ms === undefined || (remedy?.design.constraints.ms ?? 0) <= BRITTLE_MS ? remedy : undefined
  },
  // A loop that bears three of the log's samples as extra delay is slow enough for the log to show.
  bandwidth: (design) => limited(design, 'delayMargin', roundToDigits((3 * Math.PI) / (design.evidence?.band?.[1] ?? 1), 2)),
  unstable: (design, { figures }) => (figures.stable ? robustnessRemedy(design) : undefined),
  noise: (design) => {
    const gain = noiseGainFor(design, QUIET_SHARE)
    return gain ? limited(design, 'noiseGain', roundTowards(gain, 2, -1)) : undefined
  },
  load: (design) => {
    const [present, corner] = [baselineOf(design), nominalCorner(design)]
    if (!present || !corner.close(present)) return undefined
    return limited(design, 'loadIae', roundTowards((1 + design.gainTolerance) * corner.loop.figure('loadIae'), 2, 1))
  },
  penalty: strict,
  cliff: (design) => {
    const gainTolerance = design.gainTolerance < 0.02 ? 0.02 : 0.05
    if (design.gainTolerance >= gainTolerance) return undefined
    return { label: `Judge at K ± ${100 * gainTolerance} %`, design: { ...design, gainTolerance } }
  },
}

export function remedyFor({ kind, message }: Notice, design: Design, judged: Judgement): Remedy | undefined {
  return REMEDIES[kind]?.(design, judged, message)
}

/** The usual limit on Ms, or a looser one for a plant that cannot keep it. */
export function robustnessRemedy(design: Design): Remedy | undefined {
  const limit = roundToDigits(adviceFor(resolvePlant(design.plant)).peakLimit, 2)
  return (design.constraints.ms ?? Infinity) > limit ? limited(design, 'ms', limit) : undefined
}

function limited(design: Design, key: FigureKey, limit: number, verb = 'Keep'): Remedy {
  return {
    label: `${verb} ${FIGURES[key].label} ${formatLimit(key, limit, inputUnitOf(design))}`,
    design: withLimit(design, key, limit),
  }
}

function strict(design: Design): Remedy {
  return { label: 'Make the limits strict', design: { ...design, handling: 'strict' } }
}

function easedLimit(design: Design, { limits, fault }: Judgement, message: string): Remedy | undefined {
  // No limit is to blame for a step that fails.
  if (fault) return undefined
  const check = limits.find(({ key, met }) => !met && message.startsWith(`${FIGURES[key].label} reaches`))
  if (!check || !(check.value > 0 && check.value < Infinity)) return undefined
  if (design.handling === 'penalty') return strict(design)
  return limited(design, check.key, roundTowards(check.value, 2, FIGURES[check.key].better === 'lower' ? 1 : -1), 'Allow')
}

function withRanges(design: Design, changed: Ranges): Design {
  return { ...design, ranges: { ...rangesOf(design), ...changed } }
}

function widerRange(design: Design, { controller }: Judgement, message: string): Remedy | undefined {
  const key = PARAMETER_KEYS.find((parameter) => message.startsWith(`${parameter} = `))
  const [range, value] = key ? [design.ranges?.[key], controller[key]] : []
  if (!key || !range || value === undefined) return undefined
  const further = PARAMETERS[key].scale === 'linear' ? [0, 1] : [value / WIDENING, value * WIDENING]
  const isUpper = Math.abs(value - range[1]) < Math.abs(value - range[0])
  // A filter that is shorter than a sample does next to nothing, and a still shorter one would be on the edge again.
  if (key === 'Tf' && !isUpper && value < (design.target?.sampleTime ?? 0))
    return { label: 'Leave out Tf', design: withRanges(design, { Tf: null }) }
  const wider = holding(key, range, (isUpper ? Math.max : Math.min)(...further))
  return wider && { label: `Widen the range of ${key}`, design: withRanges(design, { [key]: wider }) }
}

/** `range`, widened to hold `value`; undefined if that is no valid range. */
function holding(key: ParameterKey, [low, high]: Range, value: number): Range | undefined {
  const end = roundToDigits(value, 4)
  const range: Range = [Math.min(low, end), Math.max(high, end)]
  return rangeSchema(key).safeParse(range).success ? range : undefined
}

function withoutKick(design: Design, { controller }: Judgement): Remedy | undefined {
  const deployment = deploymentOf(design)
  const has = (key: ParameterKey): boolean => deployment?.target.parameters.includes(key) ?? true
  const { Td, Ti, c } = toPid(deployment?.equivalent(controller) ?? controller)
  const actuator = actuatorOf(design)
  const room = actuator && actuator.source !== 'target' ? roomOf(actuator, controller.K * design.stepSize) : 0
  const bounded = room > 0 ? limited(design, 'uMax', roundTowards(room, 3, -1)) : undefined
  const base = bounded?.design ?? design
  const weights: Ranges = bounded && Ti < Infinity && has('b') ? { b: [0, 1] } : {}
  if (Td === 0 || c === 0) return bounded && { ...bounded, design: withRanges(base, weights) }
  const label = 'Take the derivative off the setpoint'
  if (has('c')) return { label, design: withRanges(base, { ...weights, c: [0, 0] }) }
  const options = deployment?.target.withoutKick
  if (options && base.target) {
    const settings = { ...base.target.settings, ...options } as NonNullable<typeof base.target.settings>
    return { label, design: { ...base, target: { ...base.target, settings } } }
  }
  if (needsGain(traitsOf(resolvePlant(design.plant)))) return undefined
  const form = formWith(Ti < Infinity, false)
  return { label: `Use ${form}`, design: { ...withRanges(base, { Td: null }), form } }
}

/** The search then cannot end below them. */
function fromPresentGains(design: Design): Remedy | undefined {
  const present = baselineOf(design)
  if (!present) return undefined
  const [ranges, pid] = [rangesOf(design), toPid(present)]
  for (const key of PARAMETER_KEYS.filter((parameter) => ranges[parameter] !== undefined)) {
    const [range, value] = [ranges[key], pid[key]]
    const isLinear = PARAMETERS[key].scale === 'linear'
    if (!isLinear && (value === 0 || value === Infinity)) {
      ranges[key] = null
      continue
    }
    const around: Range = isLinear ? [value, value] : value > 0 ? [value / 2, value * 2] : [value * 2, value / 2]
    const [lower, upper] = around.map((end) => holding(key, range ?? around, end))
    ranges[key] = lower && upper ? [lower[0], upper[1]] : around
  }
  const form = design.form && formWith(pid.Ti < Infinity, pid.Td > 0)
  return {
    label: 'Start from the present gains',
    design: { ...design, ...(form && { form }), ranges, optimizer: { ...design.optimizer, preliminary: 'baseline' } },
  }
}

function soundOptions(design: Design): Remedy | undefined {
  const changed = withSoundOptions(design, traitsOf(resolvePlant(design.plant)).sign)
  const added = addedOptions(design, changed)
  return added.length > 0 ? { label: `Set ${added.join(', ')}`, design: changed } : undefined
}

function smallerStep(design: Design): Remedy {
  const stepSize = roundToDigits(design.stepSize / 4, 2)
  return { label: `Judge a step of ${stepSize}`, design: { ...design, stepSize } }
}

function inItsOwnUnit(design: Design): Remedy | undefined {
  const { target, units } = design
  const measurementScale = target && measurementScaleFor(targetNamed(target.name), units?.output)
  if (!target || !measurementScale) return undefined
  return { label: 'Convert °F to °C', design: { ...design, target: { ...target, measurementScale } } }
}
