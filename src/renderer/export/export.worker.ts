import { expose } from 'comlink'
import { toReply, type Reply } from '../../shared/api'
import type { Method } from '../../shared/targets/laws/generic'
import { exportDesign, type ExportedFile } from '../../shared/export/export-design'
import type { ExportSettings, ExportSubject } from '../../shared/export/export-input'
import type { FormatName } from '../../shared/export/registry'
import { suggestSampleTime } from '../../shared/export/sample-time'
import type { Session } from '../../shared/sessions/session'

const exporter = {
  file: (subject: ExportSubject, format: FormatName, settings: ExportSettings): Promise<Reply<ExportedFile>> =>
    toReply(() => exportDesign(subject, format, settings)),
  sampleTime: ({ design, controller }: ExportSubject, method: Method): number | undefined =>
    suggestSampleTime(design, controller, method),
  comparison: async (sessions: Session[], baseline: number): Promise<string> =>
    (await import('../../shared/export/report/comparison-report')).comparisonReport(sessions, baseline),
}

export type Exporter = typeof exporter

expose(exporter)
