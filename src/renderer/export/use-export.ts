import { useEffect, useState } from 'react'
import { toReply, fromReply, type Reply } from '../../shared/api'
import type { Method } from '../../shared/targets/laws/generic'
import type { ExportedFile } from '../../shared/export/export-design'
import type { ExportSettings, ExportSubject } from '../../shared/export/export-input'
import type { FormatName } from '../../shared/export/registry'
import { inWorker } from './exporter'

const TYPING_PAUSE_MS = 200

export interface ExportState {
  /** The last one for this format, which may be of earlier settings. */
  reply?: Reply<ExportedFile>
  current: boolean
}

/** The file for these settings. An unstable loop is not refused here: the dialog shows its figures and asks. */
export function useExport(subject: ExportSubject, format: FormatName, settings: ExportSettings | undefined): ExportState {
  const [last, setLast] = useState<{ format: FormatName; settings: ExportSettings; reply: Reply<ExportedFile> }>()
  const edited = last?.format === format
  const current = edited && last.settings === settings
  useEffect(() => {
    if (!settings || current) return undefined
    const abort = new AbortController()
    const work = async (): Promise<ExportedFile> =>
      fromReply(
        await inWorker<Reply<ExportedFile>>(
          (exporter) => exporter.file(subject, format, { ...settings, force: true }),
          abort.signal,
        ),
      )
    const show = (reply: Reply<ExportedFile>): void => {
      if (!abort.signal.aborted) setLast({ format, settings, reply })
    }
    const timer = setTimeout(() => void toReply(work).then(show), edited ? TYPING_PAUSE_MS : 0)
    return () => {
      clearTimeout(timer)
      abort.abort()
    }
  }, [subject, format, settings, edited, current])
  return { reply: edited ? last.reply : undefined, current }
}

/** Undefined while it is sought, and if there is none. */
export function useSuggestedSampleTime(subject: ExportSubject, method: Method): number | undefined {
  const [found, setFound] = useState<{ method: Method; seconds?: number }>()
  useEffect(() => {
    const abort = new AbortController()
    const show = (seconds?: number): void => {
      if (!abort.signal.aborted) setFound({ method, seconds })
    }
    // A failure shows in the export itself, which runs the same analysis.
    inWorker((exporter) => exporter.sampleTime(subject, method), abort.signal).then(show, () => show())
    return () => abort.abort()
  }, [subject, method])
  return found?.method === method ? found.seconds : undefined
}
