import { formatShort } from '../format'
import { fitClosedLoop } from './closed-loop/closed-loop'
import { feedbackIn } from './closed-loop/feedback'
import { checkInputIsNoSetpoint } from './closed-loop/setpoint-as-input'
import { withDeadBandDoubt } from './dead-band-doubt'
import { withDeadTimeDoubt } from './dead-time-doubt'
import { rivalsNote } from './fitting/doubts'
import { resolutionOf, whiteNoiseOf } from './fitting/noise'
import { fitOpenLoop } from './fitting/open-loop'
import type { Outcome } from './fitting/outcome'
import { ringingOf, type Ringing } from './fitting/ringing'
import type { FittedModel, ScaledLog } from './fitting/scaled-log'
import type { IdentifyOptions } from './options'
import { columnUsed, type Findings } from './result'
import type { Recording } from './signals/recording'
import { heldInput, stepTestOf, type StepTest } from './signals/step-test'

/** The findings, with the data behind them. */
export interface Analysis extends Pick<Outcome, 'grave'> {
  findings: Findings
  log: ScaledLog
  /** What was measured. The fit's own log may hold a valve's estimated positions instead. */
  measured: StepTest
  /** In the order of the findings' models. */
  fitted: FittedModel[]
  /** The standard deviation of the measurement's noise. */
  noise: number
  /** How much longer the dead time may be, if by enough to matter; else 0. */
  extraDelay: number
  /** What the best model lacks. */
  ringing?: Ringing
}

export function analyse(recording: Recording, options: IdentifyOptions): Analysis {
  const remarks = { warnings: [...recording.warnings], notes: [...recording.notes] }
  const logged = stepTestOf(recording, options, remarks)
  const { time, input, output, setpoint } = recording.columns
  const signals = { time: logged.time, input: heldInput(logged), output: logged.output, setpoint: logged.setpoint }
  checkInputIsNoSetpoint(signals, input, options, remarks)
  const isStated = options.initialInput !== undefined
  const feedback = feedbackIn(signals)
  const outcome = feedback ? fitClosedLoop(logged, signals, feedback, isStated) : fitOpenLoop(logged)
  const { log, initialInput, closedLoop, operatingPoints, warnings, notes, grave } = outcome
  const { fitted: timed, extraDelay } = withDeadTimeDoubt(outcome.fitted, logged, outcome)
  const fitted = withDeadBandDoubt(timed, logged, outcome)
  const { test } = log
  const ringing = ringingOf(fitted[0], test, closedLoop !== null)
  if (ringing) for (const list of [warnings, grave]) list.unshift(ringing.doubt)
  if (!feedback && initialInput !== null && !isStated)
    notes.push(`The plant is taken to start at rest, with its input at ${formatShort(initialInput)}.`)
  const findings: Findings = {
    models: fitted.map(({ model }) => model),
    columns: {
      time: time ? columnUsed(time) : null,
      input: columnUsed(input),
      output: columnUsed(output),
      setpoint: setpoint ? columnUsed(setpoint) : null,
    },
    sheet: recording.table.sheet ?? null,
    samples: test.time.length,
    window: [test.time[0], test.time[test.time.length - 1]],
    initialInput,
    closedLoop,
    operatingPoints,
    warnings: [...remarks.warnings, ...warnings],
    notes: [...remarks.notes, ...notes, ...rivalsNote(fitted)],
  }
  const noise = Math.max(whiteNoiseOf(fitted[0].residuals), resolutionOf(test.output) / Math.sqrt(12))
  return { findings, log, measured: closedLoop?.valveBand ? logged : test, fitted, noise, extraDelay, ringing, grave }
}
