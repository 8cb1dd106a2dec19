import { formatFigure } from '../../shared/control/figure-text'
import { FIGURES } from '../../shared/control/figures'
import { alignedLines, shortened } from '../../shared/format'
import type { Comparison, ComparisonCell, ComparisonRow } from '../../shared/sessions/comparison'
import { LEVEL_WORDS } from '../../shared/sessions/query'
import type { ResultSummary, SessionSummary } from '../../shared/sessions/session'
import { listedController, listedGains, listedName } from '../../shared/sessions/summary'
import { formatTable, printable } from './output'

const LISTED_FIGURES = ['settlingTime', 'uMax', 'phaseMarginDeg'] as const
const PLANT_WIDTH = 24
/** `sessions show` has the rest. */
const LISTED_GAINS = 3

function gainsCell(summary: ResultSummary): string {
  const gains = listedGains(summary).map((gain) => gain.join(' '))
  return [...gains.slice(0, LISTED_GAINS), ...(gains.length > LISTED_GAINS ? ['…'] : [])].join(', ')
}

export function listText(list: SessionSummary[]): string {
  const head = [
    'ID',
    'Created (UTC)',
    'Status',
    'Limits',
    ...LISTED_FIGURES.map((key) => FIGURES[key].label),
    'Plant',
    'Controller',
    'Gains',
    'Name',
  ]
  const rows = list.map((session) => {
    const { id, createdAt, status, plant, summary, starred } = session
    return [
      id,
      createdAt.slice(0, 16).replace('T', ' '),
      status,
      summary ? (summary.feasible ? LEVEL_WORDS[summary.level] : 'FAIL') : '',
      ...LISTED_FIGURES.map((key) => (summary ? formatFigure(key, summary.figures[key], summary.inputUnit) : '')),
      shortened(plant, PLANT_WIDTH),
      ...(summary ? [listedController(summary), gainsCell(summary)] : ['', '']),
      `${starred ? '★ ' : ''}${listedName(session)}`,
    ]
  })
  // Not `formatTable`, whose time grows with the square of the rows.
  return alignedLines([head, ...rows])
    .map(printable)
    .join('\n')
}

function cellText({ text, best, change, limitMet }: ComparisonCell): string {
  return [text, best && '*', change && `(${change.text})`, limitMet === false && 'FAIL'].filter(Boolean).join(' ')
}

export function comparisonText({
  columns,
  baseline,
  basis,
  targetSettings,
  parameters,
  figures,
  settings,
  warnings,
}: Comparison): string {
  const ids = columns.map(({ id }) => id)
  const rowOf = ({ label, cells }: ComparisonRow): string[] => [label, ...cells.map(cellText)]
  const targeted = targetSettings.length > 0
  const differences = settings.map(({ label, values }) => [label, ...values])
  return [
    ...columns.map(({ id, name, controller, verdict }, i) =>
      printable(
        `${id}  ${name}: ${verdict.toLowerCase()}${i === baseline ? ' (baseline)' : ''}${targeted ? `. ${controller}` : ''}`,
      ),
    ),
    '',
    ...(targeted ? [formatTable(['Settings to enter', ...ids], targetSettings.map(rowOf)), ''] : []),
    formatTable([basis === 'figures' ? 'Nominal' : 'Worst case', ...ids], [...parameters, ...figures].map(rowOf)),
    '* best; ( ) change against the baseline; FAIL: its limit is missed in the worst case',
    '',
    settings.length > 0 ? formatTable(['Settings that differ', ...ids], differences) : 'The settings are the same.',
    ...warnings.map((warning) => `! ${warning}`),
  ].join('\n')
}
