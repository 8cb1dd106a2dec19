// Parsed, not computed: up to 1e22 these are exact, so scaling by them gives the double that the digits name.
const POWERS_OF_TEN: readonly number[] = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`))

/** The number that `value` reads back as once printed with `digits` significant digits. */
export function roundToDigits(value: number, digits: number): number {
  if (value === 0 || !Number.isFinite(value)) return value
  const shift = digits - 1 - Math.floor(Math.log10(Math.abs(value)))
  if (Math.abs(shift) >= POWERS_OF_TEN.length || digits > 14) return Number(value.toPrecision(digits))
  const power = POWERS_OF_TEN[Math.abs(shift)]
  return shift >= 0 ? Math.round(value * power) / power : Math.round(value / power) * power
}

/** The nearest such number that is not below (`direction` 1) or not above (-1) a positive `value`. */
export function roundTowards(value: number, digits: number, direction: 1 | -1): number {
  const rounded = roundToDigits(value, digits)
  if ((rounded - value) * direction >= 0) return rounded
  const lastPlace = 10 ** (Math.floor(Math.log10(value)) - digits + 1)
  return roundToDigits(rounded + direction * lastPlace, digits)
}
