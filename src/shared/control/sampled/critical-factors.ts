import { findZero } from '../../numeric/brent'
import { CircleSample } from './circle-sample'
import { TURN, type CircleSweep } from './circle-sweep'
import { phaseAt } from './pulse-transfer'

/** Beyond this gain or its inverse, a phase crossing marks a pole or zero on the circle. */
const EXTREME_GAIN = 1e10

/** A phase of exactly half a turn goes down, as it does in the search for its crossing. */
function nearestTurn(phase: number): number {
  const below = Math.floor(phase / TURN)
  return phase > (below + 0.5) * TURN ? below + 1 : below
}

/**
 * The factors on the gain that put a closed-loop pole on the circle, or at least those nearest to 1: within a step of
 * the grid, the gains at the first and the last phase crossing bound the others. The work does not grow with the lag.
 */
export function criticalFactors({ grid, open, loop, integrators }: CircleSweep): number[] {
  const probe = new CircleSample()
  const phases = grid.map(({ angle }) => phaseAt(open, angle))
  const gains = grid.slice(1).flatMap(({ angle: end }, i) => {
    const [start, before, after] = [grid[i].angle, phases[i], phases[i + 1]]
    // Across a root on the circle the phase jumps, and L crosses nothing.
    if (end - start < 1e-12 * end && Math.abs(after - before) > 0.5) return []
    const [low, high] = [nearestTurn(Math.min(before, after)), nearestTurn(Math.max(before, after))]
    if (low === high) return []
    return [...new Set([low + 0.5, high - 0.5])].map((turns) => {
      const level = turns * TURN
      const angle = findZero((at) => phaseAt(open, at) - level, start, end, before - level, after - level)
      return probe.set(loop, angle).gain
    })
  })
  if (integrators === 0 && grid[0].re < 0) gains.push(grid[0].gain)
  if (Math.cos(phases[phases.length - 1]) < 0) gains.push(grid[grid.length - 1].gain)
  return gains.filter((gain) => gain < EXTREME_GAIN && gain > 1 / EXTREME_GAIN).map((gain) => 1 / gain)
}
