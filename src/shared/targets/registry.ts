import { InputError, unknownName } from '../input-error'
import { arduinoPidV1 } from './laws/arduino-pid-v1'
import { cmsisDsp } from './laws/cmsis-dsp'
import { esphome } from './laws/esphome'
import { generic } from './laws/generic'
import { klipper } from './laws/klipper'
import { linuxcnc } from './laws/linuxcnc'
import { marlin } from './laws/marlin'
import { rockwellPide } from './laws/rockwell-pide'
import { ros2Control } from './laws/ros2-control'
import { siemensContC } from './laws/siemens-cont-c'
import { siemensPidCompact } from './laws/siemens-pid-compact'
import { simplePid } from './laws/simple-pid'
import { simplefoc } from './laws/simplefoc'
import { simulink } from './laws/simulink'
import { wpilib } from './laws/wpilib'
import type { Target } from './target'

export const TARGETS: readonly Target[] = [
  generic,
  arduinoPidV1,
  simplePid,
  klipper,
  marlin,
  esphome,
  cmsisDsp,
  simplefoc,
  wpilib,
  ros2Control,
  linuxcnc,
  simulink,
  siemensPidCompact,
  siemensContC,
  rockwellPide,
]

/** Shown wherever a target that is not `verified` is offered. */
export const FROM_DOCUMENTS = 'Modelled from documents; its own code was never run'

export function findTarget(name: string): Target | undefined {
  return TARGETS.find((target) => target.name === name)
}

export function unknownTarget(name: string): string {
  return unknownName(
    'target',
    name,
    TARGETS.map((target) => target.name),
  )
}

export function targetNamed(name: string): Target {
  const target = findTarget(name)
  if (!target) throw InputError.at('target.name', unknownTarget(name))
  return target
}
