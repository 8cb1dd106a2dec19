import type { ReactElement } from 'react'
import { describeCorners } from '../../../shared/design/corner-text'
import { presetOf } from '../../../shared/plants/plant-spec'
import { Section } from '../../controls/Section'
import { useDesign, useIsFaulty } from '../design-store'
import { uncertainNames, uncertaintyField } from '../form/uncertainty-form'
import { AddAlternative } from './Alternatives'
import { FormField } from './FormField'

const LABELS: Record<string, string> = { gain: 'Plant gain', delay: 'Dead time' }

export function UncertaintySection(): ReactElement {
  const plant = useDesign((state) => state.plant)
  const summary = useDesign(({ design }) => design && describeCorners({ gainTolerance: 0, uncertainty: design.uncertainty }))
  return (
    <Section title="Uncertainty" summary={summary === 'nominal' ? 'none' : summary} folded faulty={useIsFaulty('uncertainty')}>
      <p className="hint">
        {plant === undefined
          ? 'Correct the plant first.'
          : 'Objective and limits count at the worst combination of extremes. Each entry can double the time to tune.'}
      </p>
      {plant !== undefined &&
        uncertainNames(plant).map((name) => {
          const label = LABELS[name] ?? presetOf(plant)?.constants[name].label
          return (
            <FormField
              key={name}
              field={uncertaintyField(plant, name)}
              label={`Uncertainty of ${label.toLowerCase()}`}
              caption={`${label} ±`}
              unit="%"
              placeholder="0"
            />
          )
        })}
      <AddAlternative />
    </Section>
  )
}
