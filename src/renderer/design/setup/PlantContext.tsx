import type { ReactElement, ReactNode } from 'react'
import { formatShort } from '../../../shared/format'
import { isEditedSinceFit } from '../../../shared/plants/evidence'
import { DISPLAY_TIME_UNITS } from '../../../shared/plants/operating-point'
import { ChoiceBox, FieldError, FieldRow, TextBox } from '../../controls/fields'
import { Fold } from '../../controls/Section'
import { useDesign, useField, useIsFaulty } from '../design-store'
import { evidenceOf } from '../form/plant-context-form'
import { usePlantUnits } from '../use-plant-units'
import { FormField } from './FormField'

export const CONTEXT_PATHS = ['units', 'operatingPoint', 'evidence']

export function FittedTo(): ReactNode {
  const evidence = useDesign(({ form }) => evidenceOf(form))
  const plant = useDesign((state) => state.plant)
  if (evidence?.plant === undefined && evidence?.fileName === undefined) return null
  const isEdited = plant ? isEditedSinceFit(evidence, plant) : evidence.plant !== undefined
  const fit = evidence.fitPercent === undefined ? '' : `, with a fit of ${formatShort(evidence.fitPercent, 3)} %`
  return (
    <p className="hint fitted-to">
      {isEdited ? 'Edited since it was fitted' : 'Fitted'} to{' '}
      {evidence.fileName ? <strong>{evidence.fileName}</strong> : 'measured data'}
      {isEdited ? '' : fit}
    </p>
  )
}

export function PlantContext(): ReactElement {
  const { inputUnit, outputUnit } = usePlantUnits()
  const time = useField('units.time')
  const summary = useDesign(({ design }) => {
    const point = design?.operatingPoint
    return (
      point && `${formatShort(point.input, 4)} ${inputUnit}, ${formatShort(point.output, 4)} ${outputUnit}`.replace(' ,', ',')
    )
  })
  const timeUnits = DISPLAY_TIME_UNITS.filter((unit) => unit !== 'us' || time.value === unit)
  return (
    <Fold title="Operating point and units" summary={summary} faulty={useIsFaulty(...CONTEXT_PATHS)}>
      <Signal name="input" title="Input" unit={inputUnit} />
      <Signal name="output" title="Output" unit={outputUnit} />
      <FormField field="evidence.noise" label="Measurement noise" caption="Noise (1 σ)" unit={outputUnit} placeholder="unknown" />
      <FieldRow caption="Show times in" error={time.error}>
        <ChoiceBox {...time} label="Show times in" choices={[{ value: '', label: 'any unit' }, ...timeUnits]} />
      </FieldRow>
    </Fold>
  )
}

function Signal({ name, title, unit }: { name: string; title: string; unit: string }): ReactElement {
  const level = useField(`operatingPoint.${name}`)
  const ownUnit = useField(`units.${name}`)
  return (
    <div className="field pair">
      <div>{title} at rest</div>
      <TextBox {...level} label={`${title} at rest`} placeholder="0" />
      <TextBox {...ownUnit} label={`${title} unit`} placeholder={unit || 'unit'} />
      <FieldError error={level.error ?? ownUnit.error} />
    </div>
  )
}
