import { InvalidArgumentError, Option, type Command } from 'commander'
import { MAX_SEED, RUN_SETTINGS } from '../../../shared/optimizers/spec'
import { STUDY_LIMITS } from '../../../shared/study/limits'
import { wholeNumber } from '../arguments'
import type { FunctionOptions } from '../explorer/function-options'
import type { CsvOptions } from '../explorer/study-commands'
import type { StudyOptions } from '../explorer/study-options'

const functionCommands = (): Promise<typeof import('../explorer/function-commands')> => import('../explorer/function-commands')
const studyCommands = (): Promise<typeof import('../explorer/study-commands')> => import('../explorer/study-commands')

function finite(text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text)
  throw new InvalidArgumentError(`${JSON.stringify(text)} is not a number.`)
}

const numbers = (text: string): number[] => text.split(',').map(finite)

function withFunctionOptions(command: Command): Command {
  return command
    .option('--cec-data <dir>', "the folder of CEC2015's official data; without it, instances are generated")
    .option('--shift', 'move the minimum to a random place')
    .option('--rotate', 'rotate the function about its minimum')
    .option('--motion <kind>', 'move the minimum during a run: drift, jump or none')
    .option(
      '--instance <n>',
      'the seed of the shift, rotation, motion or generated instance (default: 1)',
      wholeNumber(0, MAX_SEED),
    )
}

/** Which optimizers run on which functions. */
function withContestOptions(command: Command): Command {
  command
    .option('--function <name...>', 'names that `functions` lists; cec2015 stands for all fifteen')
    .option('--optimizer <name...>', 'names that `optimizers` lists, with any settings: de:F=0.5,C=0.9')
    .option('--dim <d...>', 'one or more dimensions', (text: string, earlier: number[] | undefined) => [
      ...(earlier ?? []),
      finite(text),
    ])
    .option('--expression <text>', 'a function of your own, in x1 … xD')
    .option('--lower <a,…>', "the expression's lower bounds, one for all or one each (default: -10)", numbers)
    .option('--upper <b,…>', 'its upper bounds (default: 10)', numbers)
    .option('--maximise', 'maximise the expression')
    .option('--design <file>', 'a design file, as a function')
    .option('--optimum <value>', "the expression's or the design's best value, if known", finite)
    .option('--noise <sd>', 'add normal noise to every call', finite)
  return withFunctionOptions(command)
}

function withCsvOptions(command: Command): Command {
  return command
    .option('--csv <file>', 'also write a table as CSV')
    .addOption(new Option('--table <name>', 'which table').choices(['runs', 'summary', 'tests', 'cec2015']).default('runs'))
}

export function addExplorerCommands(program: Command): void {
  program
    .command('functions')
    .description('list the benchmark functions')
    .action(async (_options: unknown, command: Command) => (await functionCommands()).listFunctions(command))

  const single = program
    .command('function')
    .description("print a benchmark function's value at a point, without noise")
    .argument('<name>', 'a name that `functions` lists')
    .requiredOption('--at <x1,x2,…>', 'the point; its length is the dimension', numbers)
    .option('--elapsed <t>', 'for a moving function: the share of the run that has passed', finite, 0)
  withFunctionOptions(single).action(
    async (name: string, options: FunctionOptions & { at: number[]; elapsed: number }, command: Command) =>
      (await functionCommands()).printValue(name, options, command),
  )

  withContestOptions(program.command('run'))
    .description('run each optimizer once on one function, and print how it went; nothing is saved')
    .option('--budget <n>', "evaluations (default: the optimizer's own)", wholeNumber(1, RUN_SETTINGS.budget.max))
    .option('--seed <n>', 'the seed (default: 1)', wholeNumber(0, MAX_SEED))
    .option('--preset <name>', 'de-sphere, de-collapse, ga-sigmoid, ga-step-curves, ga-few-minima or mvmo-mapping')
    .action(async (options: StudyOptions, command: Command) =>
      (await import('../explorer/run-command')).printRuns(options, command),
    )

  addStudyCommand(program)
  addStudiesCommand(program)
}

function addStudyCommand(program: Command): void {
  const study = withContestOptions(program.command('study'))
    .description('run optimizers × functions × seeds, and save the study; Ctrl+C keeps the finished runs')
    .option('--budget <n>', 'evaluations per run (default: 20000)', wholeNumber(1, RUN_SETTINGS.budget.max))
    .option('--per-dimension', "multiply the budget by each function's dimension")
    .option('--runs <r>', 'runs of each optimizer on each function (default: 20)', wholeNumber(1, STUDY_LIMITS.runs))
    .option('--seed <n>', "the first run's seed; each further run takes the next (default: 1)", wholeNumber(0, MAX_SEED))
    .option('--tolerance <e>', 'the largest error that counts as success (default: 0.01)', finite)
    .option('--success-rate <share>', 'report the budget that gives this rate (default: 0.95)', finite)
    .option('--sweep <setting=v1,v2,…>', 'compare values of one setting, or of budget')
    .option('--preset <name>', 'start from a study that `studies presets` lists')
    .option('--name <text>', 'the name to save it under')
    .option('--threads <n>', 'use at most this many; the results are the same', wholeNumber(1, 1024))
    .option('--tune [setting,…]', "first tune the optimizer's settings on the first function, then compare them with the start")
    .option('--tuner <name>', 'the optimizer that tunes them, written as for --optimizer (default: one-plus-one)')
    .option('--trials <n>', 'the sets of values that it tries (default: 100)', finite)
    .option('--trial-runs <r>', 'the runs whose mean judges each set (default: 20)', finite)
  withCsvOptions(study).action(async (options: StudyOptions & CsvOptions, command: Command) =>
    (await studyCommands()).runStudy(options, command),
  )
}

function addStudiesCommand(program: Command): void {
  const studies = program.command('studies').description('the saved studies, and the presets')
  const ID = ['<id>', "a study's ID, or its first letters"] as const
  studies
    .command('list')
    .description('list them, newest first')
    .action(async (_options: unknown, command: Command) => (await studyCommands()).listStudies(command))
  withCsvOptions(
    studies
      .command('show')
      .description('print one as `study` did')
      .argument(...ID),
  ).action(async (id: string, options: CsvOptions, command: Command) => (await studyCommands()).showStudy(id, options, command))
  studies
    .command('delete')
    .description('delete one for good')
    .argument(...ID)
    .action(async (id: string, _options: unknown, command: Command) => (await studyCommands()).deleteStudy(id, command))
  studies
    .command('presets')
    .description('list the studies that `study --preset` runs')
    .action(async (_options: unknown, command: Command) => (await studyCommands()).listPresets(command))
}
