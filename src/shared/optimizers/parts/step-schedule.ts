import { onlyWhen, positiveNumber } from '../declare'
import type { SearchContext } from '../optimizer'
import type { SettingSpecs, SettingValues } from '../settings'

export const SIGMOID_SETTINGS = {
  initialStep: onlyWhen(
    'stepRule',
    ['sigmoid'],
    positiveNumber('Initial step', 'The top of the sigmoid, as a share of each range', 10, 0.1),
  ),
  P1: onlyWhen('stepRule', ['sigmoid'], positiveNumber('Midpoint P1', 'The step has halved after 1/P1 of the run', 1000, 2)),
  P2: onlyWhen('stepRule', ['sigmoid'], {
    kind: 'number',
    label: 'Width P2',
    help: 'In generations; smaller turns more sharply from exploring to refining',
    min: 0,
    aboveMin: true,
    max: 1e9,
    absent: 'run / 20',
  }),
} as const satisfies SettingSpecs

export const CONSTANT_STEP = onlyWhen(
  'stepRule',
  ['constant'],
  positiveNumber('Step', "The mutation's standard deviation, as a share of each range", 10, 0.005),
)

export function reverseSigmoid(
  generation: number,
  generations: number,
  { initialStep, P1, P2 = generations / 20 }: SettingValues<typeof SIGMOID_SETTINGS>,
): number {
  return initialStep / (1 + Math.exp((generation - generations / P1) / P2))
}

/** How many generations of that size the run will have. */
export function plannedGenerations({ budget, generationLimit }: SearchContext, generationSize: number): number {
  return Math.min(generationLimit, Math.ceil(budget / generationSize))
}
