/** Far above real use, and low enough that a study fits in memory. */
export const STUDY_LIMITS = {
  functions: 100,
  /** With each value of a sweep counted as one. */
  optimizers: 100,
  /** In all. */
  runs: 50_000,
} as const
