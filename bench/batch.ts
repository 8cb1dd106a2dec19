/** The test batch of Åström and Hägglund: 133 process models in nine families. */
const LAGS = [0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 1, 1.3, 1.5, 2, 4, 6, 8, 10, 20, 50, 100, 200, 500]
const DELAYS = [0.01, 0.02, 0.05, 0.1, 0.3, 0.5, 0.7, 0.9, 1]

const tenths = (count: number): number[] => Array.from({ length: count }, (_, i) => (i + 1) / 10)
const short = (value: number): number => Number(value.toPrecision(12))

export const BATCH: string[] = [
  ...[...LAGS, 1000].map((T) => `exp(-s)/(1+${T}s)`),
  ...[0.01, ...LAGS].map((T) => `exp(-s)/(1+${T}s)^2`),
  ...[0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 2, 5, 10].map((T) => `1/((s+1)(1+${T}s)^2)`),
  ...[3, 4, 5, 6, 7, 8].map((n) => `1/(s+1)^${n}`),
  ...tenths(9).map((a) => `1/((1+s)(1+${a}s)(1+${short(a ** 2)}s)(1+${short(a ** 3)}s))`),
  ...DELAYS.map((L) => `exp(-${L}s)/(s(1+${short(1 - L)}s))`),
  ...[1, 2, 5, 10].flatMap((T) => DELAYS.map((L) => `${T} exp(-${L}s)/((1+${T}s)(1+${short(1 - L)}s))`)),
  ...tenths(11).map((a) => `(1-${a}s)/(s+1)^3`),
  ...tenths(10).map((T) => `1/((s+1)(${short(T * T)}s^2+${short(1.4 * T)}s+1))`),
]
