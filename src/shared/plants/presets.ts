import type { ParameterKey } from '../control/pid'
import type { Plant } from '../control/plant'

export type Range = [low: number, high: number]
export type Ranges = Partial<Record<ParameterKey, Range>>

export interface PlantConstant {
  label: string
  symbol: string
  unit: string
  /** Constants are positive. */
  value: number
}

export interface PlantPreset {
  title: string
  inputUnit: string
  outputUnit: string
  constants: Record<string, PlantConstant>
  /** The plant as a chain of blocks, for the diagram; `tex` uses the constants' symbols. */
  blocks: { label: string; tex: string }[]
  ranges?: Ranges
  build(constants: Record<string, number>): Plant
}

export const PLANT_PRESETS: Record<string, PlantPreset> = {
  maglev: {
    title: 'Magnetic levitation',
    inputUnit: 'V',
    outputUnit: 'V',
    constants: {
      KI: { label: 'Actuator gain', symbol: 'K_I', unit: 'A/V', value: 0.1 },
      tau: { label: 'Actuator lag', symbol: '\\tau', unit: 's', value: 0.0005 },
      G: { label: 'Magnet gain', symbol: 'G', unit: 'm/A', value: 0.01 },
      omega0: { label: 'Unstable pole', symbol: '\\omega_0', unit: 'rad/s', value: 40 },
      beta: { label: 'Sensor gain', symbol: '\\beta', unit: 'V/m', value: 4000 },
    },
    blocks: [
      { label: 'Actuator', tex: '\\dfrac{K_I}{1+\\tau s}' },
      { label: 'Magnet', tex: '\\dfrac{-G}{1-s^2/\\omega_0^2}' },
      { label: 'Sensor', tex: '\\beta' },
    ],
    ranges: { K: [0.1, 100], Ti: [0.01, 1], Td: [0.001, 0.1], Tf: [0.0001, 0.01] },
    build: ({ KI, tau, G, omega0, beta }) => ({
      num: [beta * KI * G * omega0 ** 2],
      den: [tau, 1, -tau * omega0 ** 2, -(omega0 ** 2)],
      delay: 0,
    }),
  },
}
