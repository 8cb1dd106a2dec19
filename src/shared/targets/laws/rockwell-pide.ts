import type { Controller } from '../../control/pid'
import { clip } from '../blocks'
import { fromParallel, negativeAmong, THREE_TERMS, toParallel } from '../parallel'
import { faceplate } from '../paste-text'
import { PidRunner } from '../runners'
import { amount, defineTarget, flag, gain, type Trap } from '../target'
import { parallelTerms } from '../terms'

type Own = Record<'PGain' | 'IGain' | 'DGain' | 'PVEUMin' | 'PVEUMax' | 'CVEUMin' | 'CVEUMax', number> &
  Record<'DependIndepend' | 'ControlAction' | 'PVEProportional' | 'PVEDerivative' | 'DSmoothing', boolean>

/** The velocity form adds each change to the last clamped output, so whatever a limit cuts off is gone. */
class VelocityRunner extends PidRunner {
  step(setpoint: number, measurement: number): number {
    const action = this.action(setpoint, measurement)
    const output = clip(action + this.integral + this.increment.next(setpoint - measurement), this.low, this.high)
    this.integral = output - action
    return output
  }
}

/** Output per unit of measurement, for a gain of 1 between their spans. */
function spanRatio({ PVEUMin, PVEUMax, CVEUMin, CVEUMax }: Own): number {
  return (CVEUMax - CVEUMin) / (PVEUMax - PVEUMin)
}

function parallelOf(own: Own): [Kp: number, Ki: number, Kd: number] {
  const { PGain, IGain, DGain } = own
  const factor = own.ControlAction ? -spanRatio(own) : spanRatio(own)
  const [perMinute, minutes] = own.DependIndepend ? [IGain && PGain / IGain, PGain * DGain] : [IGain, DGain]
  return [factor * PGain, (factor * perMinute) / 60, factor * minutes * 60]
}

export const rockwellPide = defineTarget<Own>({
  name: 'rockwell-pide',
  title: 'Rockwell PIDE',
  verified: false,
  basis: "Rockwell's manual 1756-RM006 for units and options, and a third party's port for the equation",
  assumptions: [
    'The velocity form acts on signals in % of their spans, and adds to the last clamped output.',
    'DSmoothing is off. These gains are not for the older ladder PID instruction, whose times are in seconds.',
  ],
  settings: {
    PGain: gain('Proportional gain, in % per %', ''),
    IGain: {
      ...gain('Independent: a gain in 1/min. Dependent: the integral time in min', ''),
      unitWith: ({ DependIndepend }) => (DependIndepend ? 'min/rep' : '1/min'),
    },
    DGain: { ...gain('Independent: a gain in min. Dependent: the derivative time in min', ''), unitWith: () => 'min' },
    DependIndepend: flag('On for the dependent form, off for independent gains', false),
    ControlAction: flag('On for E = PV - SP: the measurement falls as the output rises', false, { role: 'shape' }),
    PVEProportional: flag('Keeps the setpoint out of the proportional term', false),
    PVEDerivative: flag('Keeps the setpoint out of the derivative', true),
    DSmoothing: flag('Must be off: its filter is not documented', false),
    PVEUMin: amount("The low end of the measurement's span", 0, { unit: 'y' }),
    PVEUMax: amount("The high end of the measurement's span", 100, { unit: 'y' }),
    CVEUMin: amount("The low end of the output's span", 0, { unit: 'u' }),
    CVEUMax: amount("The high end of the output's span", 100, { unit: 'u' }),
  },
  parameters: THREE_TERMS,
  withoutKick: { PVEDerivative: true },
  withoutSetpointGain: { PVEProportional: true },
  sampleTime: { typical: 1 },
  output: { unit: '%', usual: [0, 100], span: ({ CVEUMin, CVEUMax }) => [CVEUMin, CVEUMax], fullScale: 100 },
  measurementSpan: ({ PVEUMin, PVEUMax }) => PVEUMax - PVEUMin,
  singlePrecision: true,
  keepsBias: true,

  fault(own) {
    if (own.DSmoothing) return ['DSmoothing', 'its filter is not documented, so it is not modelled; turn it off']
    if (!(own.PVEUMax > own.PVEUMin)) return ['PVEUMax', 'must be above PVEUMin']
    return own.CVEUMax > own.CVEUMin ? undefined : ['CVEUMax', 'must be above CVEUMin']
  },
  rejects: ({ PGain, IGain, DGain }) =>
    negativeAmong({ PGain, IGain, DGain }, 'which PIDE does not accept. Give positive gains, and ControlAction.'),
  scaled: ({ DependIndepend }) => (DependIndepend ? ['PGain'] : ['PGain', 'IGain', 'DGain']),
  toStandard: (own, h): Controller => fromParallel(...parallelOf(own), h),
  fromStandard(controller, own) {
    const { K, Ti, Td = 0 } = controller
    const [PGain, Ki, Kd] = toParallel(controller, Math.sign(K) / spanRatio(own))
    const [IGain, DGain] = own.DependIndepend ? [Ki === 0 ? 0 : (Ti ?? 0) / 60, Td / 60] : [60 * Ki, Kd / 60]
    return { PGain, IGain, DGain, ControlAction: K < 0 }
  },
  terms: (own, h) => parallelTerms(...parallelOf(own), h, own.PVEProportional ? 0 : 1, own.PVEDerivative ? 0 : 1),
  start: (_own, terms, wiring, integral) => new VelocityRunner(terms, wiring, integral),
  traps({ PVEUMin, PVEUMax, CVEUMin, CVEUMax }, { setpoint, low, high }) {
    const traps: Trap[] = []
    if (setpoint < PVEUMin || setpoint > PVEUMax) {
      const message = "The setpoint lies outside PVEUMin to PVEUMax. PIDE's gains depend on that span, so give the real one."
      traps.push({ message, bites: true })
    }
    if (low < CVEUMin || high > CVEUMax) {
      const message =
        "The output limits lie outside CVEUMin to CVEUMax, which PIDE's output never leaves. Its gains depend on that span, so give the real one."
      traps.push({ message, bites: true })
    }
    return traps
  },
  paste: {
    place: "the PIDE block's parameters",
    comment: '',
    extension: 'txt',
    lines(own, { sampleTime, low, high }) {
      const percent = (value: number): number =>
        Number(((100 * (value - own.CVEUMin)) / (own.CVEUMax - own.CVEUMin)).toPrecision(12))
      return faceplate([
        ['PGain', own.PGain],
        ['IGain', own.IGain, own.DependIndepend ? 'min per repeat' : '1/min'],
        ['DGain', own.DGain, 'min'],
        ['DependIndepend', own.DependIndepend, own.DependIndepend ? 'dependent' : 'independent'],
        ['ControlAction', own.ControlAction, own.ControlAction ? 'E = PV - SP' : 'E = SP - PV'],
        ...(['PVEProportional', 'PVEDerivative', 'DSmoothing', 'PVEUMin', 'PVEUMax', 'CVEUMin', 'CVEUMax'] as const).map(
          (key): [string, number | boolean] => [key, own[key]],
        ),
        ['CVLLimit', percent(low), '%'],
        ['CVHLimit', percent(high), '%'],
        ['Task period', sampleTime, 's'],
      ])
    },
  },
})
