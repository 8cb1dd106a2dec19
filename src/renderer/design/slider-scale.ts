import { useState } from 'react'
import { PARAMETERS, type ParameterKey } from '../../shared/control/pid'
import { roundToDigits } from '../../shared/numeric/rounding'

/** Maps a parameter's values to positions along a slider. */
export interface SliderScale {
  min: number
  max: number
  positionOf(value: number): number
  valueAt(position: number): number
}

/** A scale that holds `values`, with `room` decades to spare. Undefined if no log scale can hold them. */
export function sliderScale(key: ParameterKey, values: number[], room: number, digits: number): SliderScale | undefined {
  if (values.length === 0) return undefined
  if (PARAMETERS[key].scale === 'linear') {
    const valueAt = (position: number): number => Number(position.toFixed(digits - 1))
    return {
      min: Math.floor(Math.min(0, ...values)),
      max: Math.ceil(Math.max(1, ...values)),
      positionOf: (value) => value,
      valueAt,
    }
  }
  const sign = Math.sign(values[0])
  if (!values.every((value) => value * sign > 0)) return undefined
  const positionOf = (value: number): number => sign * Math.log10(sign * value)
  const positions = values.map(positionOf)
  const valueAt = (position: number): number => sign * roundToDigits(10 ** (sign * position), digits)
  return { min: Math.floor(Math.min(...positions) - room), max: Math.ceil(Math.max(...positions) + room), positionOf, valueAt }
}

/** Holds the scale still during a drag, or the thumb would push the end that it moves towards. */
export function useHeldScale(current: SliderScale | undefined): { scale?: SliderScale; hold: () => void; release: () => void } {
  const [held, setHeld] = useState<SliderScale>()
  return { scale: held ?? current, hold: () => setHeld(held ?? current), release: () => setHeld(undefined) }
}
