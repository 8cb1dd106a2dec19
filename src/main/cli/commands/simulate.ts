import { InvalidArgumentError, type Command } from 'commander'
import { csvText } from '../../../shared/csv-text'
import { baselineOf, deploymentOf, missingGains } from '../../../shared/design/design'
import { MAX_DESIGN_FILE_BYTES, readDesignFile } from '../../../shared/design/design-file'
import { parseTypedNumber } from '../../../shared/format'
import { InputError } from '../../../shared/input-error'
import { resolvePlant } from '../../../shared/plants/plant-spec'
import { simulate, type Change } from '../../../shared/targets/simulate'
import { readUserFile } from '../../user-files'
import { reportError } from '../exit'
import { printResult } from '../output'

interface SimulateOptions {
  duration: number
  setpoint?: Change[]
  load?: Change[]
}

const COLUMNS = ['time', 'setpoint', 'measurement', 'output'] as const

export function addSimulateCommand(program: Command): void {
  program
    .command('simulate')
    .description("run a design's target on its plant, sample by sample, and print CSV")
    .argument('<file>', 'a design file with a target and gains')
    .requiredOption('--duration <seconds>', 'the time of the last sample', time)
    .option(
      '--setpoint <time=value>',
      "an absolute setpoint from that time on; repeatable. Without --setpoint or --load, the design's step",
      change,
    )
    .option('--load <time=value>', "what is added to the plant's input from that time on; repeatable", change)
    .action((file: string, options: SimulateOptions, command: Command) =>
      simulateFile(command, file, options).catch((error: unknown) => reportError(error, file)),
    )
}

async function simulateFile(command: Command, file: string, { duration, setpoint, load }: SimulateOptions): Promise<void> {
  const design = readDesignFile(await readUserFile(file, MAX_DESIGN_FILE_BYTES))
  const deployment = deploymentOf(design)
  if (!deployment)
    throw InputError.at('target', 'is required: only a real controller has samples. Try {"name": "generic", "sampleTime": …}')
  const controller = baselineOf(design)
  if (!controller) throw missingGains(design, 'simulate')
  const settings = deployment.settingsOf(controller)
  const rejection = deployment.rejection(settings)
  if (rejection) console.error(`Warning: ${rejection}`)
  const step: Change[] = load ? [] : [[0, (design.operatingPoint?.output ?? 0) + design.stepSize]]
  const run = simulate(resolvePlant(design.plant), deployment, settings, {
    duration,
    setpoints: setpoint ?? step,
    loads: load ?? [],
  })
  printResult(command, run, () => csvText([[...COLUMNS], ...run.time.map((_, k) => COLUMNS.map((key) => run[key][k]))]).trimEnd())
}

function time(text: string): number {
  const value = parseTypedNumber(text)
  if (typeof value === 'number' && value >= 0) return value
  throw new InvalidArgumentError('The time must be a number of seconds, from 0.')
}

function change(text: string, earlier: Change[] = []): Change[] {
  const [when, what = '', ...more] = text.split('=')
  const value = parseTypedNumber(what)
  if (typeof value !== 'number' || more.length > 0) throw new InvalidArgumentError('It must be TIME=VALUE, such as 10=210.')
  return [...earlier, [time(when), value]]
}
