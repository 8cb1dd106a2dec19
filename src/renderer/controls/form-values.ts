import { formatSeconds, formatShort, parseTypedQuantity, parseTypedTime, type TimeUnitName } from '../../shared/format'
import { InputError, type Issue } from '../../shared/input-error'

/** A form as typed, by field. A field that stands for a key of a file has that key's path as its name. */
export type FormValues = Readonly<Record<string, string | undefined>>

export const ON = 'on'

export function numberText(value: number | null | undefined): string {
  return value === undefined || value === null ? '' : String(value)
}

/** In that unit if the text then reads back exactly, and otherwise in seconds. */
export function timeText(seconds: number | undefined, unit: TimeUnitName | undefined): string {
  if (seconds === undefined || unit === undefined || unit === 's') return numberText(seconds)
  const text = formatSeconds(seconds, formatShort, unit)
  return parseTypedTime(text) === seconds && !text.endsWith(' s') ? text : numberText(seconds)
}

export function percentText(share: number): string {
  return String(Number((share * 100).toPrecision(15)))
}

/** Reads typed values, and collects what is wrong with them. */
export class FormReader {
  readonly issues: Issue[] = []

  constructor(readonly values: FormValues) {}

  text(field: string): string {
    return this.values[field] ?? ''
  }

  isEmpty(field: string): boolean {
    return this.text(field).trim() === ''
  }

  isOn(field: string): boolean {
    return this.values[field] === ON
  }

  /** `path` is where a fault is reported. */
  number(field: string, path = field): number | undefined {
    return this.quantity(field, '', path)
  }

  /** A number in `unit`; another unit of its kind may be typed after it. */
  quantity(field: string, unit: string, path = field): number | undefined {
    const parsed = parseTypedQuantity(this.text(field), unit)
    return typeof parsed === 'number' ? parsed : this.refuse(path, parsed.error)
  }

  optionalQuantity(field: string, unit: string, path = field): number | undefined {
    return this.isEmpty(field) ? undefined : this.quantity(field, unit, path)
  }

  optionalNumber(field: string, path = field): number | undefined {
    return this.optionalQuantity(field, '', path)
  }

  /** A percentage below 100, as a share. */
  share(field: string): number | undefined {
    const percent = this.quantity(field, '%')
    if (percent === undefined) return undefined
    return percent < 100 ? Number((percent / 100).toPrecision(15)) : this.refuse(field, 'must be below 100 %')
  }

  refuse(path: string, message: string): undefined {
    this.issues.push({ path, message })
    return undefined
  }

  /** Runs a validation. Its faults are collected, but for those that follow from one already reported. */
  validated<Value>(validate: () => Value): Value | undefined {
    try {
      const value = validate()
      return this.issues.length === 0 ? value : undefined
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      this.issues.push(...error.issues.filter(({ path }) => !this.issues.some((known) => isWithin(known.path, path))))
      return undefined
    }
  }
}

export function isWithin(path: string, parent: string): boolean {
  return path === parent || path.startsWith(`${parent}.`)
}

export function issueAt(issues: readonly Issue[], path: string): string | undefined {
  return issues.find((issue) => isWithin(issue.path, path))?.message
}

/** Drops the keys whose value is undefined. */
export function definedEntries<Value>(entries: (readonly [string, Value | undefined])[]): Record<string, Value> {
  return Object.fromEntries(entries.filter((entry): entry is [string, Value] => entry[1] !== undefined))
}

/** Undefined if no key has a value. */
export function unlessEmpty<Value>(entries: (readonly [string, Value | undefined])[]): Record<string, Value> | undefined {
  const record = definedEntries(entries)
  return Object.keys(record).length > 0 ? record : undefined
}
