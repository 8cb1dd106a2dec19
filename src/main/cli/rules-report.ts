import { figureText } from '../../shared/control/figure-text'
import { FIGURE_KEYS, FIGURES } from '../../shared/control/figures'
import { PARAMETER_KEYS, PARAMETERS } from '../../shared/control/pid'
import { baselinesOf } from '../../shared/design/baselines'
import { deploymentOf, inputUnitOf, type Design } from '../../shared/design/design'
import { headlineOf } from '../../shared/design/verdict'
import { tunedSettings } from '../../shared/targets/describe'
import { formatTable } from './output'

/** The present gains and the tuning rules side by side, for JSON and for people. */
export function rulesReport(design: Design): { baselines: object[]; text: string } {
  const baselines = baselinesOf(design)
  const judged = baselines.filter((baseline) => 'assessment' in baseline)
  const assessments = judged.map(({ assessment }) => assessment)
  const deployment = deploymentOf(design)
  const own = assessments.map(({ settings }) => (deployment && settings ? tunedSettings(deployment, settings) : []))
  const rows = [
    ...[...new Set(own.flat().map(({ key }) => key))].map((name) => [
      name,
      ...own.map((all) => String(all.find(({ key }) => key === name)?.value ?? '–')),
    ]),
    ...PARAMETER_KEYS.filter((key) => !deployment && assessments.some(({ controller }) => key in controller)).map((key) => [
      key,
      ...assessments.map(({ controller }) => (key in controller ? `${controller[key]} ${PARAMETERS[key].unit}` : '–')),
    ]),
    ...FIGURE_KEYS.map((key) => [
      FIGURES[key].label,
      ...assessments.map(({ figures }) => figureText(figures, key, inputUnitOf(design))),
    ]),
  ]
  const table = judged.length > 0 ? [formatTable(['Nominal', ...judged.map(({ title }) => title)], rows), ''] : []
  const notes = baselines.map((baseline) =>
    'reason' in baseline
      ? `${baseline.title} does not apply. ${baseline.reason}`
      : `${baseline.title}: ${headlineOf(baseline.assessment).toLowerCase()}. ${baseline.basis ?? ''}`.trimEnd(),
  )
  return {
    baselines: baselines.map((baseline) => {
      if ('reason' in baseline) return baseline
      const { assessment, ...rest } = baseline
      return { ...rest, ...assessment }
    }),
    text: [...table, ...notes].join('\n'),
  }
}
