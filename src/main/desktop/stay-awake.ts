import { powerSaveBlocker } from 'electron'
import type { Workbench } from '../workbench/workbench'

const CHECK_INTERVAL_MS = 10_000

/** Keeps the machine from sleeping while a job runs. */
export function stayAwakeWhileBusy(workbench: Workbench): void {
  let blocker: number | undefined
  setInterval(() => {
    if (workbench.busy) {
      blocker ??= powerSaveBlocker.start('prevent-app-suspension')
    } else if (blocker !== undefined) {
      powerSaveBlocker.stop(blocker)
      blocker = undefined
    }
  }, CHECK_INTERVAL_MS).unref()
}
