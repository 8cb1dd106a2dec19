import { create, type StoreApi, type UseBoundStore } from 'zustand'

const MAX_STEPS = 200
/** Edits of one field that follow each other within this time are one step, as typing a number or dragging a slider is. */
const PAUSE_MS = 1500

/** The states to undo to and to redo to, the nearest last. */
export class History<State> {
  readonly useSteps: UseBoundStore<StoreApi<{ past: State[]; future: State[] }>> = create(() => ({
    past: [] as State[],
    future: [] as State[],
  }))

  private last: { subject: string; time: number } | undefined

  /** Called with the state before a change. */
  remember(state: State, subject?: string): void {
    const time = performance.now()
    const continues = subject !== undefined && this.last?.subject === subject && time - this.last.time < PAUSE_MS
    this.last = subject === undefined ? undefined : { subject, time }
    if (!continues) this.useSteps.setState(({ past }) => ({ past: [...past.slice(1 - MAX_STEPS), state], future: [] }))
  }

  /** The state to show instead of `present`, which can then be returned to. */
  step(direction: 'past' | 'future', present: State): State {
    const steps = this.useSteps.getState()
    const state = steps[direction].at(-1)
    if (state === undefined) return present
    const other = direction === 'past' ? 'future' : 'past'
    this.last = undefined
    this.useSteps.setState({ [direction]: steps[direction].slice(0, -1), [other]: [...steps[other], present] })
    return state
  }
}
