import { bodeChart } from '../../charts/bode-chart'
import type { ChartOption } from '../../charts/chart-option'
import { nyquistChart, poleChart } from '../../charts/plane-charts'
import type { Pen } from '../../charts/style'
import { controlChart, describeLoad, loadChart, stepChart, type LoopTrace } from '../../charts/time-charts'
import { figureText, formatDecibels } from '../../control/figure-text'
import { FIGURE_KEYS, FIGURES, type FigureKey, type Figures } from '../../control/figures'
import { assess, type Assessment } from '../../design/assess'
import { curvesOf, plotRangeOf } from '../../design/curves'
import { baselineOf, inputUnitOf } from '../../design/design'
import { formatLimit } from '../../design/limits'
import { gradeOf, verdictOf } from '../../design/verdict'
import { formatNumber } from '../../format'
import { resolvePlant } from '../../plants/plant-spec'
import { gainsText } from '../../sessions/gains'
import { pasteLines } from '../../targets/describe'
import { FROM_DOCUMENTS } from '../../targets/registry'
import { designSheets } from '../design-sheets'
import type { ExportInput } from '../export-input'
import type { FormSheet } from '../form-sheets'
import { markup, type Content, type Markup } from '../markup'
import { dateOf, levelMark, notesOf, page, PALETTE, passMark, plots, section, table, warningList } from '../report/page'
import { evidenceSection, problemTable, searchSection } from '../report/problem'
import type { SampledCheck } from '../sampled-check'
import { describeSampling, sampledColumns, sampledRows } from '../sampled-table'
import { typedOf } from '../typed-settings'

/** The gains that the exported ones replace, if the design has any, and they are others. */
function presentOf({ design, controller }: ExportInput): Assessment | undefined {
  const present = baselineOf(design)
  const numbers = (gains: typeof controller): string => JSON.stringify(designSheets(design, gains)[0].values)
  return present && numbers(present) !== numbers(controller) ? assess(design, present) : undefined
}

function figureTable({ design, assessment: { figures, worstCase, limits } }: ExportInput, present?: Assessment): Content {
  const inputUnit = inputUnitOf(design)
  const cell = (column: Figures, key: FigureKey): string => {
    const decibels = FIGURES[key].unit === '×' && formatDecibels(column[key])
    return figureText(column, key, inputUnit) + (decibels ? ` (${decibels})` : '')
  }
  const before = present?.figures.stable ? [present.figures] : []
  const rows = FIGURE_KEYS.map((key) => {
    const check = limits.find((limit) => limit.key === key)
    const limit = check && markup`${formatLimit(key, check.limit, inputUnit)} ${passMark(check.met)}`
    return [FIGURES[key].label, cell(figures, key), cell(worstCase, key), limit, ...before.map((column) => cell(column, key))]
  })
  const crossovers = figures.crossovers.map(
    ({ frequency, marginDeg }) => `${formatNumber(frequency)} rad/s (${formatNumber(marginDeg)}°)`,
  )
  const head = ['Figure', 'Nominal', 'Worst case', 'Limit', ...before.map(() => 'Present gains, nominal')]
  return [figures.stable && table(head, rows, 'even'), markup`<p>Gain crossovers: ${crossovers.join(', ') || 'none'}.</p>`]
}

function sampledTable({ design, tuned }: ExportInput, sampled: SampledCheck): Markup {
  const rows = sampledRows(design, tuned, sampled)
  return table(
    sampledColumns(sampled),
    rows.map(({ label, values, limit }) => [label, ...values, limit && markup`${limit.text} ${passMark(limit.met)}`]),
    'even',
  )
}

function sheet({ title, formulas, values, note }: FormSheet): Markup {
  const rows = values.map(({ symbol, text, unit, label }) => [symbol, `${text} ${unit}`, markup`<small>${label}</small>`])
  return markup`<div class="sheet"><h3>${title}</h3>${formulas.map(({ text }) => markup`<code>${text}</code>`)}
${rows.length > 0 && table([], rows)}<p><small>${note}</small></p></div>\n`
}

function targetSection(input: ExportInput): Content {
  const typed = typedOf(input)
  if (!typed) return undefined
  const { paste, verified, basis, assumptions } = typed.deployment.target
  return section(
    'What to enter',
    markup`<p>These go into ${paste.place}.</p><pre>${pasteLines(typed.deployment, typed.settings).join('\n')}</pre>
<p><small>${verified ? 'Modelled on' : `${FROM_DOCUMENTS}. Source`}: ${basis}. ${assumptions.join(' ')}</small></p>\n`,
  )
}

function charts({ design, assessment }: ExportInput, present?: Assessment): [string, ChartOption][] {
  const { stable } = assessment.figures
  const range = plotRangeOf(design, assessment)
  const traceOf = (judged: Assessment, pen: Pen): LoopTrace => ({
    pen,
    curves: curvesOf(design, judged, range),
    figures: judged.figures,
  })
  const traces = [
    traceOf(assessment, { name: 'These gains', colour: PALETTE.accent }),
    ...(present ? [traceOf(present, { name: 'Present gains', colour: PALETTE.muted, dash: 'dashed' })] : []),
  ]
  const all: [shown: boolean, title: string, build: () => ChartOption][] = [
    [stable, 'Step response', () => stepChart(PALETTE, traces)],
    [stable, 'Control signal', () => controlChart(PALETTE, traces)],
    [stable, `Load response, to ${describeLoad(traces[0].curves.signals)}`, () => loadChart(PALETTE, traces)],
    [true, stable ? 'Nyquist, ω > 0, with the Ms circle' : 'Nyquist, ω > 0', () => nyquistChart(PALETTE, traces)],
    [true, 'Bode', () => bodeChart(PALETTE, traces)],
    // With dead time the poles are without number.
    [!stable && resolvePlant(design.plant).delay === 0, 'Closed-loop poles', () => poleChart(PALETTE, traces.slice(0, 1))],
  ]
  return all.filter(([shown]) => shown).map(([, title, build]) => [title, build()])
}

export function write(input: ExportInput): string {
  const { name, notes, session, design, controller, assessment, sampled, settings, warnings } = input
  const [first, ...others] = designSheets(design, controller, settings.spans).map(sheet)
  const present = presentOf(input)
  const { level, headline } = gradeOf(design, assessment)
  return page(name.trim() || 'Design', [
    session && markup`<p><small>Session ${session.id}, of ${dateOf(new Date(session.createdAt))}</small></p>\n`,
    notesOf(notes),
    markup`<p>${levelMark(level, `${sampled ? 'Continuous loop: ' : ''}${headline}.`)}</p>\n`,
    warningList(warnings),
    targetSection(input),
    section('Problem', problemTable(design)),
    section(
      'Controller',
      first,
      present && markup`<p>Present gains: ${gainsText(design, present)}. <small>${verdictOf(present)}.</small></p>\n`,
    ),
    section('Figures', figureTable(input, present)),
    sampled && section(`The loop ${describeSampling(sampled)}`, sampledTable(input, sampled)),
    section(`Plots of the ${design.target ? 'sampled' : 'continuous'} loop`, plots(charts(input, present))),
    evidenceSection(design),
    searchSection(input),
    section(
      design.target ? 'The nearest continuous forms' : 'The same controller in other forms',
      markup`<div class="pair">${others}</div>`,
    ),
  ])
}
