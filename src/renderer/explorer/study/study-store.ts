import { create } from 'zustand'
import { RUNS_PER_PAGE } from '../../../shared/api/explorer'
import type { JobStates } from '../../../shared/api/jobs'
import type { StudySpec } from '../../../shared/study/spec'
import { plannedRuns, updatedStudy, type RunRecord, type Study, type StudyUpdate } from '../../../shared/study/study'
import { call, onEvent } from '../../host/client'
import { attempt, notify } from '../../shell/messages'

interface StudyState {
  study?: Study
  /** Why the study on show is not in the database, if it is not. */
  saveError?: string
}

export const useStudy = create<StudyState>(() => ({}))

/** One list for each study that is being fetched, of the updates that may have overtaken it. */
const overtaking = new Set<StudyUpdate[]>()
let lastShown = 0

function apply(update: StudyUpdate): boolean {
  const { study } = useStudy.getState()
  if (study?.id === update.id) useStudy.setState({ study: updatedStudy(study, update), saveError: update.saveError })
  return study?.id === update.id
}

async function show(fetch: () => Promise<Study>): Promise<Study> {
  const turn = ++lastShown
  const updates: StudyUpdate[] = []
  overtaking.add(updates)
  try {
    const study = await fetch()
    if (turn !== lastShown) return study
    useStudy.setState({ study, saveError: undefined })
    updates.forEach(apply)
    return study
  } finally {
    overtaking.delete(updates)
  }
}

/** A study that is already running goes on, and can be opened again from the saved ones. */
export const startStudy = (study: StudySpec, cecData: string | undefined): Promise<Study> =>
  show(() => call('studies.start', { study, cecData }))

export const openStudy = (id: string): Promise<Study> =>
  show(async () => {
    const study = await call('studies.get', { id, paged: true })
    const runs: RunRecord[] = []
    for (let from = 0; from < plannedRuns(study); from += RUNS_PER_PAGE)
      runs.push(...(await call('studies.runs', { id: study.id, from })))
    return updatedStudy(study, { ...study, runs })
  })

export function followedStudies(): string[] {
  const { study } = useStudy.getState()
  return study?.status === 'running' ? [study.id] : []
}

export function stopStudy(): void {
  // Unlike `jobs.stop`, this says so if another process runs it.
  for (const id of followedStudies()) attempt('The study could not be stopped', () => call('studies.stop', { id }))
}

export async function deleteStudy(id: string): Promise<void> {
  await call('studies.delete', { id })
  if (useStudy.getState().study?.id === id) useStudy.setState({ study: undefined, saveError: undefined })
}

/** By study. Runs come from every thread, and are shown together at the next update that has none. */
const unshown = new Map<string, RunRecord[]>()

onEvent('studies.update', (heard) => {
  const runs = (unshown.get(heard.id) ?? []).concat(heard.runs)
  if (heard.runs.length > 0) return void unshown.set(heard.id, runs)
  unshown.delete(heard.id)
  const update = { ...heard, runs }
  for (const updates of overtaking) updates.push(update)
  const isShown = apply(update)
  if (!isShown && overtaking.size === 0 && update.status !== 'running' && update.saveError)
    notify('fail', `A study that ran in the background could not be saved: ${update.saveError}`)
})

export async function catchUpWithStudy(id: string, state?: JobStates['study']): Promise<void> {
  // The runs on show must stay if the database lacks them.
  const isStored = !useStudy.getState().saveError && !state?.ending?.saveError
  if (state?.ending) apply(state.ending)
  if (isStored && useStudy.getState().study?.id === id) await openStudy(id)
}
