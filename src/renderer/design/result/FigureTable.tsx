import type { ReactElement, ReactNode } from 'react'
import { formatFigure } from '../../../shared/control/figure-text'
import { FIGURE_KEYS, FIGURES, type FigureKey, type Figures } from '../../../shared/control/figures'
import type { Assessment } from '../../../shared/design/assess'
import { describeCorners } from '../../../shared/design/corners'
import { inputUnitOf, objectiveTerms } from '../../../shared/design/design'
import { formatLimit } from '../../../shared/design/limits'
import { PassMark } from '../../controls/PassMark'
import { Section } from '../../controls/Section'
import { useAnalysis } from '../analysis-store'

export function FigureTable(): ReactNode {
  const analysis = useAnalysis((state) => state.analysis)
  if (!analysis) return null
  const { design, shown, baseline } = analysis
  const inputUnit = inputUnitOf(design)
  const objective = objectiveTerms(design).map(({ key }) => key)
  const leading = [...new Set([...objective, ...shown.assessment.limits.map(({ key }) => key)])]
  const text = (figures: Figures, key: FigureKey): string =>
    (figures.estimated?.includes(key) ? '≈ ' : '') + formatFigure(key, figures[key], inputUnit)

  return (
    <Section title="Figures" summary={`worst: ${describeCorners(design)}`}>
      <table className="figures">
        <thead>
          <tr>
            <th scope="col">Figure</th>
            <th scope="col">Nominal</th>
            <th scope="col">Worst</th>
            {baseline && <th scope="col">C0</th>}
          </tr>
        </thead>
        <tbody>
          {[...leading, ...FIGURE_KEYS.filter((key) => !leading.includes(key))].map((key) => {
            const limit = design.constraints[key]
            return (
              <tr key={key} className={leading.includes(key) ? 'key-figure' : undefined} data-figure={key}>
                <th scope="row" title={FIGURES[key].help}>
                  {FIGURES[key].label}
                  {limit !== undefined && <div className="hint">{formatLimit(key, limit, inputUnit)}</div>}
                </th>
                <td>{text(shown.assessment.figures, key)}</td>
                <td>
                  {text(shown.assessment.worstCase, key)}
                  <LimitMark assessment={shown.assessment} figure={key} />
                </td>
                {baseline && (
                  <td className="secondary" title={`At its worst: ${text(baseline.assessment.worstCase, key)}`}>
                    {text(baseline.assessment.figures, key)}
                    <LimitMark assessment={baseline.assessment} figure={key} />
                  </td>
                )}
              </tr>
            )
          })}
        </tbody>
      </table>
    </Section>
  )
}

function LimitMark({ assessment, figure }: { assessment: Assessment; figure: FigureKey }): ReactElement | undefined {
  const check = assessment.limits.find(({ key }) => key === figure)
  return (
    check && (
      <div>
        <PassMark passed={check.met} />
      </div>
    )
  )
}
