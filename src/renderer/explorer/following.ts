// Ties the explorer to the Run menu, and to the jobs that it did not start or has lost sight of.
import { optimizerLabel } from '../../shared/study/contenders'
import { followJobs } from '../host/jobs'
import { onRunCommand } from '../shell/run-commands'
import { runOnce, runStudy, stopStudyWork } from './actions'
import { useForms } from './form/form-store'
import { writeRun, writeStudy } from './form/forms'
import { adoptRun, catchUpWithRun, followedRuns, stopRun } from './run/run-store'
import { catchUpWithSearch, followedSearches, hideSearch, useSearch } from './study/search-store'
import { catchUpWithStudy, followedStudies, openStudy } from './study/study-store'

const inStudy = (): boolean => useForms.getState().mode === 'study'

onRunCommand('explorer', 'stop', () => (inStudy() ? stopStudyWork() : stopRun()))
onRunCommand('explorer', 'tune', () => {
  if (!inStudy()) runOnce()
  else if (followedStudies().length + followedSearches().length === 0) runStudy()
})

followJobs('run', {
  followed: followedRuns,
  adopt: async (job, { spec, cecData }, asked) => {
    if (!asked && followedRuns().length > 0) return
    useForms.setState({ mode: 'run', run: writeRun(spec.function, spec.optimizer) })
    const label = optimizerLabel({ ...spec.optimizer, budget: undefined })
    if (!followedRuns().includes(job)) await adoptRun(job, { spec, cecData, label })
  },
  catchUp: catchUpWithRun,
})

followJobs('study', {
  followed: followedStudies,
  adopt: async (id, _state, asked) => {
    if (!asked && followedStudies().length > 0) return
    const { spec } = await openStudy(id)
    if (asked) hideSearch()
    useForms.setState({ mode: 'study', study: writeStudy(spec) })
  },
  catchUp: catchUpWithStudy,
})

followJobs('settings', {
  followed: followedSearches,
  adopt: (job, { spec, cecData }, asked) => {
    if (!asked && followedSearches().length > 0) return
    useForms.setState({ mode: 'study', study: writeStudy(spec.study, spec) })
    if (!followedSearches().includes(job)) useSearch.setState({ search: { job, spec, cecData, isOwn: false } })
  },
  catchUp: catchUpWithSearch,
})
