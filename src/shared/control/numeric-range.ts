import { InputError } from '../input-error'
import type { Polynomial } from '../numeric/polynomial'

/** The frequency figures multiply four coefficients, and a double ends near 1e308. */
const LIMIT = 1e70

/** Refuses a loop whose figures would overflow. `p` is scaled so that ordinary coefficients are near 1. */
export function checkNumericRange(p: Polynomial): void {
  for (let k = 0; k <= p.degree; k++) {
    const size = Math.abs(p.coefficients[k])
    if (size === 0 || (size < LIMIT && size > 1 / LIMIT)) continue
    throw InputError.at('plant', 'the gains and time constants of this loop lie too many decades apart to be evaluated')
  }
}
