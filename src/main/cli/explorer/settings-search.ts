import type { Events } from '../../../shared/api'
import type { SettingsFound, SettingsSearchSpec } from '../../../shared/study/settings-search'
import type { Workbench } from '../../workbench/workbench'
import { clearProgress, showProgress } from '../progress-bar'
import { onInterrupt } from '../with-workbench'

const JOB = 'settings'

/** Ctrl+C ends the search with its best so far. */
export async function findSettings(
  workbench: Workbench,
  search: SettingsSearchSpec,
  cecData: string | undefined,
  showsProgress: boolean,
): Promise<SettingsFound> {
  const ended = new Promise<Events['explorer.settingsFinished']>((resolve) =>
    workbench.subscribe((event) => {
      if (event.type === 'explorer.settingsFinished') resolve(event.payload)
      if (event.type === 'explorer.settingsProgress' && showsProgress)
        showProgress(event.payload.found.trials / search.trials, 'tuning the settings')
    }),
  )
  await workbench.call('explorer.tuneSettings', { job: JOB, search, cecData })
  const forgetInterrupt = onInterrupt(() => void workbench.call('jobs.stop', { job: JOB }))
  const { found, error } = await ended
  forgetInterrupt()
  if (showsProgress) clearProgress()
  if (!found) throw new Error(`the tuning failed: ${error}`)
  return found
}
