import type { Settings } from '../../targets/target'

/**
 * A target's law for the scripts, in the notation of `notation.ts` and in the controller's own numbers.
 * It may use h, the limits lo and hi, the measurement at rest y0, and `held`, the output that it starts with.
 */
export interface ScriptLaw {
  /**
   * The law for small signals: the proportional gain gp; the integral's gain per sample gi, with the newest error's share
   * `newest`; the derivative slope = (1 - decay) slope + gd (its input's change); and `ahead`, the steady gain on r alone.
   * `decay` and `newest` are 1, and `ahead` is gp, unless they are set. `bias` is an output that it adds without an integral.
   */
  constants: string
  /** The memories at the operating point. */
  start: string
  /** Sets u from r, y and e = r - y. r1, y1, e1 and u1 are those of the sample before. */
  step: string
  /** Whatever else acts on small signals. */
  filters?: Filters
  /** What a setting that is left unset stands for; infinity if it is not named here. */
  unset?: Record<string, number>
}

export interface Filters {
  /** Their memories, with `held` at their input and output. */
  start: string
  /** Turns `slope` into `smooth`. */
  slope?: string
  /** Turns `demand` into itself, filtered. */
  output: string
  /** Their responses at s, where change(s) is 1 - exp(-s h). */
  slopeResponse?: string
  outputResponse: string
  /** The frequency and the half-width of a narrow feature, in rad/s. */
  narrow?: [string, string]
}

/** Choices and switches are settled here; numbers stay names, which the user can change in the script. */
export type LawWriter = (settings: Settings) => ScriptLaw

export function parallelConstants(Kp: string, Ki: string, Kd: string): string {
  return `gp = ${Kp}\ngi = ${Ki} * h\ngd = ${Kd} / h`
}
