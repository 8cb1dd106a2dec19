import { create } from 'zustand'
import { encode } from '../../shared/codec'
import { type Controller } from '../../shared/control/pid'
import { baselineOf, parseDesign, type Design } from '../../shared/design/design'
import { EXAMPLE_DESIGNS } from '../../shared/design/examples'
import { presetRanges } from '../../shared/design/ranges'
import { searchedKeys } from '../../shared/design/searched-keys'
import type { Issue } from '../../shared/input-error'
import { defaultBudget } from '../../shared/optimizers/spec'
import type { PlantSpec } from '../../shared/plants/plant-spec'
import type { Session } from '../../shared/sessions/session'
import type { Binding } from '../controls/fields'
import { issueAt, ON, type FormValues } from '../controls/form-values'
import { madeFor } from './form/carried'
import { writeController } from './form/controller-form'
import { readAdjusted, readDesign, writeDesign } from './form/design-form'
import { History } from './form/history'
import { followPlant, OFFER_DUE, OFFER_REASON, offerRequest, withSuitedBudget, type OfferRequest } from './form/offers'
import { settingOf, withLoadedOrigins, withOrigin } from './form/origins'
import { plantOfForm } from './form/plant-form'
import { ruleOf, withoutRule } from './form/rule-form'
import { subjectKey } from './form/subject-key'
import { TARGET } from './form/target-form'

interface ParsedForm {
  /** Everything typed. The rest is derived from it. */
  form: FormValues
  /** Known while it is valid, even if the design is not. */
  plant?: PlantSpec
  design?: Design
  issues: Issue[]
  /** A tuning rule's gains, while they are the baseline in place of the present ones. */
  rule?: Controller
  /** The controller on show: the adjusted one if there is one, and otherwise the baseline. */
  controller?: Controller
  adjustedIssues: Issue[]
  /** While an offer is awaited. The goal and the ranges are then still those of the loop as it was. */
  awaited?: OfferRequest
}

interface DesignState extends ParsedForm {
  /** The session last tuned or opened, and why it is not in the database if it is not. */
  session?: Session
  saveError?: string
  /** The `subjectKey` of that session's result. */
  sessionKey?: string
}

/** Unchanged parts keep their identity, so that what depends on them is not computed again. */
function keep<Value>(old: Value, next: Value): Value {
  return old !== next && old !== undefined && next !== undefined && encode(old) === encode(next) ? old : next
}

function differsInDesign(a: FormValues, b: FormValues): boolean {
  return Object.keys({ ...a, ...b }).some(
    (field) => a[field] !== b[field] && !/^((origin\.)?adjusted|rule|baseline)\b/.test(field),
  )
}

function parseForm(form: FormValues, old?: ParsedForm): ParsedForm {
  // Dragging a gain changes only the adjusted fields.
  const { design, issues } = old && !differsInDesign(old.form, form) ? old : readDesign(form)
  const rule = ruleOf(form)
  const adjusted =
    form['adjusted.on'] === ON ? readAdjusted(form) : { controller: design && (rule ?? baselineOf(design)), issues: [] }
  return {
    form,
    plant: keep(old?.plant, plantOfForm(form)),
    design: keep(old?.design, design),
    issues: keep(old?.issues ?? issues, issues),
    rule: keep(old?.rule, rule),
    controller: keep(old?.controller, adjusted.controller),
    adjustedIssues: adjusted.issues,
    awaited: keep(old?.awaited, offerRequest(form)),
  }
}

function loadedForm(design: Design): FormValues {
  return madeFor(withLoadedOrigins(writeDesign(design), design, presetRanges(design.plant) !== undefined), design.plant)
}

export const useDesign = create<DesignState>(() => parseForm(loadedForm(parseDesign(EXAMPLE_DESIGNS[0]))))

const history = new History<DesignState>()
export const useUndoSteps = history.useSteps
export const NO_SESSION = { session: undefined, saveError: undefined, sessionKey: undefined }

const deletedSessions = new Set<string>()

/** Shows an earlier state again. A session that has been deleted since is left out, or its result would be called saved. */
export function returnTo(state: DesignState): void {
  useDesign.setState(deletedSessions.has(state.session?.id ?? '') ? { ...state, ...NO_SESSION } : state, true)
}

export function markDeleted(ids: string[], isDeleted: boolean): void {
  for (const id of ids) deletedSessions[isDeleted ? 'add' : 'delete'](id)
  returnTo(useDesign.getState())
}

export function undo(): void {
  returnTo(history.step('past', useDesign.getState()))
}

export function redo(): void {
  returnTo(history.step('future', useDesign.getState()))
}

/** Sets the form without a step to undo: for a draft that comes back, and for what a run finds. */
export function showForm(form: FormValues): void {
  useDesign.setState((state) => parseForm(form, state))
}

/** One step to undo. Changes with the same `subject` that follow quickly join it. */
export function changeForm(change: (form: FormValues) => FormValues, subject?: string): void {
  const state = useDesign.getState()
  const form = change(state.form)
  if (Object.keys({ ...state.form, ...form }).every((field) => form[field] === state.form[field])) return
  history.remember(state, subject)
  showForm(form)
}

