import { Option, type Command } from 'commander'
import { METHODS } from '../../../shared/targets/laws/generic'
import type { ExportedFile } from '../../../shared/export/export-design'
import type { ExportSettings } from '../../../shared/export/export-input'
import { FORMAT_NAMES, FORMATS, type FormatName } from '../../../shared/export/registry'
import { InputError, type Issue } from '../../../shared/input-error'
import { checkComparedCount, compareSessions } from '../../../shared/sessions/comparison'
import type { Session } from '../../../shared/sessions/session'
import type { TargetSpec } from '../../../shared/targets/target-spec'
import { writeUserFile } from '../../user-files'
import { typedNumber } from '../arguments'
import { printable, printResult, wantsJson } from '../output'
import { getSessions } from '../with-workbench'

interface Options extends Omit<ExportSettings, 'spans'> {
  format: FormatName
  out?: string
  measurementSpan?: number
  outputSpan?: number
}

type Exported = Pick<ExportedFile, 'content' | 'warnings'> & Partial<ExportedFile>

const FLAGS: Record<string, string> = {
  format: '--format',
  method: '--method',
  sampleTime: '--sample-time',
  outputMin: '--output-min',
  outputMax: '--output-max',
  prefix: '--prefix',
  'spans.measurement': '--measurement-span',
  'spans.output': '--output-span',
}

function inFlags({ path, message }: Issue): Issue {
  if (path === 'force') return { path: '', message: `${message}. --force exports it anyway.` }
  return { path: '', message: `${FLAGS[path] ?? path} ${message}`.trimStart() }
}

function retuneAdvice(target: TargetSpec): string {
  return `To tune for this sample time, add "target": ${JSON.stringify(target)} to the design file, and tune again.`
}

export function addExportCommand(program: Command): void {
  program
    .command('export')
    .description("write a session's controller as settings to paste, gains, code, a script, data or a report")
    .argument('<ids...>', "a session's ID, or its first letters; two to eight give an html comparison with the first")
    .addOption(new Option('--format <name>', 'what to write; see below').choices(FORMAT_NAMES).makeOptionMandatory())
    .option('--out <file>', 'where to write it (default: standard output)')
    .option('--sample-time <seconds>', 'check the loop as sampled at this interval; required for c without a target', typedNumber)
    .addOption(
      new Option('--method <name>', "the discretisation (default: the target's, or tustin)").choices(Object.keys(METHODS)),
    )
    .option('--force', 'export although the sampled loop is unstable')
    .option('--output-min <value>', "c: the lower output limit (default: the target's, or none)", typedNumber)
    .option('--output-max <value>', "c: the upper output limit (default: the target's, or none)", typedNumber)
    .option('--prefix <name>', 'c: the start of every name in the file (default: pid)')
    .option(
      '--measurement-span <size>',
      "the measurement's range, for the proportional band (default: the target's, or 100)",
      typedNumber,
    )
    .option('--output-span <size>', "the output's range, for the proportional band (default: the target's, or 100)", typedNumber)
    .addHelpText('after', `\nFormats:\n${FORMAT_NAMES.map((name) => `  ${name.padEnd(10)}${FORMATS[name].help}`).join('\n')}`)
    .action(run)
}

async function run(ids: string[], options: Options, command: Command): Promise<void> {
  const { format, out } = options
  if (ids.length > 1) {
    if (format !== 'html') throw InputError.at('', 'several sessions can be exported only as a comparison, with --format html')
    const stray = (['sampleTime', 'method', 'outputMin', 'outputMax'] as const).find((key) => options[key] !== undefined)
    if (stray) throw InputError.at('', `${FLAGS[stray]} applies to one session, not to a comparison`)
    checkComparedCount(ids.length)
  }
  const sessions = await getSessions(ids)
  const { content, warnings, sampled, suggestedSampleTime } = await (ids.length > 1
    ? compare(sessions)
    : exportOne(sessions[0], options))
  for (const warning of warnings) console.error(printable(`gainsmith: warning: ${warning}`))
  if (out !== undefined) await writeUserFile(out, content)

  if (wantsJson(command)) {
    const result = { format, ...(out === undefined ? { content } : { file: out }), warnings, sampled, suggestedSampleTime }
    printResult(command, format === 'json' && out === undefined ? JSON.parse(content) : result, () => '')
  } else if (out === undefined) {
    process.stdout.write(content)
  }
}

async function exportOne(session: Session, options: Options): Promise<Exported> {
  const { id, status, design, result, name, notes } = session
  if (!result) throw InputError.at('', `session ${id} has no result to export: its status is ${status}`)
  const { format, out, measurementSpan, outputSpan, ...rest } = options
  const settings = { ...rest, spans: { measurement: measurementSpan, output: outputSpan } }
  const { exportDesign, UnstableExport } = await import('../../../shared/export/export-design')
  const exported = await exportDesign({ design, controller: result.controller, name, notes, session }, format, settings).catch(
    (error: unknown) => {
      if (!(error instanceof InputError)) throw error
      const advice = error instanceof UnstableExport && error.retune ? [{ path: '', message: retuneAdvice(error.retune) }] : []
      throw new InputError([...error.issues.map(inFlags), ...advice])
    },
  )
  if (exported.sampled && (format !== 'sampled' || out !== undefined)) {
    const { sampledLines } = await import('../../../shared/export/sampled-table')
    console.error(sampledLines(design, exported.continuous, exported.sampled).join('\n'))
  }
  const { retune, warnings } = exported
  return retune ? { ...exported, warnings: [...warnings, retuneAdvice(retune)] } : exported
}

async function compare(sessions: Session[]): Promise<Exported> {
  const { comparisonReport } = await import('../../../shared/export/report/comparison-report')
  return { content: comparisonReport(sessions), warnings: compareSessions(sessions).warnings }
}
