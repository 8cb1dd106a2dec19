import { create } from 'zustand'
import { encode } from '../../shared/codec'
import { PARAMETER_KEYS, type Controller } from '../../shared/control/pid'
import { baselineOf, parseDesign, type Design } from '../../shared/design/design'
import { EXAMPLE_DESIGNS } from '../../shared/design/examples'
import { presetRanges } from '../../shared/design/ranges'
import type { Issue } from '../../shared/input-error'
import { defaultBudget } from '../../shared/optimizers/spec'
import type { PlantSpec } from '../../shared/plants/plant-spec'
import type { Session } from '../../shared/sessions/session'
import type { Binding } from '../controls/fields'
import { issueAt, ON, type FormValues } from '../controls/form-values'
import { BASELINE_RULE, withPresentGains } from './form/baseline-form'
import { writeController } from './form/controller-form'
import { readAdjusted, readDesign, writeDesign } from './form/design-form'
import { followPlant } from './form/offers'
import { ORIGINS, settingOf, settingsFrom, withLoadedOrigins, withOrigin } from './form/origins'
import { plantOfForm } from './form/plant-form'

interface ParsedForm {
  /** Everything typed. The rest is derived from it. */
  form: FormValues
  /** Known while it is valid, even if the design is not. */
  plant?: PlantSpec
  design?: Design
  issues: Issue[]
  /** The controller on show: the adjusted one if there is one, and otherwise the baseline. */
  controller?: Controller
  adjustedIssues: Issue[]
}

interface DesignState extends ParsedForm {
  /** The session last tuned or opened, and why it is not in the database if it is not. */
  session?: Session
  saveError?: string
  /** The `subjectKey` of that session's result. */
  sessionKey?: string
}

/** Equal for two designs and controllers that have the same figures. */
function subjectKey(design: Design | undefined, controller: Controller | undefined): string {
  const judged = design && { ...design, name: undefined, optimizer: undefined, controller: undefined }
  return encode([judged, PARAMETER_KEYS.map((key) => controller?.[key])])
}

/** Unchanged parts keep their identity, so that what depends on them is not computed again. */
function keep<Value>(old: Value, next: Value): Value {
  return old !== undefined && next !== undefined && encode(old) === encode(next) ? old : next
}

function differsInDesign(a: FormValues, b: FormValues): boolean {
  return Object.keys({ ...a, ...b }).some((field) => a[field] !== b[field] && !/^(origin\.)?adjusted\b/.test(field))
}

function parseForm(form: FormValues, old?: ParsedForm): ParsedForm {
  // Dragging a gain changes only the adjusted fields.
  const { design, issues } = old && !differsInDesign(old.form, form) ? old : readDesign(form)
  const adjusted = form['adjusted.on'] === ON ? readAdjusted(form) : { controller: design && baselineOf(design), issues: [] }
  return {
    form,
    plant: keep(old?.plant, plantOfForm(form)),
    design: keep(old?.design, design),
    issues: keep(old?.issues ?? issues, issues),
    controller: keep(old?.controller, adjusted.controller),
    adjustedIssues: adjusted.issues,
  }
}

function loadedForm(design: Design): FormValues {
  return withLoadedOrigins(writeDesign(design), design, presetRanges(design.plant) !== undefined)
}

export const useDesign = create<DesignState>(() => parseForm(loadedForm(parseDesign(EXAMPLE_DESIGNS[0]))))

export function changeForm(change: (form: FormValues) => FormValues): void {
  useDesign.setState((state) => parseForm(change(state.form), state))
}

/** Takes what the user has entered. What was offered for the plant follows it, and a rule's baseline lapses with it. */
export function setFields(values: FormValues): void {
  // A kept form brings its own origins, and comes back as it was.
  if (settingsFrom(values, ORIGINS).length > 0) return changeForm((form) => ({ ...form, ...values }))
  const fields = Object.keys(values)
  const settings = fields.map(settingOf)
  changeForm((old) => {
    const form = { ...old, ...withOrigin(values, 'typed'), ...(settings.includes('baseline') && { [BASELINE_RULE]: '' }) }
    const redefines = settings.includes('form') || fields.some((field) => field.startsWith('plant.'))
    return redefines ? followPlant(withPresentGains(form)) : form
  })
}

/** Binds a control to a field. `path` is the key whose faults it shows, if that is not the field's own name. */
export function useField(field: string, path = field): Binding {
  const value = useDesign(({ form }) => form[field] ?? '')
  const error = useDesign(({ issues }) => issueAt(issues, path))
  return { value, error, onChange: (text) => setFields({ [field]: text }) }
}

export function useIsFaulty(...paths: string[]): boolean {
  return useDesign(({ issues }) => paths.some((path) => issueAt(issues, path) !== undefined))
}

export function showController(controller: Controller): void {
  changeForm((form) => ({ ...form, ...withOrigin({ 'adjusted.on': ON, ...writeController('adjusted', controller) }, 'loaded') }))
}

export function loadDesign(design: Design): void {
  useDesign.setState({ ...parseForm(loadedForm(design)), session: undefined, saveError: undefined, sessionKey: undefined })
}

/** Shows a session's result, and leaves the form as it is. */
export function showSession(session: Session, saveError?: string): void {
  if (session.result) showController(session.result.controller)
  const sessionKey = subjectKey(readDesign(writeDesign(session.design)).design, session.result?.controller)
  useDesign.setState({ session, saveError, sessionKey })
}

export function loadSession(session: Session): void {
  const { design, name } = session
  // A default budget is left empty, so that it grows if more parameters are then tuned.
  const dimension = PARAMETER_KEYS.filter((key) => design.ranges[key]).length
  const optimizer = { ...design.optimizer, budget: undefined }
  const isDefault = design.optimizer.budget === defaultBudget(optimizer, dimension)
  loadDesign({ ...design, name, ...(isDefault && { optimizer }) })
  showSession(session)
}

/** Whether the figures on show are those of the session's result, with nothing edited since. */
export function showsSessionResult({ session, sessionKey, design, controller }: DesignState): boolean {
  return session?.result !== undefined && sessionKey === subjectKey(design, controller)
}
