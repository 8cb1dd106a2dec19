import { evidenceCaption, evidenceChart } from '../../charts/evidence-chart'
import { FIGURES } from '../../control/figures'
import { describeCorners } from '../../design/corner-text'
import { deploymentOf, objectiveTerms, type Design } from '../../design/design'
import { signalsOf } from '../../design/signals'
import { formatCount, formatNumber, formatSeconds, formatShort } from '../../format'
import { isEditedSinceFit } from '../../plants/evidence'
import { presetOf, resolvePlant } from '../../plants/plant-spec'
import { plantText, valueText } from '../../sessions/differences'
import { describeTarget } from '../../targets/describe'
import type { ExportInput } from '../export-input'
import { markup, type Content, type Markup } from '../markup'
import { PALETTE, section, table, widePlot } from './page'

const quantity = (value: number, unit: string): string => `${formatShort(value, 10)} ${unit}`.trimEnd()

/** Without the facts that are empty. */
function factTable(rows: [string, Content][]): Markup {
  return table(
    [],
    rows.filter(([, content]) => content),
    'facts',
  )
}

export function problemTable(design: Design): Markup {
  const { num, den, delay } = resolvePlant(design.plant)
  const { inputUnit, outputUnit, timeUnit } = signalsOf(design)
  const { operatingPoint: rest, alternatives = [] } = design
  const deployment = deploymentOf(design)
  const terms = objectiveTerms(design)
  const objective = terms.map(({ key, value }) => `${terms.length > 1 ? `${value} × ` : ''}${FIGURES[key].label}`)
  const named = presetOf(design.plant)?.title ?? (typeof design.plant === 'string' && plantText(design.plant))
  const list = (coefficients: number[]): string => `[${coefficients.map((value) => formatShort(value, 10)).join(', ')}]`
  const rows: [string, Content][] = [
    ['Plant', named],
    ['Transfer function', `${list(num)} / ${list(den)}, in falling powers of s`],
    ['Dead time', delay > 0 ? formatSeconds(delay, (time) => formatShort(time, 10), timeUnit) : 'none'],
    ...alternatives.map((plant, i): [string, Content] => [`Alternative ${i + 1}`, plantText(plant)]),
    ['Controller', deployment ? describeTarget(deployment) : 'continuous, without output limits'],
    ['Operating point', rest && `input ${quantity(rest.input, inputUnit)}, output ${quantity(rest.output, outputUnit)}`],
    ['Setpoint step', `${quantity(design.stepSize, outputUnit)}, with a settling band of ± ${formatShort(100 * design.band)} %`],
    ['Objective', objective.join(' + ')],
    ['Worst case', describeCorners(design)],
  ]
  return factTable(rows)
}

export function evidenceSection({ evidence, units, plant }: Design): Content {
  if (!evidence) return undefined
  const chart = evidenceChart(PALETTE, evidence, units)
  const edited = isEditedSinceFit(evidence, plant)
  const noise = evidence.noise !== undefined && `noise ${formatShort(evidence.noise, 3)} ${units?.output ?? ''}`.trimEnd()
  const caption = [evidenceCaption(evidence), noise].filter(Boolean).join(', ')
  if (!chart && !caption) return undefined
  return section(
    'The data behind the plant',
    markup`<p>${caption}</p>\n`,
    edited && markup`<p class="warning">The plant above is not the one that was fitted: ${plantText(evidence.plant!)}</p>\n`,
    chart && widePlot('The data against the fit', chart),
  )
}

export function searchSection({ design, session }: ExportInput): Content {
  if (session?.status === 'manual') return section('Search', markup`<p>None: these gains were set by hand.</p>`)
  const { optimizer, ranges = {}, handling, lambda, digits } = session?.design ?? design
  const { name, ...settings } = optimizer
  const listed = (values: object): string =>
    Object.entries(values)
      .flatMap(([key, value]: [string, unknown]) => (value === undefined ? [] : [`${key} ${valueText(value)}`]))
      .join('; ')
  const result = session?.result
  const ending = session?.status === 'stopped' ? ', stopped before its end' : ''
  const rows: [string, Content][] = [
    ['Optimizer', name],
    ['Its settings', listed(settings) || 'the defaults'],
    ['Ranges', listed(ranges)],
    ['Limits', handling === 'penalty' ? `as a penalty, with λ = ${formatShort(lambda)}` : 'strict'],
    ['Rounding', digits === null ? 'none' : `to ${digits} significant digits`],
    ['Effort', result && `${formatCount(result.evaluations)} evaluations in ${formatNumber(result.seconds, 2)} s${ending}`],
  ]
  return section(session ? 'Search' : "The design's settings for a search", factTable(rows))
}
