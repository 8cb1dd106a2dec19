// Ties the explorer to the Run menu, and to the jobs that it did not start or has lost sight of.
import { optimizerLabel } from '../../shared/study/contenders'
import { followJobs } from '../host/jobs'
import { onRunCommand } from '../shell/run-commands'
import { runOnce, runStudy } from './actions'
import { useForms } from './form/form-store'
import { writeRun, writeStudy } from './form/forms'
import { adoptRun, catchUpWithRun, followedRuns, stopRun } from './run/run-store'
import { catchUpWithStudy, followedStudies, openStudy, stopStudy } from './study/study-store'

const inStudy = (): boolean => useForms.getState().mode === 'study'

onRunCommand('explorer', 'stop', () => (inStudy() ? stopStudy() : stopRun()))
onRunCommand('explorer', 'tune', () => {
  if (!inStudy()) runOnce()
  else if (followedStudies().length === 0) runStudy()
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
    useForms.setState({ mode: 'study', study: writeStudy(spec) })
  },
  catchUp: catchUpWithStudy,
})
