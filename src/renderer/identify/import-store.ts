import type { Remote } from 'comlink'
import { create } from 'zustand'
import { fromReply, type Reply } from '../../shared/api'
import { MAX_LOG_BYTES } from '../../shared/identification/options'
import { messageOf, type Issue } from '../../shared/input-error'
import type { Binding } from '../controls/fields'
import { issueAt, type FormValues } from '../controls/form-values'
import { readBrowserFile } from '../host/browser-bridge'
import { openFile } from '../host/client'
import { WorkerCalls } from '../host/worker-calls'
import type { Examined, Identifier } from './identify.worker'
import { readImportForm } from './import-form'

interface ImportState {
  /** The log on show. It outlasts the dialog, so that another of its models can be tried. */
  name?: string
  examined?: Examined
  /** The name of the log that the models are checked against. */
  secondName?: string
  form: FormValues
  issues: Issue[]
  activity?: 'reading' | 'fitting'
  /** Why the last file or paste was not taken, or the last fit broke off. */
  failure?: string
}

export const useImport = create<ImportState>(() => ({ form: {}, issues: [] }))

const TYPING_PAUSE_MS = 250

const reader = new WorkerCalls<Identifier>(
  () => new Worker(new URL('./identify.worker.ts', import.meta.url), { type: 'module' }),
  () => useImport.setState({ name: undefined, examined: undefined }),
)
let timer: ReturnType<typeof setTimeout> | undefined
/** Counts requests, so that the answer to an outdated one is dropped. */
let latest = 0

async function ask<Value>(request: (remote: Remote<Identifier>) => Promise<Reply<Value>>): Promise<Value> {
  return fromReply(await reader.run(request))
}

/** `name` is shown; `fileName`, if the log has one, is kept with the evidence. */
export async function loadLog(name: string, source: Uint8Array | string, fileName?: string): Promise<void> {
  const wasFitting = useImport.getState().activity === 'fitting'
  const request = ++latest
  clearTimeout(timer)
  useImport.setState({ activity: 'reading', failure: undefined })
  try {
    const examined = await ask((remote) => remote.load(source, fileName))
    useImport.setState({
      name,
      examined,
      secondName: undefined,
      form: {},
      issues: [],
      ...(request === latest && { activity: undefined }),
    })
  } catch (error) {
    useImport.setState({
      failure: `${name} was not read: ${messageOf(error)}`,
      ...(request === latest && { activity: undefined }),
    })
    if (wasFitting && request === latest) void refit()
  }
}

function pickFile(title: string): ReturnType<typeof openFile> {
  return openFile({ title, extensions: ['csv', 'tsv', 'txt', 'dat', 'log', 'lvm', 'xlsx', 'xlsm'], maxBytes: MAX_LOG_BYTES })
}

export async function chooseLogFile(): Promise<void> {
  await loadFrom(() => pickFile('Log or frequency response'))
}

export async function chooseSecondLog(): Promise<void> {
  try {
    const file = await pickFile('Second log')
    if (file) await setSecondLog(file)
  } catch (error) {
    useImport.setState({ failure: `The second log was not read: ${messageOf(error)}` })
  }
}

export async function setSecondLog(file: { name: string; bytes: Uint8Array } | undefined): Promise<void> {
  await ask((remote) => remote.loadSecond(file?.bytes))
  useImport.setState({ secondName: file?.name, failure: undefined })
  if (useImport.getState().issues.length === 0) await refit()
}

export async function loadDroppedFile(file: File): Promise<void> {
  await loadFrom(() => readBrowserFile(file, MAX_LOG_BYTES))
}

async function loadFrom(open: () => Promise<{ name: string; bytes: Uint8Array } | null>): Promise<void> {
  try {
    const file = await open()
    if (file) await loadLog(file.name, file.bytes, file.name)
  } catch (error) {
    useImport.setState({ failure: `The file was not opened: ${messageOf(error)}` })
  }
}

export function setImportFields(fields: FormValues): void {
  const { form: old, activity } = useImport.getState()
  if (activity === 'reading') return
  // Another sheet has other columns, and another kind of data other settings.
  const kept = 'sheet' in fields ? {} : 'kind' in fields ? { sheet: old.sheet } : old
  // A window in seconds means something else once the clock does.
  const form = { ...kept, ...('timeUnit' in fields && { from: '', to: '' }), ...fields }
  const { issues } = readImportForm(form)
  latest++
  clearTimeout(timer)
  useImport.setState({ form, issues, failure: undefined, activity: issues.length === 0 ? 'fitting' : undefined })
  if (issues.length === 0) timer = setTimeout(() => void refit(), TYPING_PAUSE_MS)
}

async function refit(): Promise<void> {
  const request = ++latest
  const { options } = readImportForm(useImport.getState().form)
  useImport.setState({ activity: 'fitting' })
  const examined = await ask((remote) => remote.examine(options)).catch(withFault)
  if (request === latest) useImport.setState({ examined, activity: undefined })
}

/** What is on show, with the error in place of its models. */
function withFault(error: unknown): Examined {
  const { examined } = useImport.getState()
  const broken = { result: undefined, designs: undefined, fault: messageOf(error) }
  return examined?.kind === 'response'
    ? { kind: 'response', inspection: { ...examined.inspection, ...broken } }
    : { kind: 'log', inspection: { sheets: [], ...examined?.inspection, ...broken } }
}

export function useImportBinding(): (field: string) => Binding {
  const { form, issues } = useImport()
  return (field) => ({
    value: form[field] ?? '',
    error: issueAt(issues, field),
    onChange: (value) => setImportFields({ [field]: value }),
  })
}

/** Whether the settings have changed since the models on show were fitted. */
export function useOutdated(): boolean {
  return useImport(({ activity, issues }) => activity !== undefined || issues.length > 0)
}
