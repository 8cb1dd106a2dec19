import { baselineOf, parseDesign } from '../../src/shared/design/design'

export function targetSubject(file, labels = {}) {
  const design = parseDesign(file)
  return { design, controller: baselineOf(design)!, name: file.name ?? 'Test', ...labels }
}

const OVEN = { plant: '3 exp(-0.7s)/((6s+1)(1.3s+1))', operatingPoint: { input: 20, output: 50 }, stepSize: 150 }
const HOTEND = { plant: '330 exp(-1.5s)/((30s+1)(4s+1))', operatingPoint: { input: 0.1, output: 55 }, stepSize: 140 }
const MOTOR = { plant: '20/((0.1s+1)(0.02s+1))', operatingPoint: { input: 1, output: 20 }, stepSize: 150 }

const design = (loop, name, sampleTime, settings, more = {}) => ({ ...loop, target: { name, sampleTime, ...more, settings } })
const percent = { outputMin: 0, outputMax: 100 }
const volts = { outputMin: -12, outputMax: 12 }

export const KLIPPER = design(HOTEND, 'klipper', 0.3, { pid_Kp: 5.1, pid_Ki: 0.25, pid_Kd: 12 })

export const NOTCHED = design(
  { plant: '400 exp(-0.013s)/((0.5s+1)(s^2+2s+400))', operatingPoint: { input: 2, output: -5 }, stepSize: 3 },
  'generic',
  0.02,
  { K: 1.2, Ti: 0.4, Td: 0.02, Tf: 0.03, N: 4, b: 0.8, c: 0.3, notchFrequency: 20, notchWidth: 0.7, notchDepth: 0.05 },
  { outputMin: 0, outputMax: 13, outputScale: 2.5, measurementScale: 2 },
)

/** Every target, with a step that drives its output into a limit. */
export const SATURATING = [
  NOTCHED,
  design(OVEN, 'generic', 0.5, { K: 0.8, Ti: 5, Td: 0.8, method: 'backward-euler' }, percent),
  design(OVEN, 'arduino-pid-v1', 0.5, { Kp: 2, Ki: 0.4, Kd: 1 }, { outputScale: 2.55 }),
  design(
    { ...OVEN, plant: `-${OVEN.plant}`, stepSize: -232 },
    'arduino-pid-v1',
    0.5,
    { Kp: 0.8, Ki: 0.4, Kd: 0.4, POn: 'P_ON_M', ControllerDirection: 'REVERSE' },
    percent,
  ),
  design(OVEN, 'simple-pid', 0.5, { Kp: 0.8, Ki: 0.15, Kd: 0.5, differential_on_measurement: false }, percent),
  KLIPPER,
  design(HOTEND, 'marlin', 0.16, { P: 8, I: 0.5, D: 20, PID_K1: 0.8, PID_FUNCTIONAL_RANGE: 70 }, { outputScale: 255 }),
  design(HOTEND, 'esphome', 1, { kp: 0.01, ki: 0.0005, kd: 0.02, derivative_averaging_samples: 3, output_averaging_samples: 2 }),
  design(MOTOR, 'cmsis-dsp', 0.005, { Kp: 0.15, Ki: 0.008, Kd: 0.2 }, volts),
  design(MOTOR, 'simplefoc', 0.005, { P: 0.15, I: 1.6, D: 0.001, output_ramp: 400 }, volts),
  design(MOTOR, 'wpilib', 0.02, { Kp: 0.1, Ki: 0.9, Kd: 0.0005, minimumIntegral: null, maximumIntegral: 9, iZone: 130 }, volts),
  ...['back_calculation', 'conditional_integration'].map((antiwindup_strategy) =>
    design(MOTOR, 'ros2-control', 0.01, { p: 0.15, i: 1.4, d: 0.001, antiwindup_strategy, i_clamp_max: 10 }, volts),
  ),
  design(
    MOTOR,
    'linuxcnc',
    0.005,
    { Pgain: 0.15, Igain: 1.5, Dgain: 0.001, FF0: 0.01, FF1: 0.001, maxerrorD: 900, bias: 0.3 },
    volts,
  ),
  design(MOTOR, 'simulink', 0.005, { P: 0.15, I: 1.5, D: 0.001, N: 150, b: 0.7, c: 0.2, IntegratorMethod: 'Trapezoidal' }, volts),
  design(OVEN, 'siemens-pid-compact', 0.5, { Gain: 0.8, Ti: 5, Td: 0.8, TdFiltRatio: 0.2, PWeighting: 0.8, DWeighting: 0 }),
  design(OVEN, 'siemens-cont-c', 0.5, { GAIN: 0.8, TI: 5000, TD: 800, TM_LAG: 100 }),
  design(OVEN, 'rockwell-pide', 0.5, { PGain: 2.4, IGain: 0.09, DGain: 0.012, DependIndepend: true, PVEUMax: 300 }),
]
