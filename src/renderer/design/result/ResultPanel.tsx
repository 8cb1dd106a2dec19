import './result.css'
import type { ReactElement } from 'react'
import { useAnalysis } from '../analysis-store'
import { FigureTable } from './FigureTable'
import { ParameterSection } from './ParameterSection'
import { ResultActions } from './ResultActions'
import { RulesSection } from './RulesSection'
import { Verdict } from './Verdict'

export function ResultPanel(): ReactElement {
  const outdated = useAnalysis((state) => state.outdated ?? state.isLate)
  return (
    <section className="result" aria-label="Result">
      {/* The parameters come first, so that a verdict that grows never moves a slider under the pointer. */}
      <div className="panel-scroll">
        <ParameterSection />
        <Verdict />
        <div className={outdated ? 'outdated' : undefined}>
          <FigureTable />
        </div>
        <RulesSection />
      </div>
      <ResultActions />
    </section>
  )
}
