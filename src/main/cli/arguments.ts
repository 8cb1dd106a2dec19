import { InvalidArgumentError } from 'commander'
import { parseTypedNumber } from '../../shared/format'

/** A commander parser for a whole number within bounds. */
export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? Number.NaN : Number(text)
    if (Number.isInteger(value) && value >= min && value <= max) return value
    throw new InvalidArgumentError(`It must be a whole number from ${min} to ${max}.`)
  }
}

/** A commander parser for a number as it is typed in the app. */
export function typedNumber(text: string): number {
  const value = parseTypedNumber(text)
  if (typeof value !== 'number') throw new InvalidArgumentError(`It ${value.error}.`)
  return value
}
