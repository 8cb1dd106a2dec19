import type { Command } from 'commander'
import type { Events } from '../../../shared/api'
import { MAX_DESIGN_FILE_BYTES, readDesignFile } from '../../../shared/design/design-file'
import { tunableDesign, type TunableDesign } from '../../../shared/design/tunable'
import { formatNumber } from '../../../shared/format'
import { MAX_SEED } from '../../../shared/optimizers/spec'
import { readUserFile } from '../../user-files'
import type { Workbench } from '../../workbench/workbench'
import { wholeNumber } from '../arguments'
import { EXIT, reportError } from '../exit'
import { printResult, wantsJson } from '../output'
import { clearProgress, showProgress } from '../progress-bar'
import { sessionJson, sessionText } from '../reports'
import { onInterrupt, withWorkbench } from '../with-workbench'

const JOB = 'command-line'

export function addTuneCommand(program: Command): void {
  program
    .command('tune')
    .description('tune a design, and save the run as a session; Ctrl+C keeps the best so far')
    .argument('<file>', 'a design file')
    .option('--seed <n>', "replaces the file's seed", wholeNumber(0, MAX_SEED))
    .action(async (file: string, { seed }: { seed?: number }, command: Command) => {
      const design = await loadDesign(file, seed).catch((error: unknown) => reportError(error, file))
      if (!design) return
      const { session, saveError } = await withWorkbench((workbench) => runToEnd(workbench, design, !wantsJson(command)))
      if (!session.result) throw new Error(`the run failed: ${session.error}`)
      printResult(command, sessionJson(session), () => sessionText(session))
      if (saveError) throw new Error(`the result above could not be saved: ${saveError}`)
      if (!session.result.feasible) process.exitCode = EXIT.limitsNotMet
    })
}

async function loadDesign(file: string, seed: number | undefined): Promise<TunableDesign> {
  const design = readDesignFile(await readUserFile(file, MAX_DESIGN_FILE_BYTES))
  return tunableDesign({ ...design, optimizer: { ...design.optimizer, seed: seed ?? design.optimizer.seed } })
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
  const forgetInterrupt = onInterrupt(() => void workbench.call('tuning.stop', { job: JOB }))
  try {
    await workbench.call('tuning.start', { job: JOB, design })
    return await finished
  } finally {
    forgetInterrupt()
    if (showsProgress) clearProgress()
  }
}
