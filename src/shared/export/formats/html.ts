import { bodeChart } from '../../charts/bode-chart'
import type { ChartOption } from '../../charts/chart-option'
import { nyquistChart, poleChart } from '../../charts/plane-charts'
import { controlChart, stepChart } from '../../charts/time-charts'
import { FIGURE_KEYS, FIGURES } from '../../control/figures'
import { describeCorners } from '../../design/corners'
import { curvesOf, plotRangeOf } from '../../design/curves'
import { inputUnitOf, objectiveTerms, type Design } from '../../design/design'
import { formatLimit } from '../../design/limits'
import { verdictOf } from '../../design/verdict'
import { formatNumber, formatShort } from '../../format'
import { presetOf, resolvePlant } from '../../plants/plant-spec'
import { plantText } from '../../sessions/differences'
import type { ExportInput } from '../export-input'
import { formSheets, type FormSheet } from '../form-sheets'
import { markup, type Content, type Markup } from '../markup'
import { notesOf, page, PALETTE, passMark, plots, section, table, warningList } from '../report/page'
import type { SampledCheck } from '../sampled-check'
import { describeSampling, figureText, SAMPLED_COLUMNS, sampledRows } from '../sampled-table'

function problemTable(design: Design): Markup {
  const { num, den, delay } = resolvePlant(design.plant)
  const terms = objectiveTerms(design)
  const objective = terms.map(({ key, value }) => `${terms.length > 1 ? `${value} × ` : ''}${FIGURES[key].label}`)
  const preset = presetOf(design.plant)
  const named = preset ? preset.title : typeof design.plant === 'string' && plantText(design.plant)
  return table(
    [],
    [
      ...(named ? [['Plant', named]] : []),
      ['Transfer function', `[${num.join(', ')}] / [${den.join(', ')}], in falling powers of s`],
      ['Dead time', delay > 0 ? `${delay} s` : 'none'],
      ['Setpoint step', `${design.stepSize}, with a settling band of ± ${formatShort(100 * design.band)} %`],
      ['Objective', objective.join(' + ')],
      ['Worst case', describeCorners(design)],
    ],
  )
}

function figureTable({ design, assessment: { figures, worstCase, limits } }: ExportInput): Content {
  const inputUnit = inputUnitOf(design)
  const rows = FIGURE_KEYS.map((key) => {
    const check = limits.find((limit) => limit.key === key)
    const limit = check && markup`${formatLimit(key, check.limit, inputUnit)} ${passMark(check.met)}`
    return [FIGURES[key].label, figureText(figures, key, inputUnit), figureText(worstCase, key, inputUnit), limit]
  })
  const crossovers = figures.crossovers.map(
    ({ frequency, marginDeg }) => `${formatNumber(frequency)} rad/s (${formatNumber(marginDeg)}°)`,
  )
  return [
    figures.stable && table(['Figure', 'Nominal', 'Worst case', 'Limit'], rows, 'even'),
    markup`<p>Gain crossovers: ${crossovers.join(', ') || 'none'}.</p>`,
  ]
}

function sampledTable({ design, assessment }: ExportInput, sampled: SampledCheck): Markup {
  const rows = sampledRows(design, assessment.figures, sampled)
  return table(
    SAMPLED_COLUMNS,
    rows.map(({ label, values, limit }) => [label, ...values, limit && markup`${limit.text} ${passMark(limit.met)}`]),
    'even',
  )
}

function sheet({ title, formulas, values, note }: FormSheet): Markup {
  const rows = values.map(({ symbol, value, unit, label }) => [symbol, `${value} ${unit}`, markup`<small>${label}</small>`])
  return markup`<div class="sheet"><h3>${title}</h3>${formulas.map(({ text }) => markup`<code>${text}</code>`)}
${rows.length > 0 && table([], rows)}<p><small>${note}</small></p></div>\n`
}

function charts({ design, assessment }: ExportInput): [string, ChartOption][] {
  const { figures } = assessment
  const curves = curvesOf(design, assessment, plotRangeOf(design, assessment))
  const traces = [{ pen: { name: 'Design', colour: PALETTE.accent }, curves, figures }]
  const all: [shown: boolean, title: string, build: () => ChartOption][] = [
    [figures.stable, 'Step response', () => stepChart(PALETTE, traces)],
    [figures.stable, 'Control signal', () => controlChart(PALETTE, traces)],
    [true, 'Bode', () => bodeChart(PALETTE, traces)],
    [true, figures.stable ? 'Nyquist, ω > 0, with the Ms circle' : 'Nyquist, ω > 0', () => nyquistChart(PALETTE, traces)],
    // With dead time the poles are without number.
    [!figures.stable && resolvePlant(design.plant).delay === 0, 'Closed-loop poles', () => poleChart(PALETTE, traces)],
  ]
  return all.filter(([shown]) => shown).map(([, title, build]) => [title, build()])
}

export function write(input: ExportInput): string {
  const { name, notes, design, controller, assessment, sampled, settings, warnings } = input
  const [standard, ...others] = formSheets(controller, settings.spans).map(sheet)
  return page(name.trim() || 'Design', [
    notesOf(notes),
    markup`<p>${passMark(assessment.feasible, `${sampled ? 'Continuous loop: ' : ''}${verdictOf(assessment)}.`)}</p>\n`,
    warningList(warnings),
    section('Problem', problemTable(design)),
    section('Controller', standard),
    section('Figures', figureTable(input)),
    sampled && section(`The loop ${describeSampling(sampled)}`, sampledTable(input, sampled)),
    section('Plots of the continuous loop', plots(charts(input))),
    section('The same controller in other forms', markup`<div class="pair">${others}</div>`),
  ])
}
