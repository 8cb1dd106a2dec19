import { create } from 'zustand'
import type { Events } from '../../../shared/api'
import type { JobStates } from '../../../shared/api/jobs'
import { checkOfSettings, type SettingsFound, type SettingsSearchSpec } from '../../../shared/study/settings-search'
import { call, onEvent } from '../../host/client'
import { RESULT_LOST, stopJob } from '../../host/jobs'
import { attempt } from '../../shell/messages'
import { startStudy } from './study-store'

/** The tuning of an optimizer's settings that is on show. */
export interface ShownSearch {
  job: string
  spec: SettingsSearchSpec
  cecData?: string
  found?: SettingsFound
  ending?: Events['explorer.settingsFinished']
  /** The page that started it also starts its check, so that two pages do not both. */
  isOwn: boolean
  /** The ID of the study that checks it. */
  check?: string
}

export const useSearch = create<{ search?: ShownSearch }>(() => ({}))

function change(job: string, changes: Partial<ShownSearch>): void {
  useSearch.setState(({ search }) => (search?.job === job ? { search: { ...search, ...changes } } : {}))
}

export function followedSearches(): string[] {
  const { search } = useSearch.getState()
  return search && !search.ending ? [search.job] : []
}

export async function startSearch(spec: SettingsSearchSpec, cecData: string | undefined): Promise<void> {
  const job = crypto.randomUUID()
  useSearch.setState({ search: { job, spec, cecData, isOwn: true } })
  try {
    await call('explorer.tuneSettings', { job, search: spec, cecData })
  } catch (error) {
    useSearch.setState({ search: undefined })
    throw error
  }
}

export function stopSearch(): void {
  followedSearches().forEach(stopJob)
}

/** Makes way for another study. A search that is still running can be found again among the jobs. */
export function hideSearch(): void {
  useSearch.setState(({ search }) => (search?.check === undefined ? { search: undefined } : {}))
}

export function checkSearch({ job, spec, found, cecData }: ShownSearch): void {
  if (found)
    attempt('The check could not start', async () =>
      change(job, { check: (await startStudy(checkOfSettings(spec, found), cecData)).id }),
    )
}

function end(ending: Events['explorer.settingsFinished']): void {
  const { search } = useSearch.getState()
  if (search?.job !== ending.job || search.ending) return
  const ended = { ...search, ending, found: ending.found ?? search.found }
  useSearch.setState({ search: ended })
  if (search.isOwn && ending.found && !ending.stopped) checkSearch(ended)
}

export function catchUpWithSearch(job: string, state?: JobStates['settings']): void {
  if (!state || state.ending) end(state?.ending ?? { job, error: RESULT_LOST })
  else change(job, { found: state.found })
}

onEvent('explorer.settingsProgress', ({ job, found }) => change(job, { found }))
onEvent('explorer.settingsFinished', end)
