import type { Command } from 'commander'
import { assess } from '../../../shared/design/assess'
import { baselineOf, missingGains, type Design } from '../../../shared/design/design'
import { MAX_DESIGN_FILE_BYTES, readDesignFile } from '../../../shared/design/design-file'
import { reachIssues } from '../../../shared/design/reach'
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

async function readJudgeable(file: string): Promise<Design> {
  const design = readDesignFile(await readUserFile(file, MAX_DESIGN_FILE_BYTES))
  const issues = reachIssues(design)
  if (issues.length > 0) throw new InputError(issues)
  return design
}

async function evaluateFile(command: Command, file: string): Promise<void> {
  const design = await readJudgeable(file)
  const controller = baselineOf(design)
  if (!controller) throw missingGains(design, 'evaluate')
  const assessment = assess(design, controller)
  const { figures, ...rest } = assessment
  printResult(
    command,
    { ...figures, ...rest, file },
    () => `${printable(design.name ?? file)}\n${assessmentText(design, assessment)}\n`,
  )
}

async function compareRules(command: Command, file: string): Promise<void> {
  const design = await readJudgeable(file)
  const { rulesReport } = await import('../rules-report')
  const { baselines, text } = rulesReport(design)
  printResult(command, { baselines, file }, () => `${printable(design.name ?? file)}\n${text}\n`)
}