/** The fields that an offer depends on, and those of them that make it another loop, for which a rule's gains do not hold. */
const SHAPES_OFFER = /^(uncertainty|alternatives|operatingPoint|evidence|options)\.|^(stepSize|units\.input)$/
const SHAPES_LOOP = /^(plant|target)\./

/** Takes what the user has entered. What was offered for the plant follows it, and a rule's baseline lapses with it. */
export function setFields(values: FormValues): void {
  const fields = Object.keys(values)
  const settings = fields.map(settingOf)
  changeForm((old) => {
    const typed = { ...(settings.includes('baseline') ? withoutRule(old) : old), ...withOrigin(values, 'typed') }
    const form = madeFor(withSuitedBudget(typed), useDesign.getState().plant, settings)
    if (settings.includes('form') || fields.some((field) => SHAPES_LOOP.test(field))) return followPlant(withoutRule(form))
    return fields.some((field) => SHAPES_OFFER.test(field)) ? followPlant(form) : form
  }, fields.join())
}

/** Makes the open design this one, in one step to undo. Fields that it leaves alone stay as they were typed. */
export function changeDesign(design: Design): void {
  const { design: open, plant } = useDesign.getState()
  const [before, after] = [open ? writeDesign(open) : {}, writeDesign(design)]
  const differing = Object.keys({ ...before, ...after }).filter((field) => (before[field] ?? '') !== (after[field] ?? ''))
  const changed = withOrigin(Object.fromEntries(differing.map((field) => [field, after[field] ?? ''])), 'typed')
  changeForm((old) => {
    const edited = madeFor({ ...old, ...changed }, plant, differing.map(settingOf))
    const isExact = encode(readDesign(edited).design) === encode(readDesign(after).design)
    const adjusted = Object.entries(old).filter(([field]) => /^(origin\.)?adjusted\b/.test(field))
    return {
      ...(isExact ? edited : { ...loadedForm(design), ...Object.fromEntries(adjusted) }),
      [OFFER_DUE]: '',
      ...(differing.some((field) => settingOf(field) === 'form') && { [OFFER_REASON]: '' }),
      // Only the C export can run whatever controller was on show.
      ...(differing.includes(TARGET) && after[TARGET] !== 'generic' && { 'adjusted.on': '' }),
    }
  })
}

const NO_ISSUES: Issue[] = []

/** What keeps a valid design from being tuned is not shown while the offer that may mend it is awaited. */
export function shownIssues({ awaited, design, issues }: ParsedForm): Issue[] {
  return awaited && design ? NO_ISSUES : issues
}

/** Runs `act` once the form has the offer that it is waiting for, or at once. */
export function afterOffer(act: () => void): void {
  if (!useDesign.getState().awaited) return act()
  const unsubscribe = useDesign.subscribe(({ awaited }) => {
    if (awaited) return
    unsubscribe()
    act()
  })
}

/** Binds a control to a field. `path` is the key whose faults it shows, if that is not the field's own name. */
export function useField(field: string, path = field): Binding {
  const value = useDesign(({ form }) => form[field] ?? '')
  const error = useDesign((state) => issueAt(shownIssues(state), path))
  return { value, error, onChange: (text) => setFields({ [field]: text }) }
}

export function useIsFaulty(...paths: string[]): boolean {
  return useDesign((state) => paths.some((path) => issueAt(shownIssues(state), path) !== undefined))
}

/** Every digit is kept, so that a target's own numbers come back exactly. */
export function showController(controller: Controller): void {
  const fields = withOrigin({ 'adjusted.on': ON, ...writeController('adjusted', controller) }, 'loaded')
  showForm({ ...useDesign.getState().form, ...fields })
}

export function loadDesign(design: Design): void {
  history.remember(useDesign.getState())
  useDesign.setState({ ...parseForm(loadedForm(design)), ...NO_SESSION })
}

/** Shows a session's result, and leaves the form as it is. */
export function showSession(session: Session, saveError?: string): void {
  // An import may have brought it back.
  deletedSessions.delete(session.id)
  if (session.result) showController(session.result.controller)
  const sessionKey = subjectKey(readDesign(writeDesign(session.design)).design, session.result?.controller)
  useDesign.setState({ session, saveError, sessionKey })
}

export function loadSession(session: Session): void {
  const { design, name } = session
  // A default budget is left empty, so that it grows if more parameters are then tuned.
  const dimension = searchedKeys(design.ranges).length
  const optimizer = { ...design.optimizer, budget: undefined }
  const isDefault = design.optimizer.budget === defaultBudget(optimizer, dimension)
  loadDesign({ ...design, name, ...(isDefault && { optimizer }) })
  showSession(session)
}

/** Whether the figures on show are those of the session's result, with nothing edited since. */
export function showsSessionResult({ session, sessionKey, design, controller }: DesignState): boolean {
  return session?.result !== undefined && sessionKey === subjectKey(design, controller)
}
