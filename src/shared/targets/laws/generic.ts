import { PARAMETER_KEYS, PARAMETERS, toPid, trackingTime, type Controller, type ParameterKey, type Pid } from '../../control/pid'
import type { Wiring } from '../../control/sampled/sampled-law'
import { formatShort } from '../../format'
import { clip, Lag, Notch } from '../blocks'
import { faceplate, when } from '../paste-text'
import { PidRunner } from '../runners'
import { amount, choice, defineTarget, gain, optional, type SettingSpec } from '../target'
import { standardTerms, type Terms } from '../terms'

/** Each replaces s by (z - 1)/(h (weight · z + 1 - weight)). */
export const METHODS = {
  tustin: { label: 'Tustin', weight: 0.5 },
  'backward-euler': { label: 'backward Euler', weight: 1 },
} as const
export type Method = keyof typeof METHODS

export interface Sampling {
  /** In seconds. */
  sampleTime: number
  method: Method
}

/** The constants of the difference equations, which the exported C shares. */
export function genericTerms(pid: Pid, { sampleTime: h, method }: Sampling): Terms {
  const { weight } = METHODS[method]
  const terms = standardTerms(pid, h, weight)
  if (pid.Tf > 0) terms.lag = { gain: h / (pid.Tf + weight * h), weight }
  if (pid.notchFrequency > 0 && pid.notchFrequency * h < Math.PI)
    terms.notch = { tangent: Math.tan((pid.notchFrequency * h) / 2), width: pid.notchWidth, depth: pid.notchDepth }
  return terms
}

/** Beyond this sample time the derivative's pole is negative, and its part of the output alternates in sign. */
export function longestWithoutRinging({ Td, N }: Pid, method: Method): number {
  return Td > 0 ? Td / N / (1 - METHODS[method].weight) : Infinity
}

class GenericRunner extends PidRunner {
  private readonly lag: Lag | undefined
  private readonly notch: Notch | undefined
  private tracking = 0.5

  constructor(
    terms: Terms,
    wiring: Wiring,
    rest: number,
    /** h/Tt */
    private readonly trackingRate: number,
  ) {
    super(terms, wiring, rest)
    this.lag = terms.lag && new Lag(terms.lag.gain, terms.lag.weight, rest)
    this.notch = terms.notch && new Notch(terms.notch, rest)
    this.tracking = Math.min(1, trackingRate)
  }

  override setStride(samples: number): void {
    super.setStride(samples)
    this.lag?.setStride(samples)
    this.notch?.setStride(samples)
    this.tracking = Math.min(1, samples * this.trackingRate)
  }

  step(setpoint: number, measurement: number): number {
    const integral = this.integral + this.increment.next(setpoint - measurement)
    let demand = this.action(setpoint, measurement) + integral
    if (this.lag !== undefined) demand = this.lag.next(demand)
    if (this.notch !== undefined) demand = this.notch.next(demand)
    const output = clip(demand, this.low, this.high)
    this.integral = output === demand ? integral : integral + this.tracking * (output - demand)
    return output
  }
}

type Own = Record<Exclude<ParameterKey, 'K' | 'N' | 'b' | 'c'>, number | null> &
  Record<'K' | 'N' | 'b' | 'c', number> & { method: string }

function part(key: ParameterKey): SettingSpec<number | null> {
  return optional(PARAMETERS[key].label, { role: 'shape', parameter: key, unit: PARAMETERS[key].unit, min: 0 })
}

function toStandard(settings: Own): Controller {
  const controller: Controller = { K: settings.K }
  for (const key of PARAMETER_KEYS) {
    const value = settings[key]
    if (value !== null) controller[key] = value
  }
  return controller
}

export const generic = defineTarget<Own>({
  name: 'generic',
  title: "Gainsmith's C code",
  verified: true,
  basis: 'The C file that Export writes',
  assumptions: ['The output is written as soon as the measurement is read. Add any later writing to the dead time.'],
  settings: {
    K: gain(PARAMETERS.K.label, 'u/y'),
    Ti: part('Ti'),
    Td: part('Td'),
    Tf: part('Tf'),
    N: amount(PARAMETERS.N.label, 10, { role: 'shape', parameter: 'N', min: 0 }),
    b: amount(PARAMETERS.b.label, 1, { role: 'shape', parameter: 'b' }),
    c: amount(PARAMETERS.c.label, 1, { role: 'shape', parameter: 'c' }),
    notchFrequency: part('notchFrequency'),
    notchWidth: part('notchWidth'),
    notchDepth: part('notchDepth'),
    method: choice('How the law is discretised', Object.keys(METHODS)),
  },
  parameters: PARAMETER_KEYS,
  sampleTime: { typical: 0.001 },
  output: { unit: '' },
  keepsBias: true,

  rejects: ({ notchFrequency }, h) =>
    (notchFrequency ?? 0) * h < Math.PI
      ? undefined
      : `A notch must lie below half the sampling rate, which is ${formatShort(Math.PI / h, 4)} rad/s.`,
  toStandard,
  fromStandard(controller) {
    const { K, Ti, Td, Tf, N, b, c, notchFrequency, notchWidth, notchDepth } = toPid(controller)
    const notched = notchFrequency > 0
    return {
      K,
      Ti: Ti < Infinity ? Ti : null,
      Td: Td || null,
      Tf: Tf || null,
      N,
      b,
      c,
      notchFrequency: notched ? notchFrequency : null,
      notchWidth: notched ? notchWidth : null,
      notchDepth: notched ? notchDepth : null,
    }
  },
  terms: (settings, sampleTime) => genericTerms(toPid(toStandard(settings)), { sampleTime, method: settings.method as Method }),
  start: (settings, terms, wiring, integral) =>
    new GenericRunner(
      terms,
      wiring,
      integral,
      settings.Ti === null ? 0 : wiring.sampleTime / trackingTime(toPid(toStandard(settings))),
    ),
  traps: (settings, { sampleTime }) =>
    sampleTime > longestWithoutRinging(toPid(toStandard(settings)), settings.method as Method) * (1 + 1e-9) && !settings.Tf
      ? [
          {
            message:
              'The derivative rings from sample to sample, because the sample time is over twice Td/N. With backward Euler it does not.',
            bites: false,
          },
        ]
      : [],
  paste: {
    place: "the standard form; Export's C code has them built in",
    comment: '',
    extension: 'txt',
    lines: (settings, { sampleTime, low, high }) => [
      ...faceplate([
        ...PARAMETER_KEYS.filter((key) => settings[key] !== null).map((key): [string, number | null, string] => [
          key,
          settings[key],
          PARAMETERS[key].unit,
        ]),
        ['method', settings.method],
        ['sampleTime', sampleTime, 's'],
      ]),
      ...when(low > -Infinity || high < Infinity, `Output limits: ${formatShort(low, 15)} to ${formatShort(high, 15)}`),
    ],
  },
})
