import type { Command } from 'commander'
import type { InputOf, Method, OutputOf } from '../../../shared/api'
import { InputError } from '../../../shared/input-error'
import { checkComparedCount, compareSessions } from '../../../shared/sessions/comparison'
import { importReport, sessionCount } from '../../../shared/sessions/import-report'
import { EVERY_SESSION, NEWEST_FIRST } from '../../../shared/sessions/query'
import { checkRepeat, designToRepeat } from '../../../shared/sessions/repeat'
import type { SessionLabels } from '../../../shared/sessions/session'
import { readUserFile, writeUserFile } from '../../user-files'
import { reportError } from '../exit'
import { printable, printResult } from '../output'
import { sessionJson, sessionText } from '../reports'
import { comparisonText, listText } from '../session-tables'
import { tuneAndPrint } from '../tuning-run'
import { getSessions, withWorkbench } from '../with-workbench'

const ID_HELP = "a session's ID, or its first letters"
const IDS_HELP = "sessions' IDs, or their first letters"

function request<M extends Method>(method: M, input: InputOf<M>): Promise<OutputOf<M>> {
  return withWorkbench((workbench) => workbench.call(method, input))
}

export function addSessionsCommand(program: Command): void {
  const sessions = program.command('sessions').description('the saved design sessions')

  sessions
    .command('list')
    .description('list them, newest first')
    .option(
      '--search <words>',
      'only those whose name, notes, ID, plant, controller, optimizer, status or verdict hold every word',
      '',
    )
    .option('--starred', 'only the starred')
    .option('--deleted', 'the deleted instead')
    .action(list)
  sessions.command('show').description('print one as `tune` did').argument('<id>', ID_HELP).action(show)
  sessions
    .command('compare')
    .description('print the parameters and figures of two to eight side by side, and the settings that differ')
    .argument('<ids...>', IDS_HELP)
    .option('--baseline <id>', 'the one that changes are measured against (default: the first)')
    .option('--worst-case', 'the worst-case figures instead of the nominal ones')
    .action(compare)
  sessions.command('rerun').description('run one again from its seed, as a new session').argument('<id>', ID_HELP).action(rerun)
  sessions
    .command('edit')
    .description('change the name, notes or star of one')
    .argument('<id>', ID_HELP)
    .option('--name <text>', 'the new name')
    .option('--notes <text>', 'the new notes')
    .option('--star', 'star it')
    .option('--no-star', 'remove its star')
    .action(edit)
  sessions
    .command('delete')
    .description('hide sessions; `restore` brings them back')
    .argument('<ids...>', IDS_HELP)
    .action(async (ids: string[], _options: unknown, command: Command) => {
      const deleted = await request('sessions.delete', { ids })
      printResult(command, { deleted }, () => `Deleted. To undo: gainsmith sessions restore ${deleted.join(' ')}`)
    })
  sessions
    .command('restore')
    .description('bring deleted sessions back')
    .argument('<ids...>', IDS_HELP)
    .action(async (ids: string[], _options: unknown, command: Command) => {
      const restored = await request('sessions.restore', { ids })
      printResult(command, { restored }, () => `Restored ${sessionCount(restored.length)}.`)
    })
  sessions
    .command('export')
    .description('write sessions to a file that `sessions import` reads')
    .argument('[ids...]', `${IDS_HELP} (default: all)`)
    .option('--out <file>', 'the file to write (default: standard output)')
    .action(exportFile)
  sessions
    .command('import')
    .description('add the sessions of a file; nothing that is here is overwritten')
    .argument('<file>', 'a session file')
    .action(importFile)
}

async function list(options: { search: string; starred?: boolean; deleted?: boolean }, command: Command): Promise<void> {
  const shelf = options.deleted ? 'deleted' : options.starred ? 'starred' : 'all'
  const found = await request('sessions.list', { search: options.search, shelf })
  const json = found.map(({ id, summary, ...head }) => ({ session: id, id, ...head, ...summary }))
  const none = options.search || shelf !== 'all' ? 'No session matches.' : 'No sessions yet. `gainsmith tune FILE` saves one.'
  printResult(command, json, () => (found.length > 0 ? listText(found) : none))
}

async function show(id: string, _options: unknown, command: Command): Promise<void> {
  const session = await request('sessions.get', { id })
  printResult(command, sessionJson(session), () => sessionText(session))
}

async function compare(ids: string[], options: { baseline?: string; worstCase?: boolean }, command: Command): Promise<void> {
  checkComparedCount(ids.length)
  const [chosen, ...compared] = await getSessions([options.baseline ?? ids[0], ...ids])
  const baseline = compared.findIndex(({ id }) => id === chosen.id)
  if (baseline < 0) throw InputError.at('--baseline', 'must be one of the sessions compared')
  const comparison = compareSessions(compared, baseline, options.worstCase ? 'worstCase' : 'figures')
  printResult(command, comparison, () => comparisonText(comparison))
}

function rerun(id: string, _options: unknown, command: Command): Promise<void> {
  return withWorkbench(async (workbench) => {
    const original = await workbench.call('sessions.get', { id })
    const repeat = await tuneAndPrint(workbench, command, designToRepeat(original))
    console.error(printable(checkRepeat(original, repeat).message))
  })
}

async function edit(id: string, options: Partial<SessionLabels> & { star?: boolean }, command: Command): Promise<void> {
  const session = await request('sessions.relabel', { id, name: options.name, notes: options.notes, starred: options.star })
  printResult(command, sessionJson(session), () => sessionText(session))
}

async function exportFile(ids: string[], { out }: { out?: string }, command: Command): Promise<void> {
  const { SessionFileWriter } = await import('../../../shared/sessions/session-file')
  const writer = new SessionFileWriter()
  const written: string[] = []
  await withWorkbench(async (workbench) => {
    const wanted = ids.length > 0 ? ids : await workbench.call('sessions.find', { filter: EVERY_SESSION, order: NEWEST_FIRST })
    for (const id of wanted) {
      const session = await workbench.call('sessions.get', { id })
      writer.add([session])
      written.push(session.id)
    }
  })
  const bytes = writer.bytes()
  if (out === undefined) return void process.stdout.write(bytes)
  await writeUserFile(out, bytes, '--out')
  const json = { file: out, sessions: written }
  printResult(command, json, () => printable(`Wrote ${sessionCount(written.length)} to ${out}`))
}

async function importFile(file: string, _options: unknown, command: Command): Promise<void> {
  const { MAX_SESSION_FILE_BYTES, readSessionFile } = await import('../../../shared/sessions/session-file')
  const sessions = await readUserFile(file, MAX_SESSION_FILE_BYTES)
    .then(readSessionFile)
    .catch((error: unknown) => reportError(error, file))
  if (!sessions) return
  const imported = await request('sessions.import', { sessions })
  printResult(command, { imported }, () => importReport(imported))
}
