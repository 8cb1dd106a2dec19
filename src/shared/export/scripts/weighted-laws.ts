import { toPid } from '../../control/pid'
import { METHODS, type Method } from '../../targets/laws/generic'
import { SIMULINK_SHARES } from '../../targets/laws/simulink'
import { parallelConstants, type Filters, type LawWriter, type ScriptLaw } from './law'

/** The proportional and derivative terms with the setpoint weights weight_b and weight_c, and what the integral would gain. */
function weighted(constants: string, ending: string): ScriptLaw {
  return {
    constants: `${constants}\nahead = gp * weight_b`,
    start: 'total = held - gp * (weight_b - 1) * y0',
    step: `
slope = (1 - decay) * slope + gd * (weight_c * (r - r1) - (y - y1))
action = gp * (weight_b * r - y) + slope
growth = gi * (newest * e + (1 - newest) * e1)
${ending}`,
  }
}

/** The derivative K Td s/(1 + lag s), where each s becomes (z - 1)/(h (share z + 1 - share)). */
function derivative(gain: string, lag: string, share: number): string {
  const divisor = share === 0 ? `(${lag})` : `(${lag} + ${share} * h)`
  return `gd = ${gain} / ${divisor} if ${gain} != 0 else 0\ndecay = h / ${divisor} if gd != 0 else 1`
}

const OUTPUT_LAG: Filters = {
  start: 'lagged = held\nlag_input = held',
  output: `
lagged = lagged + lag_gain * (newest * demand + (1 - newest) * lag_input - lagged)
lag_input = demand
demand = lagged`,
  outputResponse: 'lag_gain * (1 - (1 - newest) * change(s)) / (lag_gain + (1 - lag_gain) * change(s))',
}

const tustinPair = (zeta: string): string =>
  `(change(s) ** 2 + 2 * ${zeta} * tangent * change(s) * (2 - change(s)) + (tangent * (2 - change(s))) ** 2)`

const NOTCH: Filters = {
  start: 'notch_high = 0\nnotch_band = 0\nnotch_low = held',
  output: `
# The notch, by Tustin's rule with its centre kept in place: two integrators in a loop.
notch_low = notch_low + tangent * notch_band
notch_band = notch_band + tangent * notch_high
notch_high = (demand - (2 * own.notchWidth + tangent) * notch_band - notch_low) / (1 + tangent * (2 * own.notchWidth + tangent))
notch_band = notch_band + tangent * notch_high
notch_low = notch_low + tangent * notch_band
demand = demand - 2 * own.notchWidth * (1 - own.notchDepth) * notch_band`,
  outputResponse: `${tustinPair('own.notchWidth * own.notchDepth')} / ${tustinPair('own.notchWidth')}`,
  narrow: ['own.notchFrequency', 'own.notchWidth * own.notchFrequency'],
}

const generic: LawWriter = ({ method, Tf, notchFrequency }) => {
  const { weight } = METHODS[method as Method]
  const parts = [...(Tf ? [OUTPUT_LAG] : []), ...(notchFrequency ? [NOTCH] : [])]
  const filters = {
    start: parts.map(({ start }) => start).join('\n'),
    output: parts.map(({ output }) => output).join('\n'),
    outputResponse: parts.map(({ outputResponse }) => outputResponse).join(' * '),
    narrow: parts.at(-1)?.narrow,
  }
  const constants = `
gp = own.K
gi = own.K * h / own.Ti
newest = ${weight}
${derivative('own.K * own.Td', 'own.Td / own.N', weight)}
weight_b = own.b
weight_c = own.c
tracking = min(own.Ti, sqrt(own.Ti * own.Td)) if own.Td > 0 else own.Ti
${Tf ? `lag_gain = h / (own.Tf + ${weight} * h)` : ''}
${notchFrequency ? 'tangent = tan(own.notchFrequency * h / 2)' : ''}`
  const ending = `
demand = action + total + growth
${filters.output}
u = clip(demand, lo, hi)
# Anti-windup: while the output is limited, the integral is drawn back to agree with it.
total = total + growth + min(1, h / tracking) * (u - demand)`
  const { notchWidth, notchDepth } = toPid({ K: 1 })
  return {
    ...weighted(constants, ending),
    filters: parts.length > 0 ? filters : undefined,
    unset: { Td: 0, notchWidth, notchDepth },
  }
}

const simulink: LawWriter = ({ IntegratorMethod, FilterMethod }) =>
  weighted(
    `
gp = own.P
gi = own.I * h
newest = ${SIMULINK_SHARES[String(IntegratorMethod)]}
${derivative('own.D', '1 / own.N', SIMULINK_SHARES[String(FilterMethod)])}
weight_b = own.b
weight_c = own.c`,
    'total = total + growth\nu = clip(action + total, lo, hi)',
  )

const HALTING = `
# The integral goes only as far as the limit that the error pushes into.
total = total + clip(hi - action - total, 0, growth) if growth > 0 else total + clip(lo - action - total, growth, 0)
u = clip(action + total, lo, hi)`

const siemensPidCompact: LawWriter = ({ InvertControl }) =>
  weighted(
    `
gp = ${InvertControl ? '-' : ''}own.Gain
gi = gp * h / own.Ti if own.Ti > 0 else 0
${derivative('gp * own.Td', 'own.Td * own.TdFiltRatio', 1)}
weight_b = own.PWeighting
weight_c = own.DWeighting`,
    HALTING,
  )

const siemensContC: LawWriter = () =>
  weighted(
    `
# The block's times are in ms, and it raises those that are too short for its cycle.
gp = own.GAIN
gi = gp * h / max(own.TI / 1000, h / 2) if own.TI > 0 else 0
newest = 0.5
lead = max(own.TD / 1000, h) if own.TD > 0 else 0
${derivative('gp * lead', 'max(own.TM_LAG / 1000, h / 2)', 0.5)}
weight_b = 1
weight_c = 1`,
    HALTING,
  )

const rockwellPide: LawWriter = ({ DependIndepend, ControlAction, PVEProportional, PVEDerivative }) => {
  const gains = DependIndepend
    ? `gp = spans * own.PGain\ngi = gp * h / (60 * own.IGain) if own.IGain != 0 else 0\ngd = gp * 60 * own.DGain / h`
    : parallelConstants('spans * own.PGain', 'spans * own.IGain / 60', 'spans * own.DGain * 60')
  return weighted(
    `
spans = ${ControlAction ? '-' : ''}(own.CVEUMax - own.CVEUMin) / (own.PVEUMax - own.PVEUMin)
${gains}
weight_b = ${PVEProportional ? 0 : 1}
weight_c = ${PVEDerivative ? 0 : 1}`,
    `
# The velocity form adds each change to the last clamped output.
u = clip(action + total + growth, lo, hi)
total = u - action`,
  )
}

/** The laws with setpoint weights: our own, and those that are known from documents. */
export const WEIGHTED_LAWS: Record<string, LawWriter> = {
  generic,
  simulink,
  'siemens-pid-compact': siemensPidCompact,
  'siemens-cont-c': siemensContC,
  'rockwell-pide': rockwellPide,
}
