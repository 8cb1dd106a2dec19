import { onlyWhen, positiveNumber, wholeNumber } from './declare'
import type { SettingSpecs } from './settings'

export const DEFAULT_BUDGET = 20_000
export const MAX_SEED = 2 ** 32 - 1
export const MAX_BUDGET = 1_000_000_000

/** The rules that end a run before its budget does. None applies unless it is given. */
export const STOP_SETTINGS = {
  generations: {
    kind: 'integer',
    label: 'Generations',
    help: 'Stop after this many, the first included',
    min: 1,
    max: MAX_BUDGET,
  },
  maxSeconds: {
    kind: 'number',
    label: 'Time limit (s)',
    help: 'Stop after this long; the result then depends on the machine',
    min: 0,
    aboveMin: true,
    max: 1e7,
  },
  target: {
    kind: 'number',
    label: 'Target cost',
    help: 'Stop at this cost or below; a design within its limits costs −1/objective',
    min: -Number.MAX_VALUE,
    max: Number.MAX_VALUE,
  },
  minImprovement: {
    kind: 'number',
    label: 'Least improvement',
    help: 'Stop when the best cost falls by no more than this within the patience',
    min: 0,
    max: Number.MAX_VALUE,
  },
  minRelativeImprovement: {
    kind: 'number',
    label: 'Least relative improvement',
    help: "The same, as a share of the best cost's magnitude",
    min: 0,
    max: 1,
  },
  patience: wholeNumber('Patience', 'The generations over which an improvement is measured', 1, 1_000_000, 50),
} as const satisfies SettingSpecs

const POLISHES = ['one-plus-one', 'nelder-mead'] as const

/** The settings that the driver applies to every optimizer. */
export const RUN_SETTINGS = {
  seed: wholeNumber('Seed', 'The same seed gives the same result', 0, MAX_SEED, 1),
  budget: wholeNumber('Budget', 'The most cost evaluations that the run may use', 1, MAX_BUDGET, DEFAULT_BUDGET),
  polish: {
    kind: 'choice',
    label: 'Final polish',
    help: 'A local search from the best point, within the budget',
    choices: ['none', ...POLISHES],
    default: 'none',
  },
  polishShare: onlyWhen('polish', POLISHES, positiveNumber('Polish share', 'The share of the budget kept for it', 0.9, 0.1)),
  ...STOP_SETTINGS,
  preliminaryFill: {
    kind: 'choice',
    label: 'Rest of the population',
    help: 'With preliminary solutions: uniform over the ranges, or normal around them',
    choices: ['uniform', 'normal'],
    default: 'uniform',
  },
  preliminarySpread: onlyWhen(
    'preliminaryFill',
    ['normal'],
    positiveNumber('Spread', 'The standard deviation of the normal fill, as a share of each range', 1, 0.1),
  ),
} as const satisfies SettingSpecs
