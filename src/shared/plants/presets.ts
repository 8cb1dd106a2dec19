import type { ParameterKey } from '../control/pid'
import type { Plant } from '../control/plant'
import { expand } from './expression/factors'

export type Range = [low: number, high: number]
/** `null` leaves a parameter out of the tuned controller, although the baseline has it. */
export type Ranges = Partial<Record<ParameterKey, Range | null>>

export interface PlantConstant {
  label: string
  symbol: string
  unit: string
  value: number
  /** What it may be besides positive. */
  mayBe?: 'negative' | 'zero'
}

export interface PlantPreset {
  title: string
  inputUnit: string
  outputUnit: string
  /** What the actuator can deliver, where that is known. */
  inputLimit?: number
  constants: Record<string, PlantConstant>
  /** The plant as a chain of blocks, for the diagram; `tex` uses the constants' symbols. */
  blocks: { label: string; tex: string }[]
  /** For the constants as they stand here. */
  ranges?: Ranges
  build(constants: Record<string, number>): Plant
}

function gainOf(value: number, unit = '', label = 'Process gain'): PlantConstant {
  return { label, symbol: 'K_p', unit, value, mayBe: 'negative' }
}

function deadTime(value: number): PlantConstant {
  return { label: 'Dead time', symbol: 'L', unit: 's', value, mayBe: 'zero' }
}

function lags(...times: number[]): number[] {
  return expand(times.map((time) => [time, 1]))
}

