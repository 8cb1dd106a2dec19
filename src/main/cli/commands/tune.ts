import type { Command } from 'commander'
import { MAX_DESIGN_FILE_BYTES, readDesignFile } from '../../../shared/design/design-file'
import { tunableDesign, type TunableDesign } from '../../../shared/design/tunable'
import { MAX_SEED } from '../../../shared/optimizers/spec'
import { readUserFile } from '../../user-files'
import { wholeNumber } from '../arguments'
import { reportError } from '../exit'
import { tuneAndPrint } from '../tuning-run'
import { withWorkbench } from '../with-workbench'

export function addTuneCommand(program: Command): void {
  program
    .command('tune')
    .description('tune a design, and save the run as a session; Ctrl+C keeps the best so far')
    .argument('<file>', 'a design file')
    .option('--seed <n>', "replaces the file's seed", wholeNumber(0, MAX_SEED))
    .action(async (file: string, { seed }: { seed?: number }, command: Command) => {
      const design = await loadDesign(file, seed).catch((error: unknown) => reportError(error, file))
      if (design) await withWorkbench((workbench) => tuneAndPrint(workbench, command, design))
    })
}

async function loadDesign(file: string, seed: number | undefined): Promise<TunableDesign> {
  const design = readDesignFile(await readUserFile(file, MAX_DESIGN_FILE_BYTES))
  return tunableDesign({ ...design, optimizer: { ...design.optimizer, seed: seed ?? design.optimizer.seed } })
}
