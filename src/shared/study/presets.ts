import { CEC_DIMENSIONS, CEC_FUNCTIONS, CEC_PROTOCOL } from '../functions/cec2015/suite'
import type { FunctionSpec } from '../functions/spec'
import { type ContenderSpec } from './contenders'
import type { SearchTerms } from './settings-search'
import type { StudySpec } from './spec'

interface Described {
  name: string
  title: string
  /** What it shows. */
  summary: string
}

export interface StudyPreset extends Described {
  study: Partial<StudySpec> & Pick<StudySpec, 'functions' | 'optimizers'>
  /** Tunes the optimizer's settings first, and makes the study their check. */
  search?: SearchTerms
}

/** Runs on one function that are shown together; the last is the one in front. */
export interface RunPreset extends Described {
  function: FunctionSpec
  optimizers: ContenderSpec[]
}

/** The nominal settings in 8 dimensions: N = ⌊10 + √D⌋. */
const NOMINAL_DE = { name: 'de', N: 12, F: 0.8, C: 0.7 }
const DE_STRATEGIES = ['best/1', 'rand/1', 'rand-to-best/1', 'best/2', 'rand/2'].flatMap((base) => [`${base}/exp`, `${base}/bin`])
const SIGMOID_GA = { name: 'ga-nbest', N: 20, n: 10, P1: 2 }
/** For 800 evaluations, which are 40 generations. */
const STEP_CURVES = [
  { ...SIGMOID_GA, label: 'explores too little', initialStep: 0.005, P2: 3 },
  { ...SIGMOID_GA, label: 'falls early and sharply', initialStep: 0.1, P1: 5, P2: 0.3 },
  { ...SIGMOID_GA, label: 'falls late and sharply', initialStep: 0.1, P1: 1.05, P2: 0.3 },
  { ...SIGMOID_GA, label: 'never settles', initialStep: 0.2, P2: 30 },
  { ...SIGMOID_GA, label: 'well set', initialStep: 0.1, P2: 3 },
]
const FEW_MINIMA_GA = { name: 'ga-nbest', N: 10, n: 2, initialStep: 0.35, P1: 2, P2: 2 }

const each = (dimension: number, ...names: string[]): FunctionSpec[] => names.map((name) => ({ name, dimension }))

const CEC_STUDY = {
  functions: CEC_DIMENSIONS.flatMap((dimension) => each(dimension, ...CEC_FUNCTIONS.map(({ name }) => name))),
  budget: CEC_PROTOCOL.evaluationsPerDimension,
  perDimension: true,
  runs: CEC_PROTOCOL.runs,
  tolerance: CEC_PROTOCOL.tolerance,
}

export const RUN_PRESETS: readonly RunPreset[] = [
  {
    name: 'de-sphere',
    title: 'DE on the sphere',
    summary: 'How costs and diversity fall together on the easiest function',
    function: { name: 'sphere', dimension: 8 },
    optimizers: [{ ...NOMINAL_DE, budget: 6000 }],
  },
  {
    name: 'de-collapse',
    title: 'DE: spread out, then a collapse',
    summary: 'The population is split between two equal minima, until one side takes it all',
    function: { name: 'nondiff2', dimension: 8 },
    optimizers: [{ ...NOMINAL_DE, budget: 7200, seed: 10 }],
  },
  {
    name: 'ga-sigmoid',
    title: 'GA: the sigmoid step',
    summary: 'A mutation step that falls along a sigmoid, against a small and a big constant one',
    function: { name: 'many-minima', dimension: 2 },
    optimizers: [
      { name: 'ga-nbest', label: 'small constant step', stepRule: 'constant', step: 0.005, budget: 800 },
      { name: 'ga-nbest', label: 'big constant step', stepRule: 'constant', step: 0.1, budget: 800 },
      { ...SIGMOID_GA, label: 'sigmoid step', initialStep: 0.1, P2: 3, budget: 800 },
    ],
  },
  {
    name: 'ga-step-curves',
    title: 'GA: four badly set step curves',
    summary: 'Too little exploring, a fall too early, a fall too late, and none at all, behind a good curve',
    function: { name: 'many-minima', dimension: 2 },
    optimizers: STEP_CURVES.map((curve) => ({ ...curve, budget: 800 })),
  },
  {
    name: 'ga-few-minima',
    title: 'GA: few minima in 400 evaluations',
    summary: 'A wide first step to find the narrow, deepest well, and a quick fall to reach its floor',
    function: { name: 'few-minima', dimension: 2 },
    optimizers: [{ ...FEW_MINIMA_GA, budget: 400 }],
  },
  {
    name: 'mvmo-mapping',
    title: "MVMO's mapping function",
    summary: 'One particle on the sphere: the curve flattens at the mean, and the d-factor swings about the shape',
    function: { name: 'sphere', dimension: 4 },
    optimizers: [{ name: 'mvmo', N: 1, scalingFinal: 1, deltaD: 0.15, localSearch: 'none', budget: 1000 }],
  },
]

