import { describeTarget } from '../../targets/describe'
import { isLimitSetting } from '../../targets/target-spec'
import type { ExportInput } from '../export-input'
import type { Typed } from '../typed-settings'
import { assignments, plantInputs, stepInputs } from './inputs'
import { LIBRARY_LAWS } from './library-laws'
import type { Dialect } from './notation'
import { WEIGHTED_LAWS } from './weighted-laws'

/** An interpreter takes a minute or so for this many. */
const MAX_SAMPLES = 2_000_000

/** What a script for a target is put together from. Statements are in the notation; the rest is in the script's language. */
export interface SampledParts {
  inputs: string
  constants: string
  /** Before the first sample; `loaded` tells which of the two steps it is. */
  start: string
  /** One sample: of the whole law for the setpoint step, and of the linear one for the load. */
  step: string
  /** The controller's feedback path at s, in its own numbers. */
  response: string
  /** A pole that stands for the controller's narrowest feature. */
  narrowPole: [re: string, im: string]
  /** Whether the law calls this helper. */
  uses(name: string): boolean
}

const indented = (source: string): string => source.replace(/^/gm, '  ')

export function sampledParts(input: ExportInput, { deployment, settings }: Typed, dialect: Dialect): SampledParts {
  const { target, wiring } = deployment
  const law = { ...LIBRARY_LAWS, ...WEIGHTED_LAWS }[target.name](settings)
  const { filters } = law
  const constants = `
decay = 1
newest = 1
dead_zone = 0
bias = 0
${law.constants}
${/^ahead = /m.test(law.constants) ? '' : 'ahead = gp'}
# Without an integral, a bias off the operating point's output acts as a load that comes with the step.
surplus = (bias - rest_output) / (output_scale * step_size) if gi == 0 and bias != 0 else 0`
  const start = `
held = ${target.keepsBias ? 'u0' : 'u0 if gi != 0 else 0'}
r1 = y0
y1 = y0
u1 = held
e1 = 0
slope = 0
${filters?.start ?? ''}
if loaded:
  total = 0
else:
${indented(law.start)}`
  const step = `
e = r - y
if loaded:
  # The law for small signals.
  total = total + gi * (newest * e + (1 - newest) * e1)
  slope = (1 - decay) * slope + gd * (e - e1)
${indented(filters?.slope ?? '')}
  demand = gp * e + total + ${filters?.slope ? 'smooth' : 'slope'}
${indented(filters?.output ?? '')}
  u = demand
else:
  # The whole law of ${target.title}.
${indented(law.step)}
r1 = r
y1 = y
e1 = e
u1 = u`
  const slope = `gd * change(s) / (decay + (1 - decay) * change(s))${filters?.slopeResponse ? ` * ${filters.slopeResponse}` : ''}`
  const sum = `gp + gi * (1 / change(s) - 1 + newest) + ${slope}`
  const mentioned = new Set(`${constants} ${start} ${step}`.match(/[\w.]+/g))

  const { comment, end } = dialect
  const own = Object.entries(settings).filter(([key]) => !isLimitSetting(target.settings[key]))
  const numbers = own.flatMap(([key, value]): [string, number][] =>
    mentioned.has(`own.${key}`) ? [[`own.${key}`, value === null ? (law.unset?.[key] ?? Infinity) : Number(value)]] : [],
  )
  const choices = own.filter(([, value]) => typeof value === 'string' || typeof value === 'boolean')
  const inputs = [
    ...plantInputs(input, dialect),
    '',
    `${comment} ${describeTarget(deployment)}, with its own settings.`,
    ...choices.map(([key, value]) => `${comment} The law below is that for ${key} ${value}.`),
    `own = ${dialect.newRecord}${end}`,
    ...assignments(Object.fromEntries(numbers), dialect),
    '',
    `${comment} The sample time, and the samples that pass before an output is written.`,
    ...assignments({ h: wiring.sampleTime, computing_delay: wiring.computingDelay }, dialect),
    `${comment} The controller's numbers per unit of the plant's output and input.`,
    ...assignments({ measurement_scale: wiring.measurementScale, output_scale: wiring.outputScale }, dialect),
    `${comment} In those numbers: the output's limits, and the operating point.`,
    ...assignments(
      { lo: wiring.low, hi: wiring.high, rest_measurement: wiring.restMeasurement, rest_output: wiring.restOutput },
      dialect,
    ),
    '',
    ...stepInputs(input, dialect),
    `${comment} A response is followed until it rests, but for no more samples than this.`,
    ...assignments({ max_samples: MAX_SAMPLES }, dialect),
  ].join('\n')
  return {
    inputs,
    constants,
    start,
    step,
    response: dialect.formula(filters ? `(${sum}) * ${filters.outputResponse}` : sum),
    narrowPole: filters?.narrow ? [`-${filters.narrow[1]}`, filters.narrow[0]] : ['0', '0'],
    uses: (name) => mentioned.has(name),
  }
}
