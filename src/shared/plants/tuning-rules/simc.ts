import { formatSeconds } from '../../format'
import { sizeOf } from '../../numeric/complex'
import type { Complex } from '../../numeric/roots'
import { lowFrequencyGain, type PlantTraits } from '../advice/plant-traits'
import { hasIntegral, type ControllerForm } from '../../control/controller-form'
import type { RuleOutcome } from './rule'

/** gain · exp(-delay · s)/Π(lag · s + 1), the longest lag first. An infinite lag stands for 1/s. */
interface LagModel {
  gain: number
  lags: number[]
  delay: number
}

/** A pair damped at least this well counts as two equal lags. */
const LEAST_DAMPING = 0.9
/** SIMC gives a pure delay integral action alone; a PI whose Ti is this share of the delay stands in for that. */
const SHORTEST_LAG = 1e-3

/** Skogestad's rules (2003), with the half rule and a closed-loop time constant equal to the effective delay. */
export function simc(traits: PlantTraits, form: ControllerForm): RuleOutcome {
  if (!hasIntegral(form)) return { reason: 'It gives PI and PID only.' }
  if ([...traits.poles, ...traits.zeros].some((root) => Math.abs(root.re) < LEAST_DAMPING * sizeOf(root)))
    return { reason: 'It needs a plant without resonance.' }
  if (traits.integrators > (form === 'PID' ? 2 : 1)) return { reason: `The plant has too many integrators for a ${form}.` }
  const orders = form === 'PI' ? [1] : traits.integrators === 2 ? [2] : [2, 1]
  const model = orders.map((order) => reduced(traits, order)).find(({ delay }) => delay > 0)
  if (!model) return { reason: 'It sets the speed by the dead time or a further lag, and this plant has neither.' }

  const { gain, delay } = model
  const [first = 0, second = 0] = model.lags
  const lag = Math.max(first, SHORTEST_LAG * delay)
  const slope = lag === Infinity ? gain : gain / lag
  const Td = second === Infinity ? 8 * delay : second
  const Ti = Math.min(lag, 8 * delay)
  const K = 1 / (slope * 2 * delay * (second === Infinity ? Td : 1))
  // The rules are for the series form.
  const interaction = 1 + Td / Ti
  return {
    controller: { K: K * interaction, Ti: Ti * interaction, ...(Td > 0 && { Td: Td / interaction }) },
    basis: `Effective dead time ${formatSeconds(delay)}${form === 'PID' && Td === 0 ? '; one lag needs no derivative' : ''}.`,
  }
}

function timeConstant(root: Complex): number {
  return sizeOf(root) === 0 ? Infinity : -root.re / sizeOf(root) ** 2
}

function reduced(traits: PlantTraits, order: number): LagModel {
  const zeroTimes = traits.zeros.map(timeConstant)
  const full = {
    gain: lowFrequencyGain(traits),
    lags: traits.poles.map(timeConstant),
    delay: zeroTimes.reduce((total, time) => total - Math.min(time, 0), traits.plant.delay),
  }
  const leads = zeroTimes.filter((time) => time > 0)
  // How a lead is absorbed depends on the effective delay, which depends on that in turn.
  let model = halfRule(full, order)
  for (let pass = 0; pass < 20; pass++) {
    const { delay } = model
    model = halfRule(
      leads.reduce((partial, lead) => withoutLead(partial, lead, delay), full),
      order,
    )
  }
  return model
}

/** The longest lag that is dropped goes half to the last one kept and half to the delay; the others go to the delay. */
function halfRule({ gain, lags, delay }: LagModel, order: number): LagModel {
  const sorted = lags.toSorted((a, b) => b - a)
  const [halved = 0, ...rest] = sorted.slice(order)
  return {
    gain,
    lags: sorted.slice(0, order).map((lag, i) => (i === order - 1 ? lag + halved / 2 : lag)),
    delay: rest.reduce((total, lag) => total + lag, delay + halved / 2),
  }
}

/** Rules T1 to T3: a lead and its neighbouring lag become a gain, and perhaps a shorter lag. */
function withoutLead(model: LagModel, lead: number, effectiveDelay: number): LagModel {
  const above = Math.min(...model.lags.filter((lag) => lag >= lead))
  const below = Math.max(0, ...model.lags.filter((lag) => lag < lead))
  const takesBelow = below > 0 && (above === Infinity || lead / below < Math.min(above / lead, 1.6))
  const lag = takesBelow ? below : above
  const lags = model.lags.toSpliced(model.lags.indexOf(lag), 1)
  if (takesBelow) return { ...model, lags, gain: model.gain * Math.max(1, lead / Math.max(lag, effectiveDelay)) }
  const kept = Math.max(lead, Math.min(lag, 5 * effectiveDelay))
  return { ...model, lags: kept > lead ? [...lags, kept - lead] : lags, gain: (model.gain * kept) / (lag === Infinity ? 1 : lag) }
}
