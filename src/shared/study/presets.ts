import type { FunctionSpec } from '../functions/spec'
import type { ContenderSpec, StudySpec } from './spec'

interface Described {
  name: string
  title: string
  /** What it shows. */
  summary: string
}

export interface StudyPreset extends Described {
  study: Partial<StudySpec> & Pick<StudySpec, 'functions' | 'optimizers'>
}

/** Runs on one function that are shown together; the last is the one in front. */
export interface RunPreset extends Described {
  function: FunctionSpec
  optimizers: ContenderSpec[]
}

/** The nominal settings in 8 dimensions: N = ⌊10 + √D⌋. */
const NOMINAL_DE = { name: 'de', N: 12, F: 0.8, C: 0.7 }

export const RUN_PRESETS: readonly RunPreset[] = [
  {
    name: 'de-sphere',
    title: 'DE on the sphere',
    summary: 'How costs and diversity fall together on the easiest function',
    function: { name: 'sphere', dimension: 8 },
    optimizers: [{ ...NOMINAL_DE, budget: 6000 }],
  },
]

export const STUDY_PRESETS: readonly StudyPreset[] = [
  {
    name: 'de-success',
    title: 'DE: success on nondiff2, and the G for 95 %',
    summary: 'How often DE converges, to which minimum, and the generations that 95 % of runs need',
    study: { functions: [{ name: 'nondiff2', dimension: 8 }], optimizers: [NOMINAL_DE], budget: 12_000, runs: 200 },
  },
]
