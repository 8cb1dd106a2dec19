// What the explorer's buttons do, where that takes more than one store.
import { optimizerLabel, withoutDefaults } from '../../shared/study/contenders'
import type { RunPreset, StudyPreset } from '../../shared/study/presets'
import type { PairResult } from '../../shared/study/results'
import { placeOf, settingsOfRun, type Study } from '../../shared/study/study'
import { attempt } from '../shell/messages'
import { cecFolder } from './form/cec-folder'
import { changeStudyForm, currentRun, currentStudy, revealFirstFault, useForms } from './form/form-store'
import { newEntry, writeRun, writeStudy } from './form/forms'
import { pinFront, startRun, useRuns, type RunRequest } from './run/run-store'
import { hideSearch, startSearch, stopSearch } from './study/search-store'
import { openStudy, startStudy, stopStudy } from './study/study-store'

async function runForm(overrides: Partial<RunRequest> = {}): Promise<boolean> {
  const { spec } = currentRun()
  if (!spec) {
    revealFirstFault()
    return false
  }
  const label = optimizerLabel({ ...spec.optimizer, budget: undefined })
  return startRun({ spec, cecData: cecFolder(), ...overrides, label: overrides.label ?? label })
}

export function runOnce(): void {
  void runForm()
}

export function runStudy(): void {
  const { spec, search } = currentStudy()
  if (search) attempt('The tuning could not start', () => startSearch(search, cecFolder()))
  else if (spec) {
    hideSearch()
    attempt('The study could not start', () => startStudy(spec, cecFolder()))
  } else revealFirstFault()
}

export function stopStudyWork(): void {
  stopSearch()
  stopStudy()
}

export async function playRunPreset(preset: RunPreset): Promise<void> {
  useRuns.setState({ pinned: [] })
  for (const optimizer of preset.optimizers) {
    useForms.setState({ mode: 'run', run: writeRun(preset.function, optimizer) })
    if (!(await runForm({ label: optimizer.label }))) return
    if (optimizer !== preset.optimizers.at(-1)) pinFront()
  }
}

export function playStudyPreset({ title, study, search }: StudyPreset): void {
  useForms.setState({ mode: 'study', study: writeStudy({ ...study, name: title }, search) })
  runStudy()
}

/** Carries the single run's function and optimizer over to the study's form. */
export function repeatAsStudy(): void {
  const { run, study } = useForms.getState()
  const budget = String(useRuns.getState().front?.budget ?? '') || study.protocol.budget
  changeStudyForm({
    functions: [newEntry(run.function)],
    optimizers: [newEntry({ ...run.optimizer, label: undefined })],
    protocol: {
      ...study.protocol,
      name: '',
      budget: run.optimizer.budget || budget,
      perDimension: '',
      sweepSetting: '',
      tunes: '',
    },
  })
  useForms.setState({ mode: 'study' })
}

export function showSavedStudy(id: string): void {
  attempt('The study could not be opened', async () => {
    const { spec } = await openStudy(id)
    hideSearch()
    useForms.setState({ mode: 'study', study: writeStudy(spec) })
  })
}

/** Repeats one run of a study from its seed, this time keeping all that the eye needs. */
export function openRun({ spec, plan, runs, cecData }: Study, index: number): void {
  const place = placeOf(plan, index)
  const settings = withoutDefaults(settingsOfRun(plan, index), plan.functions[place.function].dimension)
  useForms.setState({ mode: 'run', run: writeRun(spec.functions[place.function], settings) })
  const label = `${plan.optimizers[place.optimizer].label}, seed ${settings.seed}`
  void runForm({ label, cecData, recorded: runs.find((run) => run.index === index)?.value, recordedEngine: plan.engine })
}

/** A budget read off one set of runs is an estimate; this tries it on seeds that had no part in it. */
export function checkBudget(
  { spec, plan, cecData }: Study,
  f: number,
  { optimizer, label, budgetForRate }: PairResult,
  reference: number,
): void {
  const own = spec.functions[f]
  const optimum = plan.functions[f].optimum === undefined ? { optimum: reference } : {}
  const study = writeStudy({
    ...spec,
    name: `Check of the budget for ${label}`.slice(0, 200),
    functions: [{ ...own, ...optimum }],
    optimizers: [{ ...withoutDefaults(plan.settings[f][optimizer], own.dimension), label: label.slice(0, 200) }],
    sweep: undefined,
    budget: budgetForRate?.evaluations,
    perDimension: false,
    seed: (spec.seed + spec.runs) % 2 ** 32,
  })
  useForms.setState({ study })
  const { spec: check } = currentStudy()
  if (check) attempt('The study could not start', () => startStudy(check, cecData))
}
