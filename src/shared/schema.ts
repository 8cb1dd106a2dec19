import { z } from 'zod'
import { InputError, isRecord, unknownName } from './input-error'

// The pages' content security policy forbids the code generation that zod would try.
z.config({ jitless: true })

/** An object schema whose error for an unknown key names the nearest known one. */
export function knownKeys<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? issue.keys.map((key) => unknownName('key', key, Object.keys(shape))).join('\n')
        : undefined,
  })
}

/** Picks the schema by looking at the value. Unlike a union, it reports the errors of that schema alone. */
export function chosenBy<Output>(choose: (value: unknown) => z.ZodType<Output>): z.ZodType<Output> {
  return z.unknown().transform((value, context) => {
    const parsed = choose(value).safeParse(value, { error: plainMessage })
    if (parsed.success) return parsed.data
    for (const { path, message } of parsed.error.issues.flatMap(splitUnknownKeys))
      context.addIssue({ code: 'custom', path, message })
    return z.NEVER
  })
}

/** Makes a zod transform of a check that throws an `InputError`. */
export function checked<Input, Output>(check: (input: Input) => Output): (input: Input, context: z.RefinementCtx) => Output {
  return (input, context) => {
    try {
      return check(input)
    } catch (error) {
      if (!(error instanceof InputError)) throw error
      for (const { path, message } of error.issues)
        context.addIssue({ code: 'custom', path: path ? path.split('.') : [], message })
      return z.NEVER
    }
  }
}

/** Throws an `InputError` with every fault found. */
export function parseInput<Output>(schema: z.ZodType<Output>, input: unknown): Output {
  const parsed = schema.safeParse(input, { error: plainMessage })
  if (parsed.success) return parsed.data
  throw new InputError(
    parsed.error.issues.flatMap(splitUnknownKeys).map(({ path, message }) => ({ path: path.join('.'), message })),
  )
}

function splitUnknownKeys(issue: z.core.$ZodIssue): { path: PropertyKey[]; message: string }[] {
  if (issue.code !== 'unrecognized_keys') return [issue]
  const messages = issue.message.split('\n')
  return issue.keys.map((key, i) => ({ path: [...issue.path, key.slice(0, 100)], message: messages[i] ?? issue.message }))
}

const TYPE_NAMES: Record<string, string> = {
  number: 'a finite number',
  int: 'a whole number',
  string: 'text in quotes',
  boolean: 'true or false',
  object: 'an object in braces',
  array: 'a list in brackets',
  tuple: 'a list in brackets',
}

function plainMessage(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case 'invalid_type':
      if (issue.input === undefined) return 'is required'
      return `must be ${TYPE_NAMES[issue.expected] ?? issue.expected}, not ${describe(issue.input)}`
    case 'too_small':
      return issue.origin === 'number' ? `must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}` : undefined
    case 'too_big':
      if (issue.origin === 'string') return `may have at most ${issue.maximum} characters`
      return issue.origin === 'number' ? `must be ${issue.inclusive ? 'at most' : 'below'} ${issue.maximum}` : undefined
    case 'invalid_value':
      return `must be one of ${issue.values.join(', ')}; not ${describe(issue.input)}`
    default:
      return undefined
  }
}

function describe(value: unknown): string {
  if (Array.isArray(value)) return 'a list'
  if (isRecord(value)) return 'an object'
  return typeof value === 'string' ? JSON.stringify(value.slice(0, 40)) : String(value)
}
