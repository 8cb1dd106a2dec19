// Random plants in tests with the loop in manual, and what spoils such tests.
import { Random } from '../../src/shared/numeric/random'
import { plantStepper, SUBSTEPS, type SimulatedPlant } from './closed-loop'

export const FLAWS = [
  'white noise',
  'coloured noise',
  'quantised',
  'wandering offset',
  'steady drift',
  'few samples',
  'step cut short',
  'pulse cut short',
  'no response',
] as const
export type Flaw = (typeof FLAWS)[number]

export interface OpenCase {
  csv: string
  plant: SimulatedPlant
  kind: string
}

const KINDS = ['fopdt', 'sopdt', 'underdamped', 'integrating', 'fopdt', 'integrating-lag']
/** The input's levels, each held for the same time. */
const PATTERNS = [[1], [1, 0], [1, -1, 0]]

export function openCase(flaw: Flaw, seed: number): OpenCase {
  const random = new Random(1000 * seed + 100 + FLAWS.indexOf(flaw))
  const between = (low: number, high: number): number => low * (high / low) ** random.uniform()
  const either = (): number => (random.integer(2) ? 1 : -1)
  const kind = KINDS[seed % KINDS.length]
  const integrates = kind.startsWith('integrating')
  const [lag, deadShare] = [between(2, 500), between(0.05, 1)]
  const lags = { sopdt: [lag, lag * between(0.15, 0.7)], underdamped: [], integrating: [] }[kind] ?? [lag]
  const resonance = kind === 'underdamped' ? { frequency: 2 / lag, damping: between(0.25, 0.7) } : undefined

  const levels = flaw === 'step cut short' ? [1] : flaw === 'pulse cut short' ? [1, 0] : PATTERNS[random.integer(3)]
  const hold = lag * (deadShare + (flaw.endsWith('short') ? between(0.7, 3) : between(5, 10)))
  const lastHold = flaw === 'pulse cut short' ? lag * between(0.1, 1.5) : hold
  const lead = hold * between(0.1, 0.4)
  const span = lead + hold * (levels.length - 1) + lastHold
  const isSparse = flaw === 'few samples' || (flaw === 'no response' && seed % 2 === 0)
  const rows = Math.round(isSparse ? between(12, 40) : between(100, 600))
  const interval = Number((span / rows).toPrecision(3))
  const dt = interval / SUBSTEPS
  const gain = flaw === 'no response' ? 0 : (either() * between(0.3, 5)) / (integrates ? lag : 1)
  const plant = { gain, delay: dt * Math.round((lag * deadShare) / dt), lags, integrates, resonance }

  const respond = plantStepper(plant, dt)
  const inputs = Array.from({ length: rows }, (_, i) =>
    i * interval < lead ? 0 : 10 * levels[Math.min(levels.length - 1, Math.floor((i * interval - lead) / hold))],
  )
  let output = 0
  const clean = inputs.map((input) => {
    const sampled = output
    for (let i = 0; i < SUBSTEPS; i++) output = respond(input)
    return sampled
  })

  const range = Math.max(...clean) - Math.min(...clean) || 1
  const noise = range * between(0.003, 0.04)
  const memory = flaw === 'coloured noise' ? Math.exp(-1 / between(1.5, 15)) : 0
  const drift = range * between(0.03, 0.2) * either()
  const wanders = flaw === 'wandering offset' || (flaw === 'no response' && seed % 4 < 2)
  const tick = flaw === 'quantised' ? noise * between(1, 6) : 1e-6 * range
  let [error, offset] = [random.normal(), 50 + range * random.uniform()]
  const lines = clean.map((value, i) => {
    error = memory * error + Math.sqrt(1 - memory ** 2) * random.normal()
    offset += wanders ? (drift * random.normal()) / Math.sqrt(rows) : flaw === 'steady drift' ? drift / rows : 0
    const measured = tick * Math.round((offset + value + noise * error * (flaw === 'quantised' ? 0.5 : 1)) / tick)
    return [(i * interval).toPrecision(9), 40 + inputs[i], measured.toPrecision(9)].join()
  })
  return { csv: ['time_s,OP,PV', ...lines].join('\n'), plant, kind }
}
