import { describeShare, uncertainQuantities } from '../plants/uncertainty'
import type { Design } from './design'

/** Such as "K ± 2 %, delay ± 10 %, 2 alternative plants", or "nominal". */
export function describeCorners(design: Pick<Design, 'gainTolerance' | 'uncertainty' | 'alternatives'>): string {
  const quantities = uncertainQuantities({ K: design.gainTolerance, ...design.uncertainty })
  const count = design.alternatives?.length ?? 0
  const alternatives = count > 0 ? [`${count} alternative plant${count === 1 ? '' : 's'}`] : []
  return [...quantities.map(([name, share]) => describeShare(name, share, '± ')), ...alternatives].join(', ') || 'nominal'
}
