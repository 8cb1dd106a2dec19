import plc from '../../../resources/examples/heater-plc.json'
import hotend from '../../../resources/examples/hotend-klipper.json'
import sampled from '../../../resources/examples/levitation-1ms.json'
import motor from '../../../resources/examples/motor-speed.json'
import heater from '../../../resources/examples/heater-uncertain.json'
import level from '../../../resources/examples/tank-level.json'
import deadTime from '../../../resources/examples/process-with-dead-time.json'
import f1 from '../../../resources/examples/levitation-f1.json'
import f2 from '../../../resources/examples/levitation-f2.json'
import f3 from '../../../resources/examples/levitation-f3.json'
import weights from '../../../resources/examples/levitation-weights.json'
import strict from '../../../resources/examples/levitation.json'

/** The shipped design files. The app opens on the first. */
export const EXAMPLE_DESIGNS: readonly { name: string }[] = [
  strict,
  f1,
  f2,
  f3,
  weights,
  deadTime,
  heater,
  level,
  sampled,
  hotend,
  plc,
  motor,
]
