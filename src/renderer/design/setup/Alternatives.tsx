import { Anchor } from '@mantine/core'
import { X } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import { MAX_ALTERNATIVES } from '../../../shared/design/design'
import { FieldError, TextBox } from '../../controls/fields'
import { IconButton } from '../../controls/IconButton'
import { Fold } from '../../controls/Section'
import { setFields, useDesign, useField, useIsFaulty } from '../design-store'
import { alternativeFrom, alternativesOf, writeAlternatives } from '../form/plant-context-form'

/** More than this many start folded, so that the controller stays in view. */
const FEW = 3

const useCount = (): number => useDesign(({ form }) => alternativesOf(form).length)

export function Alternatives(): ReactNode {
  const count = useCount()
  const faulty = useIsFaulty('alternatives')
  if (count === 0) return null
  return (
    <Fold
      title={count === 1 ? 'One other model' : `${count} other models`}
      summary="the limits hold for all"
      folded={count > FEW}
      faulty={faulty}
    >
      {Array.from({ length: count }, (_, index) => (
        <Row key={index} index={index} />
      ))}
      <AddAlternative />
    </Fold>
  )
}

function Row({ index }: { index: number }): ReactElement {
  const binding = useField(`alternatives.${index}`)
  const remove = (): void => setFields(writeAlternatives(alternativesOf(useDesign.getState().form).toSpliced(index, 1)))
  return (
    <div className="field alternative" title={binding.value}>
      <TextBox {...binding} label={`Other model ${index + 1}`} />
      <IconButton small label={`Remove other model ${index + 1}`} icon={X} onClick={remove} />
      <FieldError error={binding.error} />
    </div>
  )
}

/** It starts as a copy of the plant. */
export function AddAlternative(): ReactNode {
  const plant = useDesign((state) => state.plant)
  const count = useCount()
  if (plant === undefined || count >= MAX_ALTERNATIVES) return null
  const add = (): void => {
    setFields(writeAlternatives([...alternativesOf(useDesign.getState().form), alternativeFrom(plant)]))
    requestAnimationFrame(() => document.querySelector<HTMLElement>(`[aria-label="Other model ${count + 1}"]`)?.focus())
  }
  return (
    <Anchor component="button" fz={11} ta="left" w="fit-content" title="Another operating point, or a rival fit" onClick={add}>
      Add another model of the plant
    </Anchor>
  )
}
