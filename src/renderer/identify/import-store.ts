import { wrap, type Remote } from 'comlink'
import { create } from 'zustand'
import { fromReply, type Reply } from '../../shared/api'
import { checkFileSize } from '../../shared/files'
import type { Inspection } from '../../shared/identification/inspection'
import { MAX_LOG_BYTES } from '../../shared/identification/options'
import { messageOf, type Issue } from '../../shared/input-error'
import type { FormValues } from '../controls/form-values'
import { openFile } from '../host/client'
import type { Identifier } from './identify.worker'
import { readImportForm } from './import-form'

interface ImportState {
  /** The log on show. It outlasts the dialog, so that another of its models can be tried. */
  name?: string
  inspection?: Inspection
  form: FormValues
  issues: Issue[]
  activity?: 'reading' | 'fitting'
  /** Why the last file or paste was not taken, or the last fit broke off. */
  failure?: string
}

export const useImport = create<ImportState>(() => ({ form: {}, issues: [] }))

const TYPING_PAUSE_MS = 250

let worker: { remote: Remote<Identifier>; broken: Promise<never> } | undefined
let timer: ReturnType<typeof setTimeout> | undefined
/** Counts requests, so that the answer to an outdated one is dropped. */
let latest = 0

async function ask(request: (remote: Remote<Identifier>) => Promise<Reply<Inspection>>): Promise<Inspection> {
  worker ??= startWorker()
  return fromReply(await Promise.race([request(worker.remote), worker.broken]))
}

function startWorker(): NonNullable<typeof worker> {
  const thread = new Worker(new URL('./identify.worker.ts', import.meta.url), { type: 'module' })
  const broken = new Promise<never>((_, reject) =>
    thread.addEventListener('error', ({ message }) => {
      worker = undefined
      thread.terminate()
      useImport.setState({ name: undefined, inspection: undefined })
      reject(new Error(message || 'the reader did not start'))
    }),
  )
  return { remote: wrap<Identifier>(thread), broken }
}

export async function loadLog(name: string, source: Uint8Array | string): Promise<void> {
  const wasFitting = useImport.getState().activity === 'fitting'
  const request = ++latest
  clearTimeout(timer)
  useImport.setState({ activity: 'reading', failure: undefined })
  try {
    const inspection = await ask((remote) => remote.load(source))
    useImport.setState({ name, inspection, form: {}, issues: [], ...(request === latest && { activity: undefined }) })
  } catch (error) {
    useImport.setState({
      failure: `${name} was not read: ${messageOf(error)}`,
      ...(request === latest && { activity: undefined }),
    })
    if (wasFitting && request === latest) void refit()
  }
}

export async function chooseLogFile(): Promise<void> {
  await loadFrom(() =>
    openFile({
      title: 'Step test',
      extensions: ['csv', 'tsv', 'txt', 'dat', 'log', 'lvm', 'xlsx', 'xlsm'],
      maxBytes: MAX_LOG_BYTES,
    }),
  )
}

export async function loadDroppedFile(file: File): Promise<void> {
  await loadFrom(async () => {
    checkFileSize(file.size, MAX_LOG_BYTES)
    return { name: file.name, bytes: new Uint8Array(await file.arrayBuffer()) }
  })
}

async function loadFrom(open: () => Promise<{ name: string; bytes: Uint8Array } | null>): Promise<void> {
  try {
    const file = await open()
    if (file) await loadLog(file.name, file.bytes)
  } catch (error) {
    useImport.setState({ failure: `The file was not opened: ${messageOf(error)}` })
  }
}

export function setImportField(field: string, value: string): void {
  const { form: old, activity } = useImport.getState()
  if (activity === 'reading') return
  // Another sheet has other columns.
  const form = { ...(field !== 'sheet' && old), [field]: value }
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
  const inspection = await ask((remote) => remote.inspect(options)).catch((error: unknown): Inspection => ({
    sheets: [],
    ...useImport.getState().inspection,
    result: undefined,
    fault: messageOf(error),
  }))
  if (request === latest) useImport.setState({ inspection, activity: undefined })
}
