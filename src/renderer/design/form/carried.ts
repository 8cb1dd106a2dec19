import { FIGURE_KEYS, FIGURES, type FigureKey } from '../../../shared/control/figures'
import { PARAMETER_KEYS } from '../../../shared/control/pid'
import { lowFrequencyGain, traitsOf } from '../../../shared/plants/advice/plant-traits'
import { resolvePlant, type PlantSpec } from '../../../shared/plants/plant-spec'
import { ON, type FormValues } from '../../controls/form-values'
import { originOf, withOrigin } from './origins'

/** A plant whose gain or time scale differs by more than this factor is another plant, not a correction. */
const SAME_WITHIN = 3
/** Limits that mean the same for every plant. The others are in one plant's units. */
const PORTABLE: readonly FigureKey[] = [
  'overshootPercent',
  'undershootPercent',
  'phaseMarginDeg',
  'gainMarginUp',
  'gainMarginDown',
  'ms',
  'mt',
]

export const STEP_TITLE = 'the setpoint step'

function markOf(plant: PlantSpec): number[] {
  const traits = traitsOf(resolvePlant(plant))
  return [traits.integrators, traits.unstablePoles.length, lowFrequencyGain(traits), traits.slowest]
}

function isSame(mark: number[], other: number[]): boolean {
  const isNear = (i: number): boolean => mark[i] / other[i] >= 1 / SAME_WITHIN && mark[i] / other[i] <= SAME_WITHIN
  return mark[0] === other[0] && mark[1] === other[1] && isNear(2) && isNear(3)
}

/** The settings in force that do not follow the plant, each with its name for the user. */
function ownSettings(form: FormValues): { setting: string; title: string }[] {
  const hasGains = Object.entries(form).some(
    ([field, text]) => text && (field === 'controller.K' || field.startsWith(`gains.${form['target.name']}.`)),
  )
  return [
    ...FIGURE_KEYS.filter((key) => form[`limited.${key}`] === ON).map((key) => ({
      setting: `limit.${key}`,
      title: `the limit on ${FIGURES[key].label}`,
    })),
    ...PARAMETER_KEYS.filter((key) => form[`tuned.${key}`] === ON).map((key) => ({
      setting: `range.${key}`,
      title: `the range of ${key}`,
    })),
    ...(form.stepSize === '1' ? [] : [{ setting: 'stepSize', title: STEP_TITLE }]),
    ...(form.handling === 'penalty' ? [{ setting: 'handling', title: 'the penalty' }] : []),
    ...(form['target.name'] ? [{ setting: 'wiring', title: 'the output range and scaling' }] : []),
    ...(hasGains ? [{ setting: 'baseline', title: 'the present gains' }] : []),
  ].filter(({ setting }) => originOf(form, setting) !== 'offered')
}

/** Notes which plant those settings, or all, were set for. */
export function madeFor(form: FormValues, plant: PlantSpec | undefined, settings?: (string | undefined)[]): FormValues {
  const noted = ownSettings(form).filter(({ setting }) => settings?.includes(setting) ?? true)
  if (noted.length === 0) return form
  const mark = plant === undefined ? '' : markOf(plant).join(' ')
  return { ...form, ...Object.fromEntries(noted.map(({ setting }) => [`madeFor.${setting}`, mark])) }
}

/** What was set for another plant than this one, and is still in force. */
export function carriedOver(form: FormValues, plant: PlantSpec): string[] {
  const mark = markOf(plant)
  const isStale = (noted: string | undefined): boolean => Boolean(noted) && !isSame(String(noted).split(' ').map(Number), mark)
  return ownSettings(form)
    .filter(({ setting }) => isStale(form[`madeFor.${setting}`]))
    .map(({ title }) => title)
}

/** Before another model is chosen: typed limits in the old plant's units are given up, and the rest is announced. */
export function leavingPlant(form: FormValues): { form: FormValues; dropped: FigureKey[] } {
  const bound = FIGURE_KEYS.filter((key) => !PORTABLE.includes(key) && originOf(form, `limit.${key}`) === 'typed')
  const off = withOrigin(Object.fromEntries(bound.map((key) => [`limited.${key}`, ''])), 'offered')
  const staying = ownSettings({ ...form, ...off }).filter(({ setting }) => originOf(form, setting) === 'typed')
  return {
    form: { ...form, ...off, ...Object.fromEntries(staying.map(({ setting }) => [`madeFor.${setting}`, 'another'])) },
    dropped: bound.filter((key) => form[`limited.${key}`] === ON),
  }
}
