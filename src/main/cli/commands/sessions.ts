import type { Command } from 'commander'
import { FIGURES } from '../../../shared/control/figures'
import { formatFigure } from '../../../shared/format'
import type { SessionSummary } from '../../../shared/sessions/session'
import { formatTable, printResult } from '../output'
import { sessionJson, sessionText } from '../reports'
import { withWorkbench } from '../with-workbench'

const LISTED_FIGURES = ['settlingTime', 'uMax', 'phaseMarginDeg'] as const

export function addSessionsCommand(program: Command): void {
  const sessions = program.command('sessions').description('the saved design sessions')

  sessions
    .command('list')
    .description('list them, newest first')
    .action(async (_options: unknown, command: Command) => {
      const list = await withWorkbench((workbench) => workbench.call('sessions.list', null))
      const json = list.map(({ id, summary, ...head }) => ({ session: id, id, ...head, ...summary }))
      printResult(command, json, () => listText(list))
    })

  sessions
    .command('show')
    .description('print one as `tune` did')
    .argument('<id>', "a session's ID, or its first letters")
    .action(async (id: string, _options: unknown, command: Command) => {
      const session = await withWorkbench((workbench) => workbench.call('sessions.get', { id }))
      printResult(command, sessionJson(session), () => sessionText(session))
    })
}

function listText(list: SessionSummary[]): string {
  if (list.length === 0) return 'No sessions yet. `gainsmith tune FILE` saves one.'
  return formatTable(
    ['ID', 'Created (UTC)', 'Status', 'Limits', ...LISTED_FIGURES.map((key) => FIGURES[key].label), 'Name'],
    list.map(({ id, createdAt, status, summary, name }) => [
      id,
      createdAt.slice(0, 16).replace('T', ' '),
      status,
      summary ? (summary.feasible ? 'pass' : 'FAIL') : '',
      ...LISTED_FIGURES.map((key) => (summary ? formatFigure(key, summary.figures[key], summary.inputUnit) : '')),
      name,
    ]),
  )
}
