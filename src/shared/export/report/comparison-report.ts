import { bodeChart } from '../../charts/bode-chart'
import type { ChartOption } from '../../charts/chart-option'
import { letterOf, sessionPen } from '../../charts/pens'
import { nyquistChart } from '../../charts/plane-charts'
import { comparedTraces, convergenceOverlay } from '../../charts/session-charts'
import { controlChart, describeLoad, loadChart, stepChart } from '../../charts/time-charts'
import { compareSessions, type ComparisonCell, type ComparisonRow } from '../../sessions/comparison'
import { plantText } from '../../sessions/differences'
import { overlayCurves } from '../../sessions/overlay-curves'
import type { Session } from '../../sessions/session'
import { STANDARD_LAW } from '../form-sheets'
import { markup, type Content } from '../markup'
import { levelMark, notesOf, page, PALETTE, passMark, plots, section, table, warningList } from './page'

const NOTCH = ', times the notch (s² + 2ζdωs + ω²)/(s² + 2ζωs + ω²) of frequency ω, width ζ and depth d'

function cellOf({ text, best, change, limitMet }: ComparisonCell): Content {
  return [
    best ? markup`<b>${text}&nbsp;★</b>` : text,
    limitMet !== undefined && markup` ${passMark(limitMet)}`,
    change && markup`<br><small>${change.text}</small>`,
  ]
}

function charts(sessions: readonly Session[], baseline: number): [string, ChartOption][] {
  const runs = sessions.map((session, slot) => ({
    session,
    pen: sessionPen(PALETTE, slot, `${letterOf(slot)}: ${session.name}`),
  }))
  const traces = comparedTraces(runs, overlayCurves(sessions, baseline), baseline)
  if (traces.length === 0) return []
  const stable = traces.filter(({ figures }) => figures.stable)
  const convergence = convergenceOverlay(PALETTE, runs)
  const inTime = (): [string, ChartOption][] => [
    [`Step response, with the band of ${stable[0].pen.name[0]}`, stepChart(PALETTE, stable)],
    ['Control signal', controlChart(PALETTE, stable)],
    [`Load response, to ${describeLoad(stable[0].curves.signals)}`, loadChart(PALETTE, stable)],
  ]
  return [
    ...(stable.length > 0 ? inTime() : []),
    ['Bode', bodeChart(PALETTE, traces, false)],
    convergence ? ['Convergence of the worst-case objective', convergence] : ['Nyquist, ω > 0', nyquistChart(PALETTE, traces)],
  ]
}

/** `baseline` is an index into `sessions`. */
export function comparisonReport(sessions: readonly Session[], baseline = 0): string {
  const { columns, targetSettings, parameters, figures, settings, warnings, plantsDiffer } = compareSessions(sessions, baseline)
  const worst = compareSessions(sessions, baseline, 'worstCase').figures
  const head = (title: string): string[] => [
    title,
    ...columns.map((_, i) => `${letterOf(i)}${i === baseline ? ' (baseline)' : ''}`),
  ]
  const tableOf = (title: string, rows: ComparisonRow[]): Content =>
    table(
      head(title),
      rows.map(({ label, cells }) => [label, ...cells.map(cellOf)]),
      'even',
    )
  // Limits are judged at the worst case, so their marks stand beside those figures.
  const nominal = figures.map((row) => ({ ...row, cells: row.cells.map((cell) => ({ ...cell, limitMet: undefined })) }))
  const list = sessions.map(({ id, name, notes }, i) => [
    letterOf(i),
    [markup`<b>${name}</b> <small>${id}</small>`, notesOf(notes)],
    columns[i].controller,
    levelMark(columns[i].level, columns[i].verdict + (columns[i].level === 'doubt' ? ', with doubts' : '')),
  ])
  return page(`Comparison of ${sessions.length} designs`, [
    !plantsDiffer && markup`<p>Plant: ${plantText(sessions[0].design.plant)}</p>\n`,
    warningList(warnings),
    table(['Key', 'Design', 'Controller', 'Verdict'], list),
    section('Plots', plots(charts(sessions, baseline))),
    targetSettings.length > 0 && section('Settings to enter', tableOf('Setting', targetSettings)),
    section(
      targetSettings.length > 0 ? 'The nearest standard form' : 'Parameters',
      markup`<code>${STANDARD_LAW}${parameters.some(({ key }) => key === 'notchFrequency') && NOTCH}</code>`,
      tableOf('Parameter', parameters),
    ),
    section(
      'Nominal figures',
      markup`<p><small>★ marks the best. Below a value is its change against the baseline.</small></p>`,
      tableOf('Figure', nominal),
    ),
    section('Worst-case figures', tableOf('Figure', worst)),
    section(
      'Settings that differ',
      settings.length === 0
        ? markup`<p>None.</p>`
        : table(
            head('Setting'),
            settings.map(({ label, values }) => [label, ...values]),
            'even',
          ),
    ),
  ])
}
