import { isRecord } from './input-error'

/** JSON for transport and storage. Plain JSON would turn an infinite gain margin into null. */
export function encode(value: unknown): string {
  // A replacer takes twice as long.
  if (!holdsNonFinite(value)) return JSON.stringify(value)
  return JSON.stringify(value, (_key, item: unknown) =>
    typeof item === 'number' && !Number.isFinite(item) ? { $number: String(item) } : item,
  )
}

function holdsNonFinite(value: unknown): boolean {
  if (typeof value === 'number') return !Number.isFinite(value)
  return typeof value === 'object' && value !== null && (Array.isArray(value) ? value : Object.values(value)).some(holdsNonFinite)
}

export function decode(text: string): unknown {
  if (!text.includes('"$number"')) return JSON.parse(text)
  return JSON.parse(text, (_key, item: unknown) =>
    isRecord(item) && typeof item.$number === 'string' ? Number(item.$number) : item,
  )
}
