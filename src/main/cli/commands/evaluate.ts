import type { Command } from 'commander'
import { assess } from '../../../shared/design/assess'
import { baselineOf } from '../../../shared/design/design'
import { MAX_DESIGN_FILE_BYTES, readDesignFile } from '../../../shared/design/design-file'
import { InputError } from '../../../shared/input-error'
import { readUserFile } from '../../user-files'
import { reportError } from '../exit'
import { printable, printResult } from '../output'
import { assessmentText } from '../reports'

export function addEvaluateCommand(program: Command): void {
  program
    .command('evaluate')
    .description("print the figures of each design file's controller")
    .argument('<files...>', 'design files')
    .option('--rules', 'compare the Ziegler–Nichols, SIMC and AMIGO tunings, and the controller if there is one')
    .action(async (files: string[], { rules }: { rules?: boolean }, command: Command) => {
      const print = rules ? compareRules : evaluateFile
      for (const file of files) await print(command, file).catch((error: unknown) => reportError(error, file))
    })
}

async function evaluateFile(command: Command, file: string): Promise<void> {
  const design = readDesignFile(await readUserFile(file, MAX_DESIGN_FILE_BYTES))
  const controller = baselineOf(design)
  if (!controller) throw InputError.at(design.controller ? 'controller.K' : 'controller', 'is required to evaluate a design')
  const assessment = assess(design, controller)
  const { figures, ...rest } = assessment
  printResult(
    command,
    { ...figures, ...rest, file },
    () => `${printable(design.name ?? file)}\n${assessmentText(design, assessment)}\n`,
  )
}

async function compareRules(command: Command, file: string): Promise<void> {
  const design = readDesignFile(await readUserFile(file, MAX_DESIGN_FILE_BYTES))
  const { rulesReport } = await import('../rules-report')
  const { baselines, text } = rulesReport(design)
  printResult(command, { baselines, file }, () => `${printable(design.name ?? file)}\n${text}\n`)
}
