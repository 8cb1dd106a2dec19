import { Anchor, Checkbox } from '@mantine/core'
import { useState, type ReactElement } from 'react'
import { useShallow } from 'zustand/react/shallow'
import { ON } from '../../controls/form-values'
import { useDesign, useField } from '../design-store'
import { lagsField, type LagsPart } from '../form/lags-form'
import { unitFrom } from '../form/target-form'
import { usePlantUnits } from '../use-plant-units'
import { FormField } from './FormField'

const RARE_PARTS: readonly LagsPart[] = ['lag3', 'zero', 'frequency', 'integrator']

export function LagsFields(): ReactElement {
  const { inputUnit, outputUnit } = usePlantUnits()
  const integrator = useField(lagsField('integrator'))
  const inUse = useDesign(useShallow(({ form }) => RARE_PARTS.filter((part) => form[lagsField(part)])))
  // A field stays once it is shown, or clearing it would take it away from under the cursor.
  const [shown, setShown] = useState<readonly LagsPart[]>(inUse)
  if (inUse.some((part) => !shown.includes(part))) setShown([...shown, ...inUse])
  const gainUnit = unitFrom(integrator.value === ON ? 'y/(u·s)' : 'y/u', inputUnit, outputUnit)
  return (
    <>
      <FormField field={lagsField('gain')} label={integrator.value === ON ? 'Slope' : 'Process gain'} unit={gainUnit} />
      <FormField field={lagsField('lag1')} label="First lag" unit="s" placeholder="none" />
      <FormField field={lagsField('lag2')} label="Second lag" unit="s" placeholder="none" />
      {shown.includes('lag3') && <FormField field={lagsField('lag3')} label="Third lag" unit="s" placeholder="none" />}
      <FormField field={lagsField('delay')} label="Dead time" unit="s" placeholder="0" />
      {shown.includes('zero') && (
        <FormField
          field={lagsField('zero')}
          label="Lead time (zero)"
          unit="s"
          placeholder="none"
          help="Negative for an inverse response"
        />
      )}
      {shown.includes('frequency') && (
        <>
          <FormField field={lagsField('frequency')} label="Natural frequency" unit="rad/s" placeholder="none" />
          <FormField field={lagsField('damping')} label="Damping ratio" />
        </>
      )}
      {shown.includes('integrator') && (
        <Checkbox
          label="Integrating"
          checked={integrator.value === ON}
          onChange={(event) => integrator.onChange(event.currentTarget.checked ? ON : '')}
        />
      )}
      {RARE_PARTS.some((part) => !shown.includes(part)) && (
        <Anchor component="button" fz={11} ta="left" w="fit-content" onClick={() => setShown(RARE_PARTS)}>
          Add a zero, an integrator or more
        </Anchor>
      )}
    </>
  )
}
