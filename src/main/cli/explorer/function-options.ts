export interface FunctionOptions {
  cecData?: string
  shift?: boolean
  rotate?: boolean
  motion?: string
  instance?: number
  noise?: number
}

export function given(values: Record<string, unknown>): Record<string, unknown> {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined))
}

export function variationGiven({ shift, rotate, motion, instance, noise }: FunctionOptions): Record<string, unknown> {
  return given({ shift, rotate, motion, instance, noise })
}