/** A constant named `gain` is a factor of the whole plant, and one named `delay` is its dead time. */
export const PLANT_PRESETS: Record<string, PlantPreset> = {
  maglev: {
    title: 'Magnetic levitation',
    inputUnit: 'V',
    outputUnit: 'V',
    inputLimit: 10,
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
  fopdt: {
    title: 'First order, dead time',
    inputUnit: '',
    outputUnit: '',
    constants: { gain: gainOf(1), tau: { label: 'Time constant', symbol: '\\tau', unit: 's', value: 10 }, delay: deadTime(2) },
    blocks: [{ label: 'Process', tex: '\\dfrac{K_p\\,e^{-Ls}}{1+\\tau s}' }],
    build: ({ gain, tau, delay }) => ({ num: [gain], den: lags(tau), delay }),
  },
  sopdt: {
    title: 'Second order, dead time',
    inputUnit: '',
    outputUnit: '',
    constants: {
      gain: gainOf(1),
      tau1: { label: 'First lag', symbol: '\\tau_1', unit: 's', value: 10 },
      tau2: { label: 'Second lag', symbol: '\\tau_2', unit: 's', value: 4 },
      delay: deadTime(2),
    },
    blocks: [{ label: 'Process', tex: '\\dfrac{K_p\\,e^{-Ls}}{(1+\\tau_1 s)(1+\\tau_2 s)}' }],
    build: ({ gain, tau1, tau2, delay }) => ({ num: [gain], den: lags(tau1, tau2), delay }),
  },
  integrator: {
    title: 'Integrator, dead time',
    inputUnit: '',
    outputUnit: '',
    constants: { gain: gainOf(0.2, '1/s', 'Slope'), delay: deadTime(2) },
    blocks: [{ label: 'Process', tex: '\\dfrac{K_p\\,e^{-Ls}}{s}' }],
    build: ({ gain, delay }) => ({ num: [gain], den: [1, 0], delay }),
  },
  'dc-motor': {
    title: 'DC motor speed',
    inputUnit: 'V',
    outputUnit: 'rad/s',
    constants: {
      Km: { label: 'Motor constant', symbol: 'K_m', unit: 'N·m/A', value: 0.05 },
      R: { label: 'Resistance', symbol: 'R', unit: 'Ω', value: 2 },
      La: { label: 'Inductance', symbol: 'L_a', unit: 'H', value: 0.01 },
      J: { label: 'Inertia', symbol: 'J', unit: 'kg·m²', value: 0.0001 },
      B: { label: 'Viscous friction', symbol: 'B', unit: 'N·m·s', value: 0.00002, mayBe: 'zero' },
    },
    blocks: [{ label: 'Motor', tex: '\\dfrac{K_m}{(L_a s+R)(Js+B)+K_m^2}' }],
    build: ({ Km, R, La, J, B }) => ({ num: [Km], den: [La * J, La * B + R * J, R * B + Km ** 2], delay: 0 }),
  },
  'voltage-regulator': {
    title: 'Voltage regulator',
    inputUnit: 'pu',
    outputUnit: 'pu',
    constants: {
      gain: gainOf(10, '', 'Overall gain'),
      tauA: { label: 'Amplifier lag', symbol: '\\tau_A', unit: 's', value: 0.1 },
      tauE: { label: 'Exciter lag', symbol: '\\tau_E', unit: 's', value: 0.4 },
      tauG: { label: 'Generator lag', symbol: '\\tau_G', unit: 's', value: 1 },
      tauS: { label: 'Sensor lag', symbol: '\\tau_S', unit: 's', value: 0.01 },
    },
    blocks: [
      { label: 'Amplifier', tex: '\\dfrac{K_p}{1+\\tau_A s}' },
      { label: 'Exciter', tex: '\\dfrac{1}{1+\\tau_E s}' },
      { label: 'Generator', tex: '\\dfrac{1}{1+\\tau_G s}' },
      { label: 'Sensor', tex: '\\dfrac{1}{1+\\tau_S s}' },
    ],
    build: ({ gain, tauA, tauE, tauG, tauS }) => ({ num: [gain], den: lags(tauA, tauE, tauG, tauS), delay: 0 }),
  },
  heater: {
    title: 'Heater',
    inputUnit: '%',
    outputUnit: '°C',
    inputLimit: 100,
    constants: {
      gain: gainOf(0.7, '°C/%', 'Heating gain'),
      tauH: { label: 'Heater lag', symbol: '\\tau_H', unit: 's', value: 140 },
      tauS: { label: 'Sensor lag', symbol: '\\tau_S', unit: 's', value: 20 },
      delay: deadTime(10),
    },
    blocks: [
      { label: 'Heater', tex: '\\dfrac{K_p}{1+\\tau_H s}' },
      { label: 'Transport', tex: 'e^{-Ls}' },
      { label: 'Sensor', tex: '\\dfrac{1}{1+\\tau_S s}' },
    ],
    build: ({ gain, tauH, tauS, delay }) => ({ num: [gain], den: lags(tauH, tauS), delay }),
  },
  'inverse-response': {
    title: 'Inverse response',
    inputUnit: '',
    outputUnit: '',
    constants: {
      gain: gainOf(1),
      tauZ: { label: 'Inverse zero', symbol: '\\tau_z', unit: 's', value: 2 },
      tau1: { label: 'First lag', symbol: '\\tau_1', unit: 's', value: 5 },
      tau2: { label: 'Second lag', symbol: '\\tau_2', unit: 's', value: 3 },
      delay: deadTime(0),
    },
    blocks: [{ label: 'Process', tex: '\\dfrac{K_p(1-\\tau_z s)\\,e^{-Ls}}{(1+\\tau_1 s)(1+\\tau_2 s)}' }],
    build: ({ gain, tauZ, tau1, tau2, delay }) => ({ num: [-gain * tauZ, gain], den: lags(tau1, tau2), delay }),
  },
  resonant: {
    title: 'Resonant',
    inputUnit: '',
    outputUnit: '',
    constants: {
      gain: gainOf(1),
      omega0: { label: 'Natural frequency', symbol: '\\omega_0', unit: 'rad/s', value: 10 },
      zeta: { label: 'Damping ratio', symbol: '\\zeta', unit: '', value: 0.1, mayBe: 'zero' },
      delay: deadTime(0.01),
    },
    blocks: [{ label: 'Process', tex: '\\dfrac{K_p\\,\\omega_0^2\\,e^{-Ls}}{s^2+2\\zeta\\omega_0 s+\\omega_0^2}' }],
    build: ({ gain, omega0, zeta, delay }) => ({ num: [gain * omega0 ** 2], den: [1, 2 * zeta * omega0, omega0 ** 2], delay }),
  },
}
