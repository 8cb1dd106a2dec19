import { median } from 'simple-statistics'
import { formatCount, formatNumber } from '../../format'
import { refusal, type Remarks } from '../options'
import { actionOf, errorSizes, poleCount, unstableFactors, type Factored } from './fitting/factored'
import { MODERATE_ORDER, type ResponseFit } from './fitting/fit'
import { bandOf, wrapped, type Points } from './fitting/points'
import { DROWNED, POINTS_FOR_SCATTER } from './fitting/scatter'
import { curveDoubt } from './fitting/uncertainty'
import { frequencyText, type FrequencyOptions, type FrequencyUnit } from './options'

/** A model whose median error is above this is not handed out, unless its order was asked for. */
const WORST_MEDIAN_ERROR = 0.25
/** A model that may be further off than this, anywhere in the band, gets a warning. */
const SURE_ENOUGH = 0.05
const LAG_REMEDY = 'if the table counts a lag as a positive phase, say so with --phase-lag'

const percent = (share: number): string => `${formatNumber(100 * share, 2)} %`

/** In a plant that follows its input, a falling gain goes with a falling phase. */
function phaseRisesAsGainFalls({ logGain, phase }: Points): boolean {
  const rise = phase.reduce((sum, angle, i) => sum + wrapped(angle - (phase[i - 1] ?? angle)), 0)
  return rise > 0.6 * Math.PI && logGain[logGain.length - 1] < logGain[0]
}

/** Throws an `InputError` that says why no model can be trusted, and what measurement would help. */
export function checkSupport({ models, points, drowned, signInDoubt }: ResponseFit, { order, phaseLag }: FrequencyOptions): void {
  const model = models.at(0)
  const count = points.omega.length
  if (!model && order !== undefined && drowned < count)
    throw refusal(`${count} points cannot support a model of order ${order}; lower --order, or measure more frequencies`)
  if (!model)
    throw refusal(
      `the response is lost in noise: neighbouring points differ by more than ${percent(DROWNED)}. Measure again with a larger excitation or more averages, and check that the columns are the right ones`,
    )
  const [low, high] = bandOf(points)
  if (high < 2 * low)
    throw refusal(
      'the usable points span less than an octave; measure from a decade below the intended crossover to a decade above',
    )
  const error = median(errorSizes(model, points))
  if (phaseLag === undefined && phaseRisesAsGainFalls(points) && (error > 0.1 || unstableFactors(model).length > 0))
    throw refusal(`the phase rises while the gain falls, as if the output came before the input; ${LAG_REMEDY}`)
  if (error > WORST_MEDIAN_ERROR && order === undefined)
    throw refusal(
      `no model follows these points: the best misses half of them by more than ${percent(error)}. Check --response-form, narrow the band with --band-from and --band-to, or measure again with more averages and an excitation that stays within the actuator's limits`,
    )
  if (signInDoubt)
    throw refusal(
      'the sign of the gain is in doubt: models of either sign fit these points. Measure down to lower frequencies, where the phase levels out',
    )
}

export function remarksOn(fit: ResponseFit, unit: FrequencyUnit): Remarks {
  const { models, points, lone, drowned, tailCut } = fit
  const [model] = models
  const [low, high] = bandOf(points)
  const at = (omega: number): string => frequencyText(omega, unit)
  const warnings = [...misfitWarnings(fit, at), ...resolutionWarnings(model, points, at)]
  const notes: string[] = []
  if (lone.length > 0)
    warnings.push(
      `Lone points far off the curve are left out, at ${lone.slice(0, 5).map(at).join(', ')}${lone.length > 5 ? ', …' : ''}. If one may be a narrow resonance, measure more closely around it.`,
    )
  if (drowned > 0)
    warnings.push(`${formatCount(drowned)} points are lost in noise, and left out. The model is a guess where they lie.`)
  if (tailCut)
    notes.push(
      `The fit ends at ${at(high)}: no model of moderate order follows the rest, where the gain is below a thousandth of that at a lag of 180°.`,
    )
  if (poleCount(model) > MODERATE_ORDER)
    notes.push(
      `A model of order ${poleCount(model)} is slow to tune. If the loop will cross over far below ${at(high)}, end the band a decade above the crossover with --band-to.`,
    )
  if (points.omega.length < POINTS_FOR_SCATTER / 2)
    warnings.push(
      `With only ${points.omega.length} points, noise cannot be told from dynamics, and a resonance may lie between them.`,
    )
  if (high < 10 * low) warnings.push('The points span less than a decade, so the model says little about the plant outside them.')
  if (low * model.delay > 1)
    warnings.push(
      `The dead time already lags by ${formatNumber((low * model.delay * 180) / Math.PI, 3)}° at the lowest point, so a loop would cross over below the band. Measure at lower frequencies.`,
    )
  for (const { frequency } of unstableFactors(model))
    warnings.push(
      `The model is unstable, with a pole at ${at(frequency)}. That is right only for a plant measured under control; ${LAG_REMEDY}.`,
    )
  if (actionOf(model) < 0)
    warnings.push(
      'The plant is inverting: its output falls as its input rises. If those 180° come from the wiring of the measurement and not from the plant, the controller would get the wrong sign.',
    )
  if (model.integrators < 0)
    warnings.push('The gain falls towards zero at low frequencies, so no controller can hold this output at a setpoint.')
  if (model.integrators > 0) notes.push(`Down to ${at(low)} the plant integrates; a slower lag would look the same.`)
  return { warnings, notes }
}

function misfitWarnings({ models: [model], points, noise = 0 }: ResponseFit, at: (omega: number) => string): string[] {
  const sizes = errorSizes(model, points)
  const weighted = sizes.map((size, i) => size * points.weight[i])
  // The middle of three neighbours, so that one wild point does not count.
  const shared = weighted.map((_, i) => median([i - 1, i, i + 1].map((k) => weighted[k] ?? 0)))
  const worst = shared.indexOf(Math.max(...shared))
  const warnings = noise > 0.1 ? [`The points scatter by ${percent(noise)}; more averages would give a surer model.`] : []
  const doubt = curveDoubt(model, points)
  if (shared[worst] > Math.max(0.1, 3 * noise))
    warnings.push(
      `The model of order ${poleCount(model)} misses the points near ${at(points.omega[worst])} by ${percent(sizes[worst])}, more than their noise. If the loop will act there, raise --order or narrow the band.`,
    )
  else if (doubt.error > SURE_ENOUGH)
    warnings.push(
      `Near ${at(doubt.frequency)} the points fix the response only to within ${percent(doubt.error)}. If the loop will act there, measure more points around it, or with more averages.`,
    )
  return warnings
}

function resolutionWarnings({ factors }: Factored, { omega }: Points, at: (omega: number) => string): string[] {
  return factors.flatMap(({ power, frequency, damping = 1 }) => {
    const above = omega.findIndex((value) => value > frequency)
    const nearest = Math.min(omega[above] / frequency - 1, 1 - omega[above - 1] / frequency)
    return power < 0 && damping < 0.1 && nearest > 2 * damping
      ? [
          `No point lies on the peak of the resonance at ${at(frequency)}, so its height is uncertain. Measure more closely around it.`,
        ]
      : []
  })
}
