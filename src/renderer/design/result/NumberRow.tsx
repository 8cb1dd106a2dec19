import { Slider } from '@mantine/core'
import type { ReactElement } from 'react'
import { FieldError, TextBox, type Binding } from '../../controls/fields'
import { analyseAtOnce } from '../analysis-store'
import { useHeldScale, type SliderScale } from '../slider-scale'

interface NumberRowProps extends Binding {
  name: string
  help: string
  unit: string
  placeholder?: string
  /** Where the thumb is, and on what scale. Without one, the number can only be typed. */
  thumb: { value: number; scale: SliderScale } | undefined
  /** The baseline's value, as text. */
  before: string
}

/** One number of the result: drag it or type it. */
export function NumberRow({ name, help, unit, placeholder, thumb, before, ...binding }: NumberRowProps): ReactElement {
  const { scale, hold, release } = useHeldScale(thumb?.scale)
  return (
    <div className="parameter-row">
      <strong title={`${name}: ${help}`}>{name}</strong>
      <Slider
        size="xs"
        thumbSize={12}
        label={null}
        thumbLabel={`${name}, slider`}
        disabled={!scale}
        min={scale?.min ?? 0}
        max={scale?.max ?? 1}
        step={0.005}
        value={scale && thumb ? scale.positionOf(thumb.value) : 0}
        onChangeEnd={release}
        onChange={(position) => {
          hold()
          if (scale) binding.onChange(String(scale.valueAt(position)))
          analyseAtOnce()
        }}
      />
      <TextBox {...binding} label={name} unit={unit} placeholder={placeholder} />
      <span className="hint">{before}</span>
      <FieldError error={binding.error} />
    </div>
  )
}