export const STUDY_PRESETS: readonly StudyPreset[] = [
  {
    name: 'de-success',
    title: 'DE: success on nondiff2, and the G for 95 %',
    summary: 'How often DE converges, to which minimum, and the generations that 95 % of runs need',
    study: { functions: each(8, 'nondiff2'), optimizers: [NOMINAL_DE], budget: 12_000, runs: 200 },
  },
  {
    name: 'de-settings',
    title: 'DE: the N, F, C table',
    summary: 'Each setting made small and large in turn, for 500 generations on nondiff2',
    study: {
      functions: each(8, 'nondiff2'),
      optimizers: [
        { ...NOMINAL_DE, G: 500, label: 'nominal' },
        ...Object.entries({ N: [5, 80], F: [0.1, 0.95], C: [0.1, 0.98] }).flatMap(([key, values]) =>
          values.map((value) => ({ ...NOMINAL_DE, G: 500, [key]: value, label: `${key} = ${value}` })),
        ),
      ],
      budget: 80 * 500,
      runs: 50,
    },
  },
  {
    name: 'de-asymmetric',
    title: 'DE: almost always solving nondiff2asym',
    summary: 'Settings that find the lower of two cusps in 8-D, and their price in evaluations',
    study: {
      functions: each(8, 'nondiff2asym'),
      optimizers: [
        { ...NOMINAL_DE, label: 'nominal' },
        { name: 'de', N: 30, F: 1, C: 0.7 },
        { name: 'de', N: 200, F: 0.5, C: 0.9 },
      ],
      budget: 60_000,
      runs: 100,
    },
  },
  {
    name: 'de-rastrigin',
    title: 'DE: almost always solving Rastrigin',
    summary: 'Settings that solve it in 8-D, and their price: they fail once it is rotated',
    study: {
      functions: [...each(8, 'rastrigin'), { name: 'rastrigin', dimension: 8, rotate: true }],
      optimizers: [
        { ...NOMINAL_DE, label: 'nominal' },
        { name: 'de', N: 30, F: 0.5, C: 0.1 },
      ],
      budget: 20_000,
      runs: 50,
    },
  },
  {
    name: 'de-ga-pso',
    title: 'Ten DE strategies against GA and PSO',
    summary: 'Population 50 for 200 generations, on six shifted functions in 20-D',
    study: {
      functions: each(20, 'sphere', 'rosenbrock', 'rastrigin', 'ackley', 'griewank', 'schwefel').map((spec) => ({
        ...spec,
        shift: true,
      })),
      optimizers: [
        ...DE_STRATEGIES.map((strategy) => ({ name: 'de', label: strategy, strategy, N: 50, F: 0.5, C: 0.9 })),
        { name: 'ga', label: 'GA', N: 50 },
        { name: 'pso', label: 'PSO', N: 50 },
      ],
      budget: 10_000,
      runs: 15,
    },
  },
  {
    name: 'ga-elite',
    title: 'GA with and without elite',
    summary: 'Whether keeping the best member helps, on many minima in 2-D',
    study: {
      functions: each(2, 'many-minima'),
      optimizers: [true, false].map((elite) => ({ ...SIGMOID_GA, label: elite ? 'with elite' : 'without elite', elite })),
      budget: 800,
      runs: 200,
    },
  },
  {
    name: 'ga-step-curves',
    title: 'GA: the step curves over many seeds',
    summary: 'What each badly set curve costs, on many minima in 2-D',
    study: { functions: each(2, 'many-minima'), optimizers: STEP_CURVES, budget: 800, runs: 200 },
  },
  {
    name: 'ga-few-minima',
    title: 'GA: 400 evaluations over many seeds',
    summary: 'The step curve for few minima, against the one for many',
    study: {
      functions: each(2, 'few-minima'),
      optimizers: [
        { ...FEW_MINIMA_GA, label: 'set for few minima' },
        { ...SIGMOID_GA, label: 'set for many minima', initialStep: 0.1, P2: 1.5 },
      ],
      budget: 400,
      runs: 200,
      tolerance: 0.1,
    },
  },
  {
    name: 'ga-tuned',
    title: "Tuning the GA's own settings",
    summary: '1+1 tunes them on many minima in 4-D; fresh seeds and Rastrigin then test the gain',
    study: {
      functions: each(4, 'many-minima', 'rastrigin'),
      optimizers: [{ ...SIGMOID_GA, initialStep: 0.1, P2: 10 }],
      budget: 1000,
      runs: 200,
      tolerance: 0.1,
    },
    search: { tuner: { name: 'one-plus-one' }, trials: 100, trialRuns: 20 },
  },
  {
    name: 'ga-baselines',
    title: 'GA against 1+1 and multistart gradient',
    summary: 'A population against one point and against gradients, on many and on few minima',
    study: {
      functions: each(2, 'many-minima', 'few-minima'),
      optimizers: [{ name: 'ga-nbest' }, { name: 'one-plus-one' }, { name: 'gradient' }],
      budget: 800,
      runs: 100,
      tolerance: 0.1,
    },
  },
  {
    name: 'noisy',
    title: 'A noisy function',
    summary: 'GA against 1+1 when every call has noise, and without it',
    study: {
      functions: each(2, 'noisy', 'many-minima'),
      optimizers: [{ name: 'ga-nbest' }, { name: 'one-plus-one' }],
      budget: 800,
      runs: 100,
      tolerance: 0.1,
    },
  },
  {
    name: 'moving',
    title: 'A moving function',
    summary: 'Half small and half big mutations against other steps, when the optimum drifts or jumps',
    study: {
      functions: each(2, 'moving-drift', 'moving-jump'),
      optimizers: [
        { name: 'ga-nbest', label: 'small and big steps', stepRule: 'small-big' },
        { name: 'ga-nbest', label: 'small step', stepRule: 'constant' },
        { name: 'ga-nbest', label: 'sigmoid step' },
      ],
      budget: 4000,
      runs: 40,
      tolerance: 1,
    },
  },
  {
    name: 'memetic',
    title: 'Memetic against plain GA',
    summary: 'Whether gradient steps on each offspring repay their evaluations, in 4-D',
    study: {
      functions: each(4, 'many-minima', 'rosenbrock'),
      optimizers: [{ name: 'ga-nbest' }, { name: 'memetic' }],
      sweep: { setting: 'gradientSteps', values: [1, 3] },
      budget: 1500,
      runs: 100,
      tolerance: 0.1,
    },
  },
  {
    name: 'mvmo-local-search',
    title: 'MVMO with and without local search',
    summary: 'On CEC2015, by its protocol: 50·D evaluations and 20 runs, in 10-D and 30-D',
    study: {
      ...CEC_STUDY,
      optimizers: [
        { name: 'mvmo', label: 'with local search', preset: 'cec2015' },
        { name: 'mvmo', label: 'without', preset: 'cec2015-no-local' },
      ],
    },
  },
  {
    name: 'cec2015',
    title: 'Four optimizers on CEC2015',
    summary: "auto, cma-es, l-shade and mvmo by the competition's protocol, with its table and score",
    study: {
      ...CEC_STUDY,
      optimizers: [{ name: 'auto' }, { name: 'cma-es' }, { name: 'l-shade' }, { name: 'mvmo', label: 'mvmo', preset: 'cec2015' }],
    },
  },
]
