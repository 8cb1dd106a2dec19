import { useState, type ReactElement, type ReactNode } from 'react'
import { compoundUnit, formatDecibels, formatFigure } from '../../../shared/control/figure-text'
import { FIGURE_KEYS, FIGURES, type FigureKey, type Figures } from '../../../shared/control/figures'
import type { Assessment } from '../../../shared/design/assess'
import { describeCorners } from '../../../shared/design/corner-text'
import { objectiveTerms } from '../../../shared/design/design'
import { excessOver, formatLimit } from '../../../shared/design/limits'
import type { Signals } from '../../../shared/design/signals'
import { formatNumber } from '../../../shared/format'
import { MoreButton } from '../../controls/MoreButton'
import { PassMark } from '../../controls/PassMark'
import { Section } from '../../controls/Section'
import { useAnalysis } from '../analysis-store'
import { useBaselineName } from '../plots/traces'

/** What an engineer looks at even where it is neither the objective nor limited. */
const ALWAYS: readonly FigureKey[] = ['settlingTime', 'overshootPercent', 'loadIae', 'ms', 'phaseMarginDeg', 'gainMarginUp']

interface CellProps {
  figure: FigureKey
  figures: Figures
  signals: Signals
  /** Whose limit it passes or fails. */
  judged?: Assessment
}

function figureText({ figure, figures, signals }: CellProps): string {
  const text = formatFigure(figure, figures[figure], signals.inputUnit, formatNumber, signals.timeUnit)
  return figures.estimated?.includes(figure) ? `≈\u00a0${text}` : text
}

function Cell({ title, ...cell }: CellProps & { title?: string }): ReactElement {
  const { figure, figures, judged } = cell
  const check = judged?.limits.find(({ key }) => key === figure)
  const failsOnlyAtWorst = judged && check?.met === false && excessOver(figure, figures[figure], check.limit) <= 0
  return (
    <td title={title}>
      {figureText(cell)}
      {FIGURES[figure].unit === '×' && <div className="hint">{formatDecibels(figures[figure])}</div>}
      {failsOnlyAtWorst && <div className="hint">worst {figureText({ ...cell, figures: judged.worstCase })}</div>}
      {check && (
        <div>
          <PassMark passed={check.met} />
        </div>
      )}
    </td>
  )
}

export function FigureTable(): ReactNode {
  const analysis = useAnalysis((state) => state.analysis)
  const baselineName = useBaselineName()
  const [all, setAll] = useState(false)
  if (!analysis) return null
  const { design, shown, baseline } = analysis
  const { signals } = shown.curves
  const asked = [...objectiveTerms(design), ...shown.assessment.limits].map(({ key }) => key)

  return (
    <Section title="Figures" summary={`worst: ${describeCorners(design)}`}>
      <table className="figures">
        <thead>
          <tr>
            <th scope="col">Figure</th>
            <th scope="col">Nominal</th>
            <th scope="col">Worst</th>
            {baseline && <th scope="col">{baselineName}</th>}
          </tr>
        </thead>
        <tbody>
          {[...new Set([...asked, ...ALWAYS, ...(all ? FIGURE_KEYS : [])])].map((figure) => {
            const limit = design.constraints[figure]
            const unit = compoundUnit(figure, signals.inputUnit, signals.outputUnit)
            const hint = `${limit === undefined ? '' : formatLimit(figure, limit, signals.inputUnit)} ${unit}`.trim()
            const row = { figure, signals }
            return (
              <tr key={figure} className={asked.includes(figure) ? 'key-figure' : undefined} data-figure={figure}>
                <th scope="row" title={FIGURES[figure].help}>
                  {FIGURES[figure].label} {hint && <div className="hint">{hint}</div>}
                </th>
                <Cell {...row} figures={shown.assessment.figures} />
                <Cell {...row} figures={shown.assessment.worstCase} judged={shown.assessment} />
                {baseline && (
                  <Cell
                    {...row}
                    figures={baseline.assessment.figures}
                    judged={baseline.assessment}
                    title={`At its worst: ${figureText({ ...row, figures: baseline.assessment.worstCase })}`}
                  />
                )}
              </tr>
            )
          })}
        </tbody>
      </table>
      <MoreButton open={all} onChange={setAll} subject="the other figures" />
    </Section>
  )
}
