import { create } from 'zustand'
import { encode } from '../../shared/codec'
import { PARAMETER_KEYS, type Controller } from '../../shared/control/pid'
import { baselineOf, parseDesign, type Design } from '../../shared/design/design'
import { EXAMPLE_DESIGNS } from '../../shared/design/examples'
import type { Issue } from '../../shared/input-error'
import type { Session } from '../../shared/sessions/session'
import type { Binding } from '../controls/fields'
import { issueAt, ON, type FormValues } from '../controls/form-values'
import { writeController } from './form/controller-form'
import { readAdjusted, readDesign, writeDesign } from './form/design-form'

interface ParsedForm {
  /** Everything typed. The rest is derived from it. */
  form: FormValues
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

function parseForm(form: FormValues, old?: ParsedForm): ParsedForm {
  const { design, issues } = readDesign(form)
  const adjusted = form['adjusted.on'] === ON ? readAdjusted(form) : { controller: design && baselineOf(design), issues: [] }
  return {
    form,
    design: keep(old?.design, design),
    issues: keep(old?.issues ?? issues, issues),
    controller: keep(old?.controller, adjusted.controller),
    adjustedIssues: adjusted.issues,
  }
}

export const useDesign = create<DesignState>(() => parseForm(writeDesign(parseDesign(EXAMPLE_DESIGNS[0]))))

export function setFields(values: FormValues): void {
  useDesign.setState((state) => parseForm({ ...state.form, ...values }, state))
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
  setFields({ 'adjusted.on': ON, ...writeController('adjusted', controller) })
}

export function loadDesign(design: Design): void {
  useDesign.setState({ ...parseForm(writeDesign(design)), session: undefined, saveError: undefined, sessionKey: undefined })
}

/** Shows a session's result, and leaves the form as it is. */
export function showSession(session: Session, saveError?: string): void {
  if (session.result) showController(session.result.controller)
  const sessionKey = subjectKey(readDesign(writeDesign(session.design)).design, session.result?.controller)
  useDesign.setState({ session, saveError, sessionKey })
}

export function loadSession(session: Session): void {
  loadDesign({ ...session.design, name: session.name })
  showSession(session)
}

/** Whether the figures on show are those of the session's result, with nothing edited since. */
export function showsSessionResult({ session, sessionKey, design, controller }: DesignState): boolean {
  return session?.result !== undefined && sessionKey === subjectKey(design, controller)
}
