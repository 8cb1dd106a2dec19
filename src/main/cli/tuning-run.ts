import type { Command } from 'commander'
import type { Events } from '../../shared/api'
import type { TunableDesign } from '../../shared/design/tunable'
import { formatNumber } from '../../shared/format'
import type { Session } from '../../shared/sessions/session'
import type { Workbench } from '../workbench/workbench'
import { EXIT } from './exit'
import { printResult, wantsJson } from './output'
import { clearProgress, showProgress } from './progress-bar'
import { sessionJson, sessionText } from './reports'
import { onInterrupt } from './with-workbench'

const JOB = 'command-line'

/** A result that cannot be saved is printed before that is reported. */
export async function tuneAndPrint(workbench: Workbench, command: Command, design: TunableDesign): Promise<Session> {
  const { session, saveError } = await runToEnd(workbench, design, !wantsJson(command))
  if (!session.result) throw new Error(`the run failed: ${session.error}`)
  printResult(command, sessionJson(session), () => sessionText(session))
  if (saveError) throw new Error(`the result above could not be saved: ${saveError}`)
  if (!session.result.feasible) process.exitCode = EXIT.limitsNotMet
  return session
}

async function runToEnd(workbench: Workbench, design: TunableDesign, showsProgress: boolean): Promise<Events['tuning.finished']> {
  const finished = new Promise<Events['tuning.finished']>((resolve) => {
    workbench.subscribe((event) => {
      if (event.type === 'tuning.finished') resolve(event.payload)
      if (event.type !== 'tuning.progress' || !showsProgress) return
      const { evaluations, generation, bestSoFar, bestIndex } = event.payload.rows[event.payload.rows.length - 1]
      showProgress(
        evaluations / design.optimizer.budget,
        `generation ${generation}, best ${formatNumber(bestSoFar, 6)} (#${bestIndex})`,
      )
    })
  })
  const forgetInterrupt = onInterrupt(() => void workbench.call('jobs.stop', { job: JOB }))
  try {
    await workbench.call('tuning.start', { job: JOB, design })
    return await finished
  } finally {
    forgetInterrupt()
    if (showsProgress) clearProgress()
  }
}
