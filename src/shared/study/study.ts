import { buildFunction, type FunctionInfo, type FunctionSource } from '../functions/test-function'
import { MAX_SEED, type OptimizerSpec } from '../optimizers/spec'
import { contendersOf, distinctLabels, settingsFor } from './contenders'
import type { RunScore } from './scored-run'
import type { StudySpec } from './spec'

/** A spec worked out, with every default written down, so that a stored study means the same in a later version. */
export interface StudyPlan {
  functions: FunctionInfo[]
  optimizers: { name: string; label: string }[]
  /** By function, then by optimizer: the settings of the first run. */
  settings: (OptimizerSpec & { seed: number; budget: number })[][]
  /** What did the arithmetic; the first release did not record it. */
  engine?: string
}

export interface RunRecord extends RunScore {
  /** See `placeOf`. */
  index: number
}

export type StudyStatus = 'running' | 'done' | 'stopped' | 'failed' | 'interrupted'

export interface StudyHead {
  id: string
  name: string
  createdAt: string
  status: StudyStatus
}

export interface Study extends StudyHead {
  appVersion: string
  spec: StudySpec
  /** The folder that the CEC2015 data came from. */
  cecData?: string
  plan: StudyPlan
  /** The finished runs, in no particular order. */
  runs: RunRecord[]
  seconds: number
  error?: string
}

export interface StudyListing extends StudyHead {
  finishedRuns: number
  plannedRuns: number
}

export interface StudyUpdate extends Pick<Study, 'id' | 'status' | 'seconds' | 'error'> {
  /** The runs finished since the last update. */
  runs: RunRecord[]
  /** Why the study, as it now is, is not in the database. */
  saveError?: string
}

/** A run that the study already has is not added again, so updates may overlap what was read from the database. */
export function updatedStudy(study: Study, { status, seconds, error, runs }: StudyUpdate): Study {
  const known = new Set(runs.length > 0 ? study.runs.map(({ index }) => index) : [])
  const added = runs.filter(({ index }) => !known.has(index))
  return { ...study, status, seconds, error, runs: added.length > 0 ? study.runs.concat(added) : study.runs }
}

export function planStudy(spec: StudySpec, sources: FunctionSource[]): StudyPlan {
  const contenders = contendersOf(spec)
  const infos = sources.map((source) => buildFunction(source).info)
  return {
    functions: distinctLabels(infos.map(({ label }) => label)).map((label, f) => ({ ...infos[f], label })),
    optimizers: contenders.map(({ label, optimizer }) => ({ name: optimizer.name, label })),
    settings: spec.functions.map(({ dimension }) => contenders.map((contender) => settingsFor(spec, contender, dimension))),
  }
}

export function studyName(spec: StudySpec, { functions, optimizers }: StudyPlan): string {
  const names = (items: { label: string }[], plural: string): string =>
    items.length <= 2 ? items.map(({ label }) => label).join(' and ') : `${items.length} ${plural}`
  return spec.name?.trim() || `${names(optimizers, 'optimizers')} on ${names(functions, 'functions')}`
}

export function plannedRuns({ spec, plan }: Pick<Study, 'spec' | 'plan'>): number {
  return spec.runs * plan.functions.length * plan.optimizers.length
}

export interface RunPlace {
  function: number
  optimizer: number
  run: number
}

/** Runs are numbered seed by seed, so that a study that is stopped has about as many for every pair. */
export function placeOf({ functions, optimizers }: StudyPlan, index: number): RunPlace {
  const row = Math.floor(index / optimizers.length)
  return { optimizer: index % optimizers.length, function: row % functions.length, run: Math.floor(row / functions.length) }
}

export function settingsOfRun(plan: StudyPlan, index: number): OptimizerSpec & { seed: number; budget: number } {
  const place = placeOf(plan, index)
  return { ...plan.settings[place.function][place.optimizer], seed: seedOfRun(plan, index) }
}

export function seedOfRun(plan: StudyPlan, index: number): number {
  const place = placeOf(plan, index)
  return (plan.settings[place.function][place.optimizer].seed + place.run) % (MAX_SEED + 1)
}

/** The share of the work that is done, by evaluations, and the seconds left at the pace so far. */
export function progressOf({ spec, plan, runs, seconds }: Study): { share: number; secondsLeft: number } {
  const planned = spec.runs * plan.settings.flat().reduce((sum, { budget }) => sum + budget, 0)
  const done = runs.reduce((sum, { index }) => {
    const place = placeOf(plan, index)
    return sum + plan.settings[place.function][place.optimizer].budget
  }, 0)
  return { share: done / planned, secondsLeft: done > 0 ? (seconds * (planned - done)) / done : Number.NaN }
}

export function timeLeftText(seconds: number): string {
  if (Number.isNaN(seconds)) return 'time left unknown'
  if (seconds < 90) return `${Math.ceil(seconds)} s left`
  return seconds < 5400 ? `${Math.round(seconds / 60)} min left` : `${(seconds / 3600).toFixed(1)} h left`
}
